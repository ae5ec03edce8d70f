"""Random problems, and answers computed the slow and obvious way."""

import itertools

import numpy as np
from hypothesis import strategies as st

from owbp.solver import Problem


def random_problem(
    seed, *, trucks=4, zones=2, slots=4, most_sets=None, goal="range", loading=False
):
    """Has empty zones and trucks, pins, split order sets, awkward decimals and tight docks.

    With `loading`, half of them also have docks that are taken, and trucks that need none.
    """
    random = np.random.default_rng(seed)
    trucks, zones, slots = (random.integers(1, most + 1) for most in (trucks, zones, slots))
    deadline = random.integers(slots, size=trucks)
    release = np.maximum(deadline - random.integers(4, size=trucks), 0)
    copies = random.choice([0, 1, 2], (zones, trucks), p=[0.2, 0.72, 0.08])
    cells = random.permutation(np.repeat(np.arange(copies.size), copies.ravel()))[:most_sets]
    zone, truck = np.divmod(cells, trucks)
    rates = random.choice([1, 0.5, 0.1, 60 / 77, np.pi], zones)
    work = random.integers(1, random.choice([4, 30]), len(zone)) * rates[zone]
    if random.random() < 0.2:
        work = work + random.random(len(zone))
    fixed = random.integers(12, size=(zones, slots)) * (random.random((zones, slots)) < 0.25)
    parts = (
        zone,
        truck,
        work,
        release[truck],
        deadline[truck],
        deadline,
        fixed * random.choice([1, 0.37]),
    )
    problem = Problem(*parts, docks=trucks, goal=goal)
    pinned = np.flatnonzero(random.random(len(zone)) < 0.1)
    problem = problem.pin(
        {i: random.integers(release[truck[i]], deadline[truck[i]] + 1) for i in pinned}
    )
    spare = random.choice([0, 0, 1, 2, trucks])
    if loading and random.random() < 0.5:
        taken = random.integers(slots, size=random.integers(slots + 1))
        dockless = np.flatnonzero(random.random(trucks) < 0.25)
        problem = Problem(**{**vars(problem), "taken": taken, "dockless": dockless})
    docks = max(docked(problem, problem.latest)) + spare
    return Problem(**{**vars(problem), "docks": int(docks)})


seeds = st.integers(0, 2**32)
goals = st.sampled_from(["range", "peak"])
tiny = st.builds(
    lambda s, g: random_problem(s, trucks=5, most_sets=7, goal=g, loading=True), seeds, goals
)
medium = st.builds(
    lambda s, g, zones: random_problem(s, trucks=25, zones=zones, slots=10, goal=g, loading=True),
    seeds,
    goals,
    st.sampled_from([1, 3, 3, 40]),
)


def loads(problem, slot):
    table = problem.fixed_load.tolist()
    for zone, t, work in zip(problem.zone, slot, problem.work, strict=True):
        table[zone][t] += work
    return table


def value(problem, slot):
    return sum(max(row) - min(row) * (problem.goal == "range") for row in loads(problem, slot))


def docked(problem, slot):
    pairs = list(zip(problem.truck.tolist(), slot, strict=True))
    pairs = [(truck, at) for truck, at in pairs if truck not in problem.dockless]
    return [
        len({truck for truck, at in pairs if at <= t <= problem.deadline[truck]})
        + problem.taken.tolist().count(t)
        for t in range(problem.slots)
    ]


def is_valid(problem, slot):
    inside = all(problem.earliest <= slot) and all(slot <= problem.latest)
    return inside and max(docked(problem, slot)) <= problem.docks


def every_plan(problem):
    windows = map(range, problem.earliest, problem.latest + 1)
    return (slot for slot in itertools.product(*windows) if is_valid(problem, slot))


def brute_force(problem):
    return min(value(problem, slot) for slot in every_plan(problem))


def assert_consistent(problem, facts, state):
    """Everything a kernel keeps up to date equals what a full pass gives."""
    assert is_valid(problem, state.slot)
    np.testing.assert_allclose(state.load, loads(problem, state.slot), atol=1e-8)
    for (zone, t), start in np.ndenumerate(facts.cell_start):
        members = state.members[start : start + state.size[zone, t]]
        assert sorted(members) == list(np.flatnonzero((problem.zone == zone) & (state.slot == t)))
