"""How little a day's pickers can be paid: in hours, or in money where shifts differ in cost."""

from owbp.day import Workday, regrouped
from owbp.planning.balancing import quick_bound
from owbp.planning.moving_breaks import placements


def least_pay(workday: Workday, *, moving_breaks: bool = False) -> float:
    """What no plan under the day's settings can beat, whatever its goal. It takes no search."""
    day = regrouped(workday.with_settings(workday.settings.changed({"goal": "crew"})))
    bound = placements(day, quick_bound)[1] if moving_breaks else None
    return quick_bound(day) if bound is None else bound
