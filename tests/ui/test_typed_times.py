import pytest

from owbp.advice import Days
from owbp.ui.ahead.typed_times import moves_in
from tests.helpers import workday_of


@pytest.mark.parametrize(
    ("now", "typed", "minutes"),
    [
        (("04:00", "09:00"), ("04:00", "22:00"), (0, 780)),
        (("04:00", "09:00"), ("18:00", "21:00"), (840, 720)),
        (("04:00", "09:00"), ("23:00", "09:00"), (-300, 0)),
        (("17:00", "09:00"), ("18.00", None), (60, 0)),
        (("08:30", "11:00"), ("13:00", "11:00"), (270, 0)),
        (("20:00", "22:00"), ("20:00", "01:00"), (0, 180)),
        (("05:00", "07:00"), ("05:00", "5:30"), (0, -90)),
    ],
)
def test_a_typed_time_is_on_the_day_that_is_meant(now, typed, minutes):
    days = Days.of(workday_of(f"Truck,Cut-off,Departure\nLyon,{now[0]},{now[1]}"))
    (move,) = moves_in(days, [{"Cut-off": typed[0], "Departure": typed[1], "Runs": True}])
    assert (move.cutoff, move.departure) == minutes
