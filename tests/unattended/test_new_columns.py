"""What is new in an export's columns is said, and does not hold up the day."""

import pytest

from owbp import unattended
from owbp.intake import News
from owbp.layout import Layout
from owbp.reports.running_day import waiting_lines
from owbp.store import layouts
from owbp.store.publishing import Publisher
from tests.unattended.site import HEADER, Site, morning, order, unix

WITH_STATUS = f"{HEADER},Lage"


def with_status(rows, status="Frei"):
    return [f"{row},{status}" for row in rows]


USUAL = with_status(morning())


def unnoted(site):
    return [news.text for news in layouts.unnoted(site.database, site.now)]


def lines(site):
    return site.published.plan.workday.ordered_lines


def test_a_column_is_shown_with_the_first_export_only():
    site, rows = Site(), USUAL + with_status(order("SO7", "Metz", 2), "Gesperrt")
    (said,) = site.take("05:45", rows, WITH_STATUS).news
    assert said.startswith("Column Lage: Frei 30, Gesperrt 2. All are planned.")
    assert site.take("06:15", rows + with_status(order("SO8", "Metz")), WITH_STATUS).news == ()
    assert unnoted(site) == [said]


@pytest.mark.parametrize("value", ["Gesperrt", "Cancelled", "Shipped"])
def test_a_new_value_is_planned_and_said_until_it_is_noted(value):
    site = Site(**{"columns.picked": None})
    assert site.take("05:45", USUAL, WITH_STATUS).news == ()
    rows = USUAL + with_status(order("SO7", "Metz", 2), value)
    taken = site.take("06:15", rows, WITH_STATUS)
    assert (taken.outcome, lines(site)) == ("taken", 32)
    site.take("06:45", rows + with_status(order("SO8", "Metz")), WITH_STATUS)
    assert unnoted(site) == [f"New in column Lage: {value} (2 rows). Those rows are planned."]
    assert layouts.unnoted(site.database, unix("06:15", days=1)) == []

    layouts.note(site.database, *layouts.unnoted(site.database, site.now))
    assert unnoted(site) == []


def test_a_filter_that_is_made_from_the_news_applies_to_the_next_export():
    site, rows = Site(), USUAL + with_status(order("SO7", "Metz", 2), "Gesperrt")
    site.take("05:45", USUAL, WITH_STATUS)
    site.take("06:15", rows, WITH_STATUS)
    unattended.change_the_site(
        site.database, {"keep.Lage": {"all_except": ["Gesperrt"]}}, Publisher(now=site.now)
    )
    taken = site.take("06:30", rows, WITH_STATUS)
    assert (taken.outcome, taken.news, lines(site)) == ("taken", (), 30)


def test_a_missing_column_is_said_though_it_has_a_filter():
    site = Site(keep={"Lage": ["Frei"]})
    site.take("05:45", USUAL, WITH_STATUS)
    taken = site.take("06:15", morning() + order("SO7", "Metz"))
    assert (taken.outcome, lines(site)) == ("taken", 31)
    (said,) = taken.news
    assert said.startswith("The export lacks column Lage, so the rows that the site's filter left")
    assert site.take("06:45", morning() + order("SO8", "Metz")).news == (said,)
    assert unnoted(site) == [said]
    site.take("07:15", USUAL + with_status(order("SO8", "Metz")), WITH_STATUS)
    assert unnoted(site) == []


def test_a_filter_on_a_column_that_was_never_there_is_refused():
    assert Site(keep={"Lage": ["Frei"]}).take("05:45", morning()).outcome == "unusable"


def test_an_export_that_is_not_taken_is_not_remembered():
    site = Site()
    assert (
        site.take("05:45", with_status([*morning(), "SO9,,A,,,"]), WITH_STATUS).outcome != "taken"
    )
    assert layouts.seen(site.database).layouts == ()


def test_a_look_at_an_upload_settles_its_news_but_not_what_awaits_the_next_export():
    site, rows = Site(), USUAL + with_status(order("SO7", "Metz", 2), "Gesperrt")
    site.take("05:45", rows, WITH_STATUS)
    (news,) = layouts.unnoted(site.database, site.now)
    pending = News(text="Those rows go with the next export.", is_pending=True)
    layouts.note(site.database, news, news, pending)
    layouts.remember(site.database, Layout(tuple(WITH_STATUS.split(","))))
    assert unnoted(site) == [pending.text]


def test_a_new_column_that_could_be_the_truck_does_not_hold_up_the_day():
    site, with_carrier = Site(), f"{HEADER},Carrier"
    site.take("05:45", morning())
    for clock, more in (("06:15", 1), ("06:45", 2)):
        rows = with_status(morning() + order("SO7", "Metz", more), "DHL")
        assert (site.take(clock, rows, with_carrier).outcome, lines(site)) == ("taken", 30 + more)
    assert site.truck("Metz")["lines"] == 12
    assert unnoted(site) == ["The export has a new column: Carrier."]


def test_two_columns_for_the_truck_are_a_question_if_neither_is_known():
    taken = Site().take("05:45", with_status(morning(), "DHL"), f"{HEADER},Carrier")
    assert taken.outcome == "question"


def test_a_new_filter_outlasts_a_delay_and_waits_for_the_next_export():
    site, rows = Site(), USUAL + with_status(order("SO7", "Metz", 2), "Gesperrt")
    site.take("05:45", rows, WITH_STATUS)
    site.change_settings(keep={"Lage": ["Frei"]})
    site.delay("Bonn", -60)
    assert (len(waiting_lines(site.published, site.settings)), lines(site)) == (1, 32)
    site.take("05:55", rows, WITH_STATUS)
    assert (waiting_lines(site.published, site.settings), lines(site)) == ([], 30)
