"""Files that leave a doubt get a question or a warning, and clean ones get neither."""

from pathlib import Path

import pytest

from owbp import Question, Settings
from owbp.api import read_workday
from owbp.forecast import read_history, unusual_size
from owbp.planning import doubts_about_orders
from owbp.samples import SAMPLES
from tests.helpers import site, text, workday_of, xlsx
from tests.intake.asking import answered, lines_of


def said(orders, **options):
    return " ".join(doubts_about_orders(workday_of(orders, **options)))


def table(header, *rows):
    return "\n".join([header, *rows])


def test_shipped_lines_are_asked_about_and_a_new_status_is_not_dropped():
    orders = table(
        "Truck,Status,Departure", "Lyon,Open,15:00", "Lyon,Verladen,15:00", "Lyon,Held,15:00"
    )
    assert answered(orders, "Yes, leave") == {("Lyon", "All"): 2}
    assert answered(orders, "No") == {("Lyon", "All"): 3}
    assert (
        len(read_history([("past", text(orders.replace(",15", ",2026-03-17 15")))], site()).days)
        == 1
    )
    assert "as if they were still to pick" in said("Truck,Status,Departure\nLyon,Shipped,15:00")


def test_a_first_plan_leaves_out_what_is_picked(owbp):
    Path("orders.csv").write_text(
        table("Truck,Status,Departure", "Lyon,Open,15:00", "Lyon,Picked,15:00")
    )
    asked = owbp("plan", "orders.csv")
    assert asked.status == 2 and '[file] picked_values = [ "Picked", ]' in " ".join(
        asked.err.split()
    )
    Path("site.toml").write_text('[columns]\npicked = "Status"')
    plan = owbp("plan", "orders.csv", "--settings", "site.toml", "--json").json
    assert [each["lines"] for each in plan["order_sets"]] == [1]


@pytest.mark.parametrize(
    "header", ["Cancelled at", "Stornodatum", "cancellation_reason", "IsDeleted"]
)
def test_a_filled_cell_may_mark_a_cancelled_line(header):
    orders = table(
        f"Truck,{header},Departure", "Lyon,,15:00", "Lyon,1900-01-01,15:00", "Lyon,2026-03-17,15:00"
    )
    assert answered(orders, "No") == {("Lyon", "All"): 2}


ORDERS = [f"SO{n},Lyon,A,15:00" for n in range(12)]
HEAD = "Order,Truck,Zone,Departure"


@pytest.mark.parametrize("between", [[HEAD], []])
def test_two_exports_that_overlap(between):
    orders = table(HEAD, *ORDERS[:9], *between, *ORDERS[3:])
    assert answered(orders, "Yes") == {("Lyon", "A"): 12}
    assert answered(orders, "No") == {("Lyon", "A"): 18}


def test_an_order_across_a_page_break_is_no_overlap():
    assert lines_of(table(HEAD, *ORDERS, ORDERS[-1], HEAD, ORDERS[-1])) == {("Lyon", "A"): 14}


def test_a_sheet_per_shift():
    early, late = (
        [HEAD.split(","), *(row.split(",") for row in rows)] for rows in (ORDERS[:7], ORDERS[5:])
    )
    assert answered(xlsx(Early=early, Late=late), "All of them") == {("Lyon", "A"): 12}


def test_a_clock_that_has_lost_its_afternoon():
    orders = table("Truck,Departure", "Lyon,9:00", "Metz,3:00")
    with pytest.raises(Question, match="12-hour"):
        workday_of(orders)
    workday = workday_of(orders, file={"twelve_hour_clock": True})
    assert workday.day.clocks(workday.trucks.departure) == ["09:00", "15:00"]
    assert "12-hour" not in said(orders, day_start="00:00", day_end="10:00")


def test_dates_that_may_be_the_days_are_asked_about():
    orders = table(
        "Truck,Liefertag,Departure", "Lyon,18.03.2026,15:00", *["Lyon,19.03.2026,15:00"] * 2
    )
    assert answered(orders, "No") == {("Lyon", "All"): 2}
    assert answered(orders, "Yes") == {("Lyon", "All"): 3}


