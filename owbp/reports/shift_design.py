"""Proposed shifts as sentences, tables and JSON."""

from typing import Any

import pandas as pd

from owbp.clock import WEEKDAYS
from owbp.settings import Shift
from owbp.staffing import ProposedShifts
from owbp.words import count, listing, paid_hours


def proposal_text(proposal: ProposedShifts) -> str:
    days = count(proposal.days, "day" if proposal.weekday is None else WEEKDAYS[proposal.weekday])
    text = (
        f"{paid_hours(proposal.paid_hours)}. That was enough on {proposal.enough_on} of the"
        f" history's {days}. Expect it to be enough on about"
        f" {proposal.enough_on / (proposal.days + 1):.0%} of those to come."
    )
    if proposal.enough_on == proposal.days:
        text += " To promise more takes a longer history."
    if proposal.lower_bound < proposal.paid_hours:
        least = paid_hours(proposal.lower_bound)
        text += f" No shifts within these rules could do that in under {least}."
    if proposal.gaps:
        return f"{text} Nobody is on shift during {listing(proposal.gaps)}."
    return f"{text} Someone is on shift throughout the opening hours."


def _own_break(shift: Shift) -> str:
    return "; ".join(
        f"{pause.minutes:g} minutes, starting from {pause.start} to {pause.latest}"
        for pause in shift.breaks
    )


def shifts_table(proposal: ProposedShifts) -> pd.DataFrame:
    shifts = proposal.shifts
    table = pd.DataFrame(
        {"Shift": [s.name for s in shifts], "Its own break": list(map(_own_break, shifts))}
    )
    crews = pd.DataFrame([shift.pickers for shift in shifts])
    return pd.concat([table if table.iloc[:, 1].any() else table[["Shift"]], crews], axis=1)


def proposal_dict(proposal: ProposedShifts) -> dict[str, Any]:
    """What `owbp shifts --json` prints."""
    return {
        "paid_hours": proposal.paid_hours,
        "lower_bound": proposal.lower_bound,
        "days": proposal.days,
        "enough_on": proposal.enough_on,
        "gaps": list(proposal.gaps),
        "shifts": [
            shift.model_dump(mode="json", exclude_defaults=True) for shift in proposal.shifts
        ],
    }
