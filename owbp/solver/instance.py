"""The JSON form of a problem, in which tables are zone by truck."""

import json
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from owbp.errors import InputError
from owbp.solver.methods import Solution
from owbp.solver.problem import Goal, Ints, Problem
from owbp.solver.verify import broken_rules

Load = Annotated[float, Field(ge=0, le=1e12)]
Slot = Annotated[int, Field(ge=0, le=10_000)]


class _Document(BaseModel):
    slots: int = Field(ge=1, le=10_000)
    docks: int | None = Field(default=None, ge=0, le=10**9)
    release: list[Slot]
    deadline: list[Slot]
    workload: list[list[Load]] = Field(min_length=1)
    fixed_load: list[list[Load]] | None = None
    pinned: list[list[Slot | None]] | None = None
    start: list[list[Slot]] | None = None

    def faults(self) -> list[str]:
        zones, trucks = len(self.workload), len(self.release)
        widths = {"workload": trucks, "fixed_load": self.slots, "pinned": trucks, "start": trucks}
        faults = [
            f"{name} must have {zones} rows of {width} numbers"
            for name, width in widths.items()
            if (table := getattr(self, name)) is not None
            and [len(row) for row in table] != [width] * zones
        ]
        if len(self.deadline) != trucks:
            return [*faults, "release and deadline must be equally long"]
        return faults + [
            f"truck {truck} needs release <= deadline < slots, but has {release} and {deadline}"
            for truck, (release, deadline) in enumerate(
                zip(self.release, self.deadline, strict=True)
            )
            if not release <= deadline < self.slots
        ]


@dataclass(frozen=True)
class Instance:
    problem: Problem
    start: Ints | None

    def result(self, solution: Solution) -> dict[str, Any]:
        """What `owbp solve` prints. The deadline stands where there is no order set."""
        problem, loads = self.problem, self.problem.loads(solution.slot)
        table = np.tile(problem.deadline, (problem.zones, 1))
        table[problem.zone, problem.truck] = solution.slot
        return {
            "slot": table.tolist(),
            "range": float(np.ptp(loads, axis=1).sum()),
            "peak": float(loads.max(axis=1).sum()),
            "goal": problem.goal,
            "lower_bound": solution.lower_bound,
            "seconds": round(solution.seconds, 6),
        }


def read_instance(source: bytes | str | dict[str, Any], goal: Goal = "range") -> Instance:
    try:
        if isinstance(source, bytes):
            source = source.decode(json.detect_encoding(source))
        read = (
            _Document.model_validate if isinstance(source, dict) else _Document.model_validate_json
        )
        document = read(source)  # type: ignore[arg-type]
    except UnicodeDecodeError as error:
        raise InputError(
            f"The instance is damaged at byte {error.start:,}. Save it as UTF-8."
        ) from None
    except ValidationError as error:
        raise InputError(
            f"{'.'.join(map(str, e['loc'])) or 'instance'}: {e['msg']}" for e in error.errors()
        ) from None
    if faults := document.faults():
        raise InputError(faults)

    workload = np.array(document.workload, float)
    zone, truck = np.nonzero(workload)
    deadline = np.array(document.deadline, np.int64)
    problem = Problem(
        zone=zone,
        truck=truck,
        work=workload[zone, truck],
        earliest=np.array(document.release, np.int64)[truck],
        latest=deadline[truck],
        deadline=deadline,
        fixed_load=np.array(
            document.fixed_load or np.zeros((len(workload), document.slots)), float
        ),
        docks=len(deadline) if document.docks is None else document.docks,
        goal=goal,
    )
    if document.pinned:
        pins = enumerate(np.array(document.pinned, object)[zone, truck])
        problem = problem.pin({i: slot for i, slot in pins if slot is not None})
    if broken := broken_rules(problem, problem.latest):
        raise InputError(f"no plan exists: even at the deadlines, {rule}" for rule in broken)
    start = np.array(document.start, np.int64)[zone, truck] if document.start else None
    if start is not None and (broken := broken_rules(problem, start)):
        raise InputError(f"start: {rule}" for rule in broken)
    return Instance(problem, start)
