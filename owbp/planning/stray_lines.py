"""Lines that were picked for a truck, and then cancelled or moved to another one."""

from typing import NamedTuple

from owbp.day import LineState
from owbp.planning.schedule import Schedule
from owbp.words import count, listing


class Stray(NamedTuple):
    trucks: tuple[int, ...]  # whose dock has them, and then the one that waits for them, if any
    matter: str  # changes when more lines stray, so that an earlier "done" does not cover them
    text: str
    rows: tuple[int, ...]  # their places among the workday's


def strays(schedule: Schedule) -> list[Stray]:
    """One per truck and destination. Someone has to take these lines off that truck's dock."""
    workday = schedule.workday
    progress, labels = workday.progress, workday.truck_labels
    if not workday.origin.rows.cancelled.any():
        return []
    lost = progress.rows_in(LineState.CANCELLED, LineState.PUT_OFF).dropna(subset="picked")
    if (lost := lost[~lost.taken_off].reset_index(names="place")).empty:
        return []
    wanted = (rows := progress.wanted_rows)[rows.order != ""]
    homes = wanted.groupby(["order", "zone"], as_index=False).agg(to=("truck", "last"))
    lost = lost.merge(homes, how="left", on=["order", "zone"])
    lost["to"] = lost.to.where(lost.to != lost.truck).fillna(-1).astype(int)

    def dock(truck: int) -> str:
        if name := schedule.docks[truck]:
            return f"dock {name}"
        return f"the {'dock' if workday.trucks.holds_dock[truck] else 'place'} of {labels[truck]}"

    found = []
    for (truck, to), lines in lost.groupby(["truck", "to"]):
        zones = listing(workday.zones[zone] for zone in sorted(lines.zone.unique()))
        orders = list(filter(None, lines.order.unique()))
        noun, was = ("Orders", "were") if len(orders) > 1 else ("Order", "was")
        what = f"{noun} {listing(orders, 30)}" if orders else "Part of the order"
        take = f"Take {count(lines.lines.sum(), 'line')} from {zones} off {dock(truck)}"
        if to < 0:
            fate = "moved to another day" if lines.put_off.all() else "cancelled"
            text = f"{what} for {labels[truck]} {was} {fate} after picking. {take}."
        else:
            take += f" and bring them to {dock(to)}"
            if dock(to) == dock(truck):
                take = f"Set {count(lines.lines.sum(), 'line')} from {zones} aside at {dock(to)}"
            text = (
                f"{what} went from {labels[truck]} to {labels[to]} after picking. {take}. Do not"
                " pick them again."
            )
        matter = f"{labels[to] if to >= 0 else ''}/{lines.lines.sum():g}"
        trucks = (truck, to) if to >= 0 else (truck,)
        found.append(Stray(trucks, matter, text, tuple(lines.place)))
    return found
