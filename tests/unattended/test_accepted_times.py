"""A cut-off that is accepted from today reaches the floor, and stays with every later export."""

from owbp.advice import JudgedDays, Period, accepted
from tests.advice.asking import at
from tests.unattended.site import DATE, Site, morning, order


def test_todays_outlasts_the_next_exports():
    site = Site()
    site.take("05:30", morning())
    days = JudgedDays.of(site.published.plan.workday)
    metz = days.trucks["Metz"]
    new = metz.clock(metz.cutoff + 60)
    timetable = accepted(days, at("Metz", new), Period(DATE), site.settings)
    site.change_settings(timetable=timetable)
    for number, clock in enumerate(("05:40", "05:50"), 1):
        site.take(clock, morning() + order("SO9", "Lyon", number))
        day = site.published.plan.workday
        assert day.day.clocks(day.trucks.cutoff[day.trucks.name == "Metz"]) == [new]
