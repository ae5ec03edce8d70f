from dataclasses import replace

import numpy as np

from owbp.runner import Runner
from owbp.staffing.trial_days import TrialDays
from tests.helpers import workday_of


def test_a_break_is_moved_before_a_picker_is_added():
    """Two pickers have 90 minutes in each hour, or 120 and 60 if they take their break together."""
    orders = "Truck,Lines,Cut-off,Departure\nA,100,06:00,08:00\nB,60,06:00,08:00"
    workday = workday_of(orders, day_end="08:00")
    days, apart = TrialDays.of([workday], workday.zones), np.array([[1, 1]])
    minutes = np.array([[60.0, 30.0], [30.0, 60.0]])
    teams = replace(workday.crews.numbers, available=minutes, price=np.array([2.0, 2.0]))
    crew, enough = days.made_to_fit(teams, apart, 1, Runner(), shift_of=np.array([0, 0]))
    assert (sorted(crew[0]), enough) == ([0, 2], 1)
    crew, enough = days.made_to_fit(teams, apart, 1, Runner(), shift_of=np.array([0, 1]))
    assert (crew.sum(), enough) == (3, 1)
