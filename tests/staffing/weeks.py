"""Next week's crew in one call."""

from owbp.runner import Runner
from owbp.staffing import Wishes, staff_week, usual_week


def crew_for(history, monday, **wishes):
    usual = usual_week(history, monday, Runner())
    return staff_week(usual, history.settings, Wishes(**wishes), Runner())
