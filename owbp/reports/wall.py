"""One sheet for the wall: per shift and zone, how many people, their breaks and their moves."""

from collections import Counter

import numpy as np
import pandas as pd

from owbp.clock import clock_of, seconds_of
from owbp.day import Crews
from owbp.planning import Plan
from owbp.reports.staffing import FLOATERS, shift_name
from owbp.settings import Break, Settings
from owbp.staffing import Staffing
from owbp.words import count


def has_a_wall_sheet(plan: Plan) -> bool:
    settings = plan.workday.settings
    moving = any(any(pause.leeway) for pause in settings.breaks)
    return bool(settings.shifts or settings.floaters.pickers or moving)


def _span(pause: Break) -> str:
    return f"{pause.start}–{clock_of(seconds_of(pause.start) + 60 * pause.minutes)}"


def placed_breaks(plan: Plan, given: Settings) -> list[str]:
    """The site's breaks that the plan has put at another time than the settings have."""
    pairs = zip(given.breaks, plan.workday.settings.breaks, strict=False)
    return [
        f"The plan moves the {old.start} break to {_span(new)}."
        for old, new in pairs
        if any(old.leeway) and old.window == new.window and old.start != new.start
    ]


def _breaks_text(crews: Crews, teams: np.ndarray) -> str:
    """`teams` has the people in each team of one shift, and 0 elsewhere."""
    taking: Counter[Break] = Counter()
    for team, people in zip(crews.teams, teams.tolist(), strict=True):
        taking.update(dict.fromkeys(team.breaks, people))
    in_order = sorted(+taking, key=lambda pause: crews.day.moment(pause.start))
    return "; ".join(
        _span(pause)
        if taking[pause] == teams.sum()
        else f"{_span(pause)} ({taking[pause]} of them)"
        for pause in in_order
    )


def _moves_text(staffing: Staffing, shift: int) -> str:
    zones, day, lines = staffing.crews.zones, staffing.crews.day, []
    for move in staffing.moves:
        if move.shift == shift and move.source is None:
            lines.append(f"Start: {move.pickers} in {zones[move.target]}")
        elif move.shift == shift and move.source is not None:
            who = count(move.pickers, "floater")
            lines.append(
                f"{day.labels[move.wave]}: {who} from {zones[move.source]} to {zones[move.target]}"
            )
    return "; ".join(lines)


def wall_table(plan: Plan) -> pd.DataFrame:
    """The pickers that the plan needs, or those who are there if it was fitted to them."""
    staffing, staff, rows = Staffing(plan), plan.pay.staff, []
    crews = staffing.crews
    for number, shift in enumerate(crews.shifts):
        own = crews.shift_of == number
        listed = [
            (zone, teams * own, "") for zone, teams in zip(crews.zones, staff.pickers, strict=True)
        ]
        listed.append((FLOATERS, staff.floating * own, _moves_text(staffing, number)))
        rows += [
            (shift_name(shift), zone, int(teams.sum()), _breaks_text(crews, teams), moves)
            for zone, teams, moves in listed
            if teams.any()
        ]
    table = pd.DataFrame(rows, columns=["Shift", "Zone", "People", "Breaks", "Moves"])
    return table if table.Moves.any() else table.drop(columns="Moves")
