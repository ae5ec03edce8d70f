"""The site's crew in words, and another crew beside it."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress

import pandas as pd

from owbp.advice import OtherCrew, Rota, SiteCrew
from owbp.reports.what_if.period import PayPeriod
from owbp.service import target_of
from owbp.weekdays import days_text
from owbp.words import listing

MOST_PLACES = 2


def has_a_roster(crew: SiteCrew) -> bool:
    return all(rota.is_rostered.all() for rota in crew.rotas)


def crew_name(crew: SiteCrew) -> str:
    """`your crew of 15`, or without a roster `a crew of 15`. It may differ by weekday."""
    sizes = [int(rota.heads.sum()) for rota in crew.rotas]
    least, most = min(sizes), max(sizes)
    size = f"{least} to {most} a day" if least < most else least
    return f"{'your' if has_a_roster(crew) else 'a'} crew of {size}"


def crew_text(crew: SiteCrew) -> str:
    """Where a crew that is not the roster comes from, and who is in it."""
    if has_a_roster(crew):
        return ""
    some = any(rota.is_rostered.any() for rota in crew.rotas)
    lack = "Where the roster says nothing" if some else "Without a roster"
    rota = next(rota for rota in crew.rotas if not rota.is_rostered.all())
    heads = zip(rota.heads.sum(axis=1).tolist(), rota.crews.zones, strict=True)
    who = listing(
        (f"{pickers} in {zone}" for pickers, zone in compress(heads, ~rota.is_rostered)), 6
    )
    return (
        f"{lack}, it counts on the cheapest standing crew for {target_of(crew.days.settings):g}%"
        f" on time: {who}{_on_weekdays(crew, [rota])}."
    )


def crew_table(crew: SiteCrew) -> pd.DataFrame:
    """A row per shift, and where crews differ per set of weekdays. It has a column per zone."""
    rows = [
        {
            "": shift.name + _on_weekdays(crew, [rota]),
            **dict(zip(rota.crews.zones, heads, strict=True)),
        }
        for rota in crew.rotas
        for shift, heads in zip(rota.crews.shifts, rota.heads.T.tolist(), strict=True)
    ]
    return pd.DataFrame(rows)


def _on_weekdays(crew: SiteCrew, rotas: list[Rota]) -> str:
    """` on Mon–Fri`, or nothing if those are all of its days."""
    days = {crew.days.workdays[day].day.weekday for rota in rotas for day in rota.days}
    known = {day for day in days if day is not None}
    return f" on {days_text(known)}" if known and len(rotas) < len(crew.rotas) else ""


def _places(other: OtherCrew) -> Iterator[tuple[int, str]]:
    """How many more pickers, and where."""
    alike: dict[tuple[int, str], list[Rota]] = {}
    for place, more in other.places.items():
        rota = other.crew.rotas[place.rota]
        shifts, zones = rota.crews.shifts, rota.crews.zones
        where = f" in {zones[place.zone]}" * (len(zones) > 1)
        where += f" on the shift {shifts[place.shift].name}" * (len(shifts) > 1)
        alike.setdefault((more, where), []).append(rota)
    for (more, where), rotas in alike.items():
        yield more, where + _on_weekdays(other.crew, rotas)


def pickers_text(other: OtherCrew) -> str:
    """`one more picker in Bulky on the shift Late`."""

    def phrase(more: int, where: str) -> str:
        if more < 0:
            return f"one picker fewer{where}"
        return f"{'one more picker' if more == 1 else f'{more} more pickers'}{where}"

    if len(places := list(_places(other))) <= MOST_PLACES:
        return listing(phrase(*each) for each in places)
    by_rota: Counter[int] = Counter()
    for place, more in other.places.items():
        by_rota[place.rota] += more
    most = max(by_rota.values(), key=abs)
    zones = (other.crew.rotas[place.rota].crews.zones[place.zone] for place in other.places)
    up_to = "up to " * (len(set(by_rota.values())) > 1 or len(by_rota) < len(other.crew.rotas))
    return up_to + phrase(most, f" in {listing(dict.fromkeys(zones), 4)}")


def is_one_picker(other: OtherCrew) -> bool:
    return [abs(more) for more, _ in _places(other)] == [1]


def pay_text(other: OtherCrew) -> str:
    return PayPeriod(other.crew.days).pay(other.hours, other.cost)


def added_dict(other: OtherCrew | None) -> dict[str, dict[str, int]]:
    """By shift and zone, the pickers more. Where weekdays differ, the most on any."""
    added: dict[str, dict[str, int]] = {}
    for place, more in other.places.items() if other else ():
        assert other
        crews = other.crew.rotas[place.rota].crews
        zones, zone = added.setdefault(crews.shifts[place.shift].name, {}), crews.zones[place.zone]
        zones[zone] = max(more, zones.get(zone, more))
    return added


def hours_a_week(other: OtherCrew | None) -> float:
    """Days that make no week stand for one of five working days."""
    return round(other.hours * (1 if other.crew.days.make_a_week else 5), 6) if other else 0.0
