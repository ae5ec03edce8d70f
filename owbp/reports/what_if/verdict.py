"""The answer to a what-if, in sentences that can be passed on as they are."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from owbp.advice import Answer, Comparison, Departure, Doubts, Means, Verdict
from owbp.day import open_orders_warning
from owbp.reports.what_if import ideal_crew
from owbp.reports.what_if.crew import (
    added_dict,
    crew_name,
    crew_text,
    has_a_roster,
    hours_a_week,
    is_one_picker,
    pay_text,
    pickers_text,
)
from owbp.reports.what_if.customers import assumption_text, missed_text
from owbp.reports.what_if.names import parts_of, title_of
from owbp.reports.what_if.period import basis_text, picking_text
from owbp.service import target_of
from owbp.words import duration, listing, on_time_share

FEW_DAYS = 5
ANSWERS = {Answer.FITS: "yes", Answer.AT_RISK: "at a risk", Answer.NO: "no"}


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def as_it_is_text(verdict: Verdict) -> str:
    days, share = verdict.days, on_time_share(verdict.standard.now.on_time)
    over = f"over {len(days)} days" if len(days) > 1 else "on this day"
    return f"{capital(crew_name(verdict.crew))} gets {share} of trucks away on time, {over}."


def headline(verdict: Verdict) -> str:
    """The question, and its answer."""
    if not parts_of(verdict.days, verdict.what_if):
        return as_it_is_text(verdict)
    return f"{title_of(verdict.days, verdict.what_if)}? {answer_text(verdict)}"


def answer_text(verdict: Verdict) -> str:
    if verdict.without_time:
        return f"No: {_no_time_text(verdict)}"
    crew = "your crew" if has_a_roster(verdict.crew) else crew_name(verdict.crew)
    shares = _from_to(verdict.standard.now.on_time, verdict.then.on_time)
    if verdict.answer is Answer.FITS:
        return f"Yes, with {crew}: {shares}."
    word = "No" if verdict.answer is Answer.NO else "Only at a risk"
    return f"{word}, with {crew}: {shares}{_at_risk_clause(verdict)}. {_remedy_text(verdict)}"


def _from_to(before: float, after: float) -> str:
    was, becomes = map(on_time_share, (before, after))
    return f"still {was} on time" if was == becomes else f"from {was} to {becomes} on time"


def _at_risk_clause(verdict: Verdict) -> str:
    if not (at_risk := verdict.at_risk):
        return ""
    worst = max(at_risk, key=at_risk.__getitem__)
    others = f" ({len(at_risk)} trucks are at risk)" if len(at_risk) > 1 else ""
    return f", and {worst} late {at_risk[worst]:.0%} of the time{others}"


def _remedy_text(verdict: Verdict) -> str:
    if more := verdict.more:
        verb = "restores" if is_one_picker(more) else "restore"
        return f"{capital(pickers_text(more))} {verb} it, for {pay_text(more)}."
    if obstacle := verdict.obstacle:
        return (
            f"More pickers do not restore it: on one day, {obstacle.truck} {obstacle.why}."
            f" What would help: {obstacle.remedy}."
        )
    return "No number of further pickers was found that restores it."


def _no_time_text(verdict: Verdict) -> str:
    (truck, cutoff, departure), *others = verdict.without_time
    loading = f", after {duration(truck.loading)} of loading" if truck.loading else ""
    last = truck.last_wave(departure)
    also = f" The same goes for {listing((each[0].label for each in others), 5)}." * bool(others)
    return (
        f"a cut-off at {truck.clock(cutoff)} leaves {truck.label} no time to pick. A truck needs a"
        f" whole wave of {duration(truck.wave)} after its cut-off, and it leaves at"
        f" {truck.clock(departure)}{loading}, so its last wave starts at {truck.clock(last)}.{also}"
        " Keep the cut-off by then, or let the truck leave later."
    )


def cautions(verdict: Verdict, doubts: Doubts | None = None) -> list[str]:
    """What the headline must not be passed on without."""
    days, now, said = verdict.days, verdict.standard.now.on_time, []
    if len(days) < FEW_DAYS:
        few = "One day promises" if len(days) == 1 else f"{len(days)} days promise"
        so_far = len(days) == 1 and open_orders_warning(days.workdays[0])
        half = ", and more of its orders may still come" if so_far else ""
        said.append(f"{few} little{half}. With a history, it is judged on up to 20.")
    if now < (target := target_of(days.settings)) / 100:
        said.append(f"As it is, this crew misses the target of {target:g}% on time.")
    if days.new_routes:
        said.append(f"The work of {listing(days.new_routes)} is not counted: it has no orders yet.")
    if doubts and (other := doubts.other_way):
        way = "Without picking ahead" if verdict.picks_ahead else "Picking ahead"
        is_asked = bool(verdict.what_if.changed_fields)
        answer = f"the answer would be {ANSWERS[other.answer]}: {_from_to(*other[:2])}"
        said.append(
            f"{way}, {answer if is_asked else f'it would be {on_time_share(other.after)}'}."
        )
    if doubts and doubts.real:
        said.append(
            f"Real plans lose more than that: {_from_to(*doubts.real)}, if pickers keep to their"
            " lists. Promise less, or let the zones work ahead."
        )
    return said


def grounds(verdict: Verdict) -> str:
    """Whose crew it is, and how it picks."""
    return " ".join(filter(None, [crew_text(verdict.crew), picking_text(verdict.picks_ahead)]))


def customers_text(verdict: Verdict) -> str:
    return " ".join(filter(None, [missed_text(verdict), assumption_text(verdict)]))


def departures_text(departures: Sequence[Departure]) -> str:
    """When a new route could leave."""
    for answer, words in (
        (Answer.FITS, "Your crew can take it, leaving"),
        (Answer.AT_RISK, "It fits at no hour. Trucks are least at risk if it leaves"),
    ):
        spans = []
        for is_so, run in groupby(departures, key=lambda each: each.answer):
            first, *more = (departure.route.departure for departure in run)
            spans += [f"from {first} to {more[-1]}" if more else f"at {first}"] * (is_so is answer)
        if spans:
            return f"{words} {listing(spans)}. Click a time to choose it."
    if any(each.answer is not None for each in departures):
        return "It takes more pickers at every hour. Click a time to see how many."
    return f"It cannot be planned at any hour. {departures[-1].why if departures else ''}"


def verdict_text(verdict: Verdict, comparison: Comparison, doubts: Doubts) -> str:
    said = [
        " ".join([headline(verdict), *cautions(verdict, doubts)]),
        f"{grounds(verdict)} {basis_text(verdict.days)}",
        customers_text(verdict),
        ideal_crew.hours_text(comparison),
    ]
    return "\n\n".join(filter(None, said))


def verdict_dict(verdict: Verdict, comparison: Comparison, doubts: Doubts) -> dict[str, Any]:
    """What `owbp what-if --json` prints."""

    def figures(means: Means) -> dict[str, float | None]:
        rounded = {name: round(value, 6) for name, value in means._asdict().items()}
        return rounded | ({} if verdict.days.has_costs else {"cost": None})

    base, scenario = map(figures, comparison.means)
    said = [headline(verdict), *cautions(verdict, doubts), grounds(verdict)]
    rota, customers = verdict.crew.rotas[0], customers_text(verdict)
    return {
        "days": len(verdict.days),
        "verdict": " ".join(filter(None, [*said, ideal_crew.hours_text(comparison)])),
        "base": base,
        "scenario": scenario,
        "crew": {
            "answer": ANSWERS[verdict.answer],
            "on_time": round(verdict.standard.now.on_time, 4),
            "on_time_after": round(verdict.then.on_time, 4),
            "pickers": {
                shift.name: dict(zip(rota.crews.zones, heads, strict=True))
                for shift, heads in zip(rota.crews.shifts, rota.heads.T.tolist(), strict=True)
            },
            "add": added_dict(verdict.more),
            "hours_a_week": hours_a_week(verdict.more),
            "picks_ahead": verdict.picks_ahead,
        },
        "notes": [f"For the customer: {customers}"] * bool(customers),
    }
