"""What a replan changes."""

import numpy as np
import pandas as pd

from owbp.day import TOP_UP, Workday, set_name
from owbp.pipeline import Proposal
from owbp.reports.pace import difference_text
from owbp.words import count, listing

COLUMNS = ["Change", "Truck", "Zone", "Lines", "From", "To"]


def changes_table(result: Proposal) -> pd.DataFrame:
    plan, old = result.plan, result.previous.sets
    labels = dict(enumerate(plan.workday.day.labels))
    homes, is_done = result.home.tolist(), result.is_done
    before, after = result.previous.progress, plan.workday.progress
    rows = []
    for new in plan.order_sets.itertuples():
        was, home, wave = result.was[new.Index], homes[new.Index], plan.wave[new.Index]
        if was < 0:
            kinds = ["Top-up" if new.part == TOP_UP else "New"]
        else:
            kinds = []
            if home != wave:
                kinds.append("Moved to another wave")
            added = after.wanted[new.Index] - before.wanted[was]
            for fate, now, earlier in (
                ("cancelled", after.cancelled, before.cancelled),
                ("put off", after.put_off, before.put_off),
            ):
                if (lost := now[new.Index] - earlier[was]) > 1e-4:
                    whole = "" if after.wanted[new.Index] else fate.capitalize()
                    kinds.append(whole or f"{count(lost, 'line')} {fate}")
                    added += lost
            if added < -1e-4 and is_done[new.Index]:
                kinds.append("Partly picked")
            elif abs(added) > 1e-4:
                kinds.append(f"{count(abs(added), 'line')} {'more' if added > 0 else 'fewer'}")
        if kinds:
            rows.append(
                (
                    ", ".join(kinds),
                    set_name(new.truck, new.part),
                    new.zone,
                    after.wanted[new.Index],
                    labels.get(home, ""),
                    labels[wave],
                )
            )
    now = plan.order_sets.groupby(["truck", "zone"]).lines.sum()
    had = old.groupby([result.previous.trucks.name.to_numpy()[old.truck], "zone"]).lines.sum()
    for gone in old[
        ~old.index.isin(result.was) & result.previous.listed & (before.wanted > 0)
    ].itertuples():
        name = set_name(result.previous.trucks.name[gone.truck], gone.part)
        cell = result.previous.trucks.name[gone.truck], gone.zone
        kind = "Joined to another" if now.get(cell, 0) >= had[cell] - 1e-4 else "No longer ordered"
        rows.append((kind, name, gone.zone, gone.lines, labels.get(gone.wave, ""), ""))
    return pd.DataFrame(rows, columns=COLUMNS)


def changes_text(result: Proposal) -> list[str]:
    workday, previous = result.plan.workday, result.previous
    kinds = (
        changes_table(result)
        .Change.str.replace(r"^\d.*", "with more or fewer lines", regex=True)
        .str.split(",")
        .str[0]
    )
    counted = [f"{size} {kind.lower()}" for kind, size in kinds.value_counts().items()]
    lines = [f"Order sets: {'; '.join(counted)}."] if counted else []
    lines += [*_lost_text(result), *_running_wave_text(result), *_given_text(result)]
    lines = lines or ["No order set changes."]

    known = workday.trucks.assign(was=result.truck_was)[result.truck_was >= 0]
    known = known[~known.counter]
    before, after = (
        workday.day.dated_clocks(t) for t in (previous.trucks.departure[known.was], known.departure)
    )
    lines += [
        f"{name} leaves at {new} instead of {old}."
        for name, old, new in zip(known.name, before, after, strict=True)
        if old != new
    ]
    lines += _rates_text(result)
    if result.request.change.crew is not None:
        lines.append(_crew_text(workday))
    docks, old_docks = workday.settings.docks, previous.rules.get("docks", workday.settings.docks)
    if docks != old_docks:
        lines.append(f"Docks: {docks or 'no limit'} instead of {old_docks or 'no limit'}.")
    return lines


def _crew_text(workday: Workday) -> str:
    crews = workday.crews
    zones = (
        f"{' and '.join(f'{pickers:g}' for pickers in by_shift)} in {zone}"
        for zone, by_shift in zip(crews.zones, crews.roster, strict=True)
    )
    return f"Who is there{', by shift' * (len(crews.shifts) > 1)}: {'; '.join(zones)}."


def _lost_text(result: Proposal) -> list[str]:
    """The lines that this export is the first to lack, with their trucks."""
    known, previous = result.request.match.known, result.previous
    lost = known[known.cancelled & ~previous.rows.cancelled.to_numpy()[known.source]]
    fates = {False: "No longer in the export for their truck", True: "Put off to another day"}
    return [
        f"{fates[bool(put_off)]}: {count(rows.lines.sum(), 'line')} of"
        f" {listing(previous.trucks.name[rows.truck].unique())}."
        for put_off, rows in lost.groupby("put_off")
    ]


def _rates_text(result: Proposal) -> list[str]:
    """A new productivity changes the figures, also where it moves nothing."""
    old, workday = result.previous.sets, result.plan.workday
    if not workday.goes_by_lines:
        return _minutes_text(result)
    old = old[old.minutes > 0]
    before = (old.minutes / (old.lines - old.done_early)).groupby(old.zone).first()
    return [
        f"{zone}: {rate:.3g} minutes per line instead of {before[zone]:.3g}."
        for zone, rate in zip(workday.zones, workday.minutes_in_zones(), strict=True)
        if abs(before.get(zone, rate) - rate) > 1e-6
    ]


def _minutes_text(result: Proposal) -> list[str]:
    """Per zone, on the order sets that have kept their lines, if those take other minutes now."""
    workday, was = result.plan.workday, result.was
    old = result.previous.sets.iloc[was[was >= 0]]
    old = old.assign(now=workday.minutes_in_sets(lines := workday.sets.lines.to_numpy())[was >= 0])
    same = old[np.isclose(old.lines, lines[was >= 0]) & (old.done_early == 0)]
    return [
        f"{zone}: the same lines take {difference_text(now / before)}."
        for zone, before, now in same.groupby("zone")[["minutes", "now"]].sum().itertuples()
        if before and abs(now - before) > max(1, 0.01 * before)
    ]


def _running_wave_text(result: Proposal) -> list[str]:
    """Work that cannot wait is in no figure of the waves to come, so it is named."""
    plan, running = result.plan, result.first_open - 1
    joins = (plan.wave == running) & (result.home != running) & (plan.workday.minutes > 0)
    if not joins.any():
        return []
    minutes = count(plan.workday.minutes[joins].sum(), "minute")
    return [
        f"The running wave, {plan.workday.day.span(running)}, gets {minutes} of extra work"
        " that cannot wait."
    ]


def _given_text(result: Proposal) -> list[str]:
    workday = result.plan.workday
    sets = workday.sets[workday.sets.given.notna() & ~result.was_given]
    if sets.empty:
        return []
    zones = listing(workday.zones[zone] for zone in np.unique(sets.zone))
    return [f"Released early in {zones}: {count(len(sets), 'order set')}."]
