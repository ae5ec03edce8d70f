import pytest

from owbp import Settings
from tests.helpers import LATE_ORDERS, text


@pytest.fixture
def user(server, visit, tmp_path):
    """With a plan whose range is 120 minutes."""
    (orders := tmp_path / "orders.csv").write_bytes(
        text(LATE_ORDERS.replace("Lyon", "<b>Lyon</b>"))
    )
    user = visit(server.url)
    user.upload(orders)
    user.make_plan()
    return user


def test_a_table_keeps_its_rows_until_they_can_be_saved(user):
    user.go("Staffing")
    user.type_in_table("shifts", 0, "Early", across=0.2)
    user.type_in_table("shifts", 0, "06:00", across=0.4)
    user.sees("Early, row 1, end: this is missing")
    user.fill("Currency", "CHF")
    user.tab("Typical day")
    user.tab("Pickers")
    user.refresh()
    user.type_in_table("shifts", 0, "10:00", across=0.6)
    user.unfold("Floaters")
    user.fill("At most, per shift", 2)
    user.go("Settings")
    saved = Settings.load(user.download("Download the settings"))
    assert [(s.name, s.start, s.end) for s in saved.shifts] == [("Early", "06:00", "10:00")]
    assert (saved.currency, saved.floaters.pickers) == ("CHF", 2)


def test_a_click_takes_the_roster_that_is_being_typed(user):
    user.go("Staffing")
    user.fill("Cost of a picker per hour", 30)
    user.sees("Cost 240")
    user.type_in_table("roster", 0, "1", across=0.8, enter=False)
    user.main.get_by_role("heading", name="Roster").click()
    user.sees("1 picker our crew")
    user.go("Settings")
    assert Settings.load(user.download("Download the settings")).shifts[0].pickers == {"All": 1}
