"""The day looked back on, for the next shift and the manager."""

import numpy as np
import pandas as pd

from owbp.day import LineState
from owbp.reports.at_the_docks import dock_notices
from owbp.reports.counters import as_one, counters
from owbp.reports.notices import risks
from owbp.reports.pace import today_table
from owbp.reports.status import dock_column, late_text, schedule_texts, truck_states
from owbp.shift import Status
from owbp.store.plans import Published
from owbp.words import count, duration


def headline(status: Status) -> str:
    return f"{', '.join(outcome_parts(status, len(late_table(status))))}."


def outcome_parts(status: Status, late_trucks: int) -> list[str]:
    """The lines that are picked, the late trucks, and the lines that no truck takes today."""
    progress, late = status.progress, count(late_trucks, "truck")
    parts = [
        f"{progress.picked.sum():,.0f} of {count(progress.wanted.sum(), 'line')} picked",
        f"{late} late" if status.is_past_saving.all() else f"{late} late or at risk",
    ]
    others = {
        "came after closing": progress.open[~status.listed],
        "cancelled or moved to another truck after their release": progress.cancelled,
        "put off after their release": progress.put_off,
    }
    return parts + [f"{count(n, 'line')} {why}" for why, of in others.items() if (n := of.sum())]


def zones_table(status: Status, first: Published) -> pd.DataFrame:
    """`first` is the day's earliest version that is kept."""
    workday, problem, morning = status.plan.workday, status.plan.problem, first.plan.workday
    zones = np.array(morning.zones, object)[morning.sets.zone]
    planned = (morning.progress.wanted * ~morning.sets.off_list).groupby(zones).sum()
    number = first.entry.version
    which = "the first plan" if number == first.replaces + 1 else f"version {number}"
    table = pd.DataFrame(
        {
            "Zone": workday.zones,
            f"Lines in {which}": planned.reindex(workday.zones, fill_value=0).to_numpy(),
            "Lines ordered": np.bincount(problem.zone, status.lines, problem.zones),
            "Picked": np.bincount(problem.zone, status.progress.picked, problem.zones),
            "Not picked": np.bincount(problem.zone, status.lines_left, problem.zones),
        }
    )
    if not workday.day.has_closed(status.now):
        table["Schedule"] = schedule_texts(status)
    return table


def waves_table(status: Status) -> pd.DataFrame:
    """The lines planned in each wave that has started, and those that were picked during it."""
    day, rows = status.plan.workday.day, status.progress.rows_in(LineState.PICKED)
    waves = [*map(day.span, range(day.waves)), "After closing"]
    wave = day.last_ending_by(rows.picked.to_numpy()) + 1
    table = pd.DataFrame(
        {
            "Wave": waves,
            "Lines planned": np.bincount(
                status.plan.wave, status.lines * status.listed, len(waves)
            ),
            "Picked during it": np.bincount(wave, rows.lines, len(waves)),
        }
    )
    return table[: max(status.wave, wave.max(initial=0)) + 1]


def late_table(status: Status) -> pd.DataFrame:
    """Trucks whose picking ended or will end too late, or that left without some lines."""
    workday, rows = status.plan.workday, []
    ended = status.progress.rows_in(LineState.PICKED).groupby("truck").picked.max()
    left, over = status.per_truck(status.lines_left), status.is_past_saving
    for truck, name in workday.trucks.name[~status.is_counter].items():
        after = (ended.get(truck, np.nan) - status.deadline[truck]) // 60
        if left[truck] and status.gone[truck]:
            what = f"Left without {count(left[truck], 'line')}"
        elif left[truck] and over[truck]:
            what = f"{count(left[truck], 'line')} not picked"
        elif status.at_risk[truck]:
            what = (
                f"{count(left[truck], 'line')} to go, {late_text(status.lateness.minutes[truck])}"
            )
        elif after > 0:
            what = f"Picked by {workday.day.clock(ended[truck])}, {duration(after)} late"
        else:
            continue
        rows.append((name, workday.leaves[truck], what))
    return pd.DataFrame(rows, columns=["Truck", "Leaves", "What happened"])


def moved_table(published: Published) -> pd.DataFrame:
    clocks = published.plan.workday.day.dated_clocks
    delays = [delay for delay in published.overrides.delays if delay.departure]
    rows = [(d.truck, *clocks([d.listed, d.listed + d.departure])) for d in delays]
    return pd.DataFrame(rows, columns=["Truck", "From", "To"])


def carried_over(status: Status) -> pd.DataFrame:
    """Lines that can no longer go today: they came after closing, or their truck is past saving."""
    workday, rows = status.plan.workday, status.progress.rows_in(LineState.OPEN)
    rows = rows[status.is_past_saving[rows.truck] | ~status.listed[rows.order_set]]
    rows = rows.assign(truck=as_one(workday)[rows.truck])
    lines = rows.groupby(["truck", "zone", "order"], as_index=False).lines.sum()
    table = pd.DataFrame(
        {
            "Truck": workday.shown_names[lines.truck],
            "Zone": np.array(workday.zones, object)[lines.zone],
            "Order": lines.order,
            "Lines": lines.lines,
        }
    )
    return table if table.Order.any() else table.drop(columns="Order")


def on_the_docks(status: Status) -> pd.DataFrame:
    """For the next shift: trucks that have lines on a dock, or are still to go after closing."""
    workday, left = status.plan.workday, status.per_truck(status.lines_left)
    table = pd.DataFrame(
        {
            "Truck": workday.trucks.name,
            "State": truck_states(status),
            "Leaves": workday.leaves,
            "Dock": dock_column(status.plan),
            "Lines left": left,
        }
    )
    here = ((workday.trucks.departure > status.now) | (left > 0)) & ~status.is_counter
    stays_on = workday.day.has_closed(status.now) & ~status.is_past_saving & (left > 0)
    return table[here & ((left < status.per_truck(status.lines)) | stays_on) & ~status.gone]


def sections(published: Published, first: Published, status: Status) -> dict[str, pd.DataFrame]:
    """Titles and tables, without the empty ones."""
    remedies = [" ".join([r.cause, *r.advice]) for r in risks(published, status) if r.advice]
    to_do = [notice.text for notice in dock_notices(published, status)]
    tables = {
        "Late trucks": late_table(status),
        "Orders that are collected": pd.DataFrame({"What": [c.text for c in counters(status)]}),
        "What would help": pd.DataFrame({"What": remedies}),
        "Departures moved today": moved_table(published),
        "Carries over to tomorrow": carried_over(status),
        "To do at the docks": pd.DataFrame({"What": to_do}),
        "On the docks now": on_the_docks(status),
        "Planned against done, by zone": zones_table(status, first),
        "Planned against done, by wave": waves_table(status),
        "Pace": today_table(status),
    }
    return {title: table for title, table in tables.items() if len(table)}
