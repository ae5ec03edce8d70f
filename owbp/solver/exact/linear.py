"""A mixed-integer program as lists of columns and rows, for any solver."""

from collections.abc import Callable, Mapping

from owbp.solver.problem import Floats


class Linear:
    """Minimise `cost` times the columns."""

    def __init__(self) -> None:
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.cost: list[float] = []
        self.whole: list[bool] = []
        self.rows: list[tuple[float, float, Mapping[int, float]]] = []

    def column(self, lower: float, upper: float, *, cost: float = 0, whole: bool = True) -> int:
        self.lower.append(lower)
        self.upper.append(upper)
        self.cost.append(cost)
        self.whole.append(whole)
        return len(self.cost) - 1

    def minimise(
        self, interrupted: Callable[[], bool] = lambda: False, **options: float | str
    ) -> tuple[Floats | None, float]:
        from owbp.solver.exact.highs import minimise  # slow to import; clashes with OR-Tools

        return minimise(self, interrupted, **options)

    def row_prices(self) -> Floats:
        from owbp.solver.exact.highs import row_prices  # slow to import; clashes with OR-Tools

        return row_prices(self)