def test_a_cost_is_not_taken_for_the_departure():
    with pytest.raises(Question, match=r"Freight|Shipping"):
        workday_of(table("Truck,Shipping", "Lyon,14.25", "Lyon,9.50", "Lyon,18.00"))


def test_hidden_rows_are_named_and_can_be_left_out():
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    book = xlsx([row.split(",") for row in [HEAD, *ORDERS]], edit=hide)
    assert "1 hidden" in said(book)
    assert lines_of(book, file={"hidden_rows": False}) == {("Lyon", "A"): 11}


@pytest.mark.parametrize(
    ("orders", "words"),
    [
        (table("Truck,Versand", "Lyon,8.50", "Metz,12.30"), "If they are amounts"),
        (table("Truck;Departure", "4,50012E+11;15:00"), "Excel has rounded"),
        (table("Truck,Menge,Departure", "Lyon,2-,15:00", "Lyon,1,15:00"), "negative 1"),
        (
            table("Truck,Departure", *(f"Lyon,{8 + n // 4}:{n % 4}5" for n in range(24))),
            "24 different departures",
        ),
        (
            table("Truck,Departure", *(f"T{n},0{n}:30" for n in range(2, 6)), "Lyon,14:00"),
            "after closing",
        ),
        (
            table("Truck,Zone,Departure", "Mezzanine,Lyon,15:00", "Pallet area,Metz,15:00"),
            "named like zones",
        ),
        (
            table("Truck,Zone,Departure", *(f"{z},T{n},1{n}:00" for n in range(5) for z in "AB")),
            "swapped",
        ),
        (
            table("Truck,Entered,Departure", *["Lyon,2026-03-17 16:00,2026-03-17 09:00"] * 5),
            "after their truck has left",
        ),
        (
            table("Truck,Lines,Departure", "Lyon,900000,15:00", "Metz,900000,15:00"),
            "units, not lines",
        ),
        (table("Truck,Departure", *(f"SO{n},15:00" for n in range(300))), "only a line or two"),
    ],
)
def test_what_looks_odd_is_said_with_its_column(orders, words):
    (warning,) = (
        warning for warning in doubts_about_orders(workday_of(orders)) if words in warning
    )
    assert "olumn " in warning


def test_a_day_several_times_the_usual_size():
    head = "Truck,Lines,Departure"
    history = read_history(
        [("past", text(table(head, *(f"Lyon,100,2026-03-1{d} 15:00" for d in range(4)))))], site()
    )
    usual, large = (workday_of(table(head, f"Lyon,{n},2026-03-17 15:00")) for n in (180, 400))
    assert unusual_size(usual, history) == [] and "B (Lines)" in unusual_size(large, history)[0]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_the_samples_raise_no_doubt(sample):
    assert read_workday(sample.orders, sample.settings).origin.notes == ()


def test_rules_and_bins_survive_the_settings_file():
    settings = site(
        keep={"Qty": {"greater_than": 0}, "Type": ["Pick"], "Any": {}}, zone_bins={"Cold": ["B*"]}
    )
    assert Settings.load(settings.to_toml().encode()) == settings


def test_exports_that_overlap_and_differ_in_a_column_of_no_use():
    rows = [
        *(f"{row},06:00" for row in ORDERS[:9]),
        f"{HEAD},Run",
        *(f"{row},06:15" for row in ORDERS[3:]),
    ]
    orders = table(f"{HEAD},Run", *rows)
    assert answered(orders, "Yes") == {("Lyon", "A"): 12}


@pytest.mark.parametrize("mark", ["Retoure", "ANNULÉ par client"])
def test_returns_and_remarks_that_cancel(mark):
    orders = table("Truck,Kind,Departure", "Lyon,,15:00", f"Lyon,{mark},15:00")
    assert answered(orders, "No") == {("Lyon", "All"): 1}
