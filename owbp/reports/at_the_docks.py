"""What is to be done at the docks of a running day."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from owbp.planning import Stray, docks_too_few
from owbp.reports import earlier_trucks
from owbp.shift import Status
from owbp.store.plans import Published
from owbp.words import count, listing


class Notice(NamedTuple):
    text: str
    key: str = ""  # under which someone can mark it as dealt with, or else it ends by itself
    done: str = "Seen to"  # the words for that


def dock_notices(published: Published, status: Status) -> list[Notice]:
    """Those that nobody has dealt with yet."""
    found = [
        *(
            Notice(stray.text + _dock_in_use(published, status, stray), key, "Taken off")
            for key, stray in published.strays.items()
        ),
        *_errands(published, status),
        *_reopened(status),
        *_crowding(published, status),
        *(Notice(*each) for each in earlier_trucks.to_see_to(status)),
    ]
    return [notice for notice in dict.fromkeys(found) if notice.key not in status.seen_to]


def _errands(published: Published, status: Status) -> list[Notice]:
    """Those whose truck is still to leave from that dock with lines."""
    places = (f"{k}/{dock}" for k, dock in zip(published.truck_keys, published.docks, strict=True))
    here = set(compress(places, status.at_the_site & status.has_lines))
    return [Notice(text, k) for k, text in status.errands.items() if k.rpartition("/")[0] in here]


def _dock_in_use(published: Published, status: Status, stray: Stray) -> str:
    """A sentence to add if the lines go to a dock that another truck has, or gets first."""
    if len(stray.trucks) < 2:
        return ""
    workday, to = status.plan.workday, stray.trucks[1]
    docks, leaves = published.docks, workday.trucks.departure.to_numpy()
    if not (there := status.before_it_at_its_dock[to]).any():
        return ""
    names = listing(workday.truck_labels[truck] for truck in np.flatnonzero(there))
    until = (
        f" until {workday.day.dated_clocks([last])[0]}"
        if (last := leaves[there].max()) > status.now
        else ""
    )
    return f" Dock {docks[to]} is used by {names}{until}, so keep their lines apart."


def _reopened(status: Status) -> list[Notice]:
    workday, problem, found = status.plan.workday, status.plan.problem, []
    for truck in status.reopened:
        if (sets := status.to_pick & (problem.truck == truck)).any():
            zones = listing(workday.zones[zone] for zone in np.unique(problem.zone[sets]))
            lines = count(status.lines_left[sets].sum(), "more line")
            text = (
                f"{workday.truck_labels[truck]} was ready, and now has {lines} to pick in {zones}."
            )
            found.append(Notice(f"{text} Tell the loaders to wait."))
    return found


def _crowding(published: Published, status: Status) -> list[Notice]:
    """One for each two trucks at a dock. If the docks are too few, one says it all."""
    pairs = [text for text in _shared_docks(published, status) if text not in status.seen_to]
    if not (short := docks_too_few(status.with_forecast, status.now)):
        return [Notice(f"{pair} Keep their lines apart.", pair) for pair in pairs]
    if not pairs:
        return [Notice(short, short)]
    text = " ".join([short, *pairs, "Keep their lines apart."])
    return [Notice(text, "\n".join([short, *pairs]))]


def _shared_docks(published: Published, status: Status) -> list[str]:
    """A truck holds its dock as the plan says. A delayed or late one stays longer."""
    plan, workday = status.with_forecast, status.plan.workday
    trucks, edges = workday.trucks, workday.day.edges
    delayed = trucks.departure > published.listed
    until = np.maximum(edges[workday.dock_until + 1], np.where(delayed, trucks.departure, -np.inf))
    until = np.where(status.at_risk & (until <= status.now), status.now + 60, until)
    since, labels = edges[plan.docked_from], workday.truck_labels
    here = ~status.gone & (until > status.now) & status.has_lines
    order = np.flatnonzero(here)[np.argsort(since[here], kind="stable")]
    overlap = plan.same_dock & (since[:, None] < until)
    return [
        f"{labels[first]} and {labels[then]} share dock {plan.docks[first]} from"
        f" {workday.day.clock(since[then])}."
        for then, first in order[np.argwhere(np.tril(overlap[np.ix_(order, order)]))]
    ]


def dock_changes(before: Published, after: Published) -> list[str]:
    """A sentence on the trucks that get another dock, if any do."""
    former = dict(zip(before.truck_keys, before.docks, strict=True))
    trucks = zip(after.truck_keys, after.plan.workday.truck_labels, after.docks, strict=True)
    moves = [
        f"{label} from dock {former[key]} to {dock}"
        for key, label, dock in trucks
        if dock and former.get(key) not in (None, "", dock)
    ]
    return [f"Docks change: {listing(moves, 12)}."] if moves else []
