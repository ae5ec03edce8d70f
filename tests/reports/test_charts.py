import itertools

import numpy as np
import pytest

from owbp.planning import balance
from owbp.reports.charts import BeforeAndAfter, workload_chart
from owbp.reports.checklist import sets_in
from tests.helpers import FOUR_TRUCKS, workday_of


def test_blocks_stack_and_a_truck_keeps_its_colour():
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00"))
    figure = workload_chart({"Before": plan.baseline(), "After": plan}, zone=0)
    before, _, after, _ = figure.data
    assert (list(before.x), list(before.base)) == ([3] * 4, [180, 120, 60, 0])
    assert (list(after.x), list(after.base)) == ([0, 1, 2, 3], [0] * 4)
    assert figure.layout.yaxis2.matches == "y"

    def colours(bars):
        return {
            text.split(",")[0]: c for text, c in zip(bars.hovertext, bars.marker.color, strict=True)
        }

    assert colours(before) == colours(after) and len(set(colours(after).values())) == 4


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("zone", [0, None])
def test_neighbours_in_a_stack_differ_and_the_stacks_add_up_to_the_work(seed, zone):
    random = np.random.default_rng(seed)
    rows = (
        f"T{truck},{name},{random.integers(1, 90)},{hour}:00"
        for truck, hour in enumerate(random.integers(10, 14, 60))
        for name in "AB"
        if random.random() < 0.6
    )
    orders = "\n".join(["Truck,Zone,Lines,Departure", *rows])
    plan = balance(workday_of(orders, split_above=20 if seed % 2 else None), effort=0.01)
    plans = plan.baseline(), plan
    figure = BeforeAndAfter(*plans, zone, "").figure
    assert figure.layout.yaxis.range == figure.layout.yaxis2.range
    colour_of = {}
    for each, bars in zip(plans, figure.data[2::4], strict=True):
        blocks = sorted(
            zip(bars.x, bars.base, bars.y, bars.marker.color, bars.hovertext, strict=True)
        )
        for lower, upper in itertools.pairwise(blocks):
            if lower[0] == upper[0]:
                assert lower[3] != upper[3] and lower[1] + lower[2] == pytest.approx(upper[1])
        assert all(colour_of.setdefault(b[4].split(",")[0], b[3]) == b[3] for b in blocks)
        work = each.work.sum(axis=0) if zone is None else each.work[zone]
        assert np.bincount(bars.x, bars.y, len(work)) == pytest.approx(work)


def test_a_checklist_has_the_most_urgent_first():
    orders = "Truck,Lines,Departure\nA,9,09:00\nB,1,07:00\nC,5,08:00"
    plan = balance(workday_of(orders)).baseline("release")
    assert list(sets_in(plan, wave=0, zone=0).truck) == ["B", "C", "A"]


def test_a_truck_keeps_its_colour_in_a_plan_that_lacks_an_earlier_one():
    orders = {"Published": FOUR_TRUCKS, "Proposed": FOUR_TRUCKS.replace("Bonn,A,60,10:00", "")}
    plans = {name: balance(workday_of(each, day_end="10:00")) for name, each in orders.items()}
    before, after = (
        dict(zip((text.split(",")[0] for text in bar.hovertext), bar.marker.color, strict=True))
        for bar in workload_chart(plans, zone=0).data
        if not bar.name
    )
    assert len(after) == 3 and after.items() < before.items()
