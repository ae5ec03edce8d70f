from owbp.planning import balance
from owbp.reports.charts import workload_chart
from owbp.reports.checklist import sets_in
from tests.helpers import FOUR_TRUCKS, workday_of


def test_blocks_stack_and_a_truck_keeps_its_colour():
    plan = balance(workday_of(FOUR_TRUCKS, day_end="10:00"))
    figure = workload_chart({"Before": plan.baseline(), "After": plan}, zone=0)
    before, _, after, _ = figure.data
    assert (list(before.x), list(before.base)) == ([3] * 4, [0, 60, 120, 180])
    assert (list(after.x), list(after.base)) == ([0, 1, 2, 3], [0] * 4)
    assert figure.layout.yaxis2.matches == "y"

    def colours(bars):
        return {
            text.split(",")[0]: c for text, c in zip(bars.hovertext, bars.marker.color, strict=True)
        }

    assert colours(before) == colours(after) and len(set(colours(after).values())) == 4


def test_a_checklist_has_the_most_urgent_first():
    orders = "Truck,Lines,Departure\nA,9,09:00\nB,1,07:00\nC,5,08:00"
    plan = balance(workday_of(orders)).baseline("release")
    assert list(sets_in(plan, wave=0, zone=0).truck) == ["B", "C", "A"]
