"""Names in the files that leave owbp."""

import pytest

from owbp.planning import balance
from owbp.reports.printing import wall_view
from owbp.reports.release import release_csv
from tests.helpers import workday_of


@pytest.mark.parametrize("sign", "=+-@\uff1d\uff0b\uff0d\uff20")
def test_the_release_list_starts_no_formula(sign):
    plan = balance(workday_of(f"Order,Truck,Departure\n1,{sign}A1,15:00"), effort=0.05)
    assert f",'{sign}A1," in release_csv(plan).decode()


def test_the_wall_sheet_breaks_lines_between_breaks_and_not_in_names():
    shift = {"name": "Early; late", "start": "06:00", "end": "22:00"}
    breaks = [{"start": start, "minutes": 15} for start in ("09:00", "12:00")]
    workday = workday_of(
        "Truck,Zone,Departure\nLyon,Pick & <Pack>,15:00", shifts=[shift], breaks=breaks
    )
    page = wall_view(balance(workday, effort=0.05))
    assert "<td>Pick &amp; &lt;Pack&gt;</td>" in page and "Early; late" in page
    assert "09:00–09:15;<br>12:00–12:15" in page
