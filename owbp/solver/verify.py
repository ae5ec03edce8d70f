"""The last word on a plan. It shares no code with the search, on purpose."""

from collections import Counter

from owbp.solver.problem import Ints, Problem


def broken_rules(problem: Problem, slot: Ints) -> list[str]:
    """Every window and dock limit that the plan breaks."""
    if len(slot) != len(problem.work):
        return [f"it has {len(slot)} order sets where the problem has {len(problem.work)}"]
    broken, dockless = [], set(problem.dockless.tolist())
    first: dict[int, int] = {}
    columns = (slot, problem.earliest, problem.latest, problem.truck)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for order_set, (chosen, earliest, latest, truck) in enumerate(rows):
        if not earliest <= chosen <= latest:
            broken.append(f"order set {order_set} is outside its window")
        elif truck not in dockless:
            first[truck] = min(chosen, first.get(truck, chosen))
    docked = Counter(
        t for truck, start in first.items() for t in range(start, problem.deadline[truck] + 1)
    )
    docked.update(problem.taken.tolist())
    return broken + [
        f"slot {t} has {trucks} trucks at {problem.docks} docks"
        for t, trucks in sorted(docked.items())
        if trucks > problem.docks
    ]
