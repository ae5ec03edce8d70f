"""The counterparts of the paper's Tables 5 and 6 and Figures 8 to 10."""

from itertools import combinations
from pathlib import Path

import pandas as pd
from plotly.subplots import make_subplots
from scipy.stats import f as f_distribution

from benchmarks.instances import FACTORS
from benchmarks.markdown import markdown
from benchmarks.runs import KEY
from owbp.reports.charts.style import styled
from owbp.reports.colours import ACCENT, ALERT, BEFORE

METHODS = {
    "ils": ("Default search", ACCENT),
    "paper": ("Paper's ILS", ALERT),
    "highs": ("HiGHS", BEFORE),
}
FIGURES = {
    "gap": "Figure 8: gap to proved optima (%)",
    "seconds": "Figure 9: seconds",
    "range": "Figure 10: range (minutes)",
}


def mip_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Table 5. As in the paper, the gaps are those of unproved instances that have a plan."""
    runs = runs.assign(
        open=~(runs.bound >= runs.range - 1e-5), gap=100 * (1 - runs.bound / runs.range)
    )
    groups = {f"{f} {level}": each for f in FACTORS for level, each in runs.groupby(f)}
    return pd.DataFrame(
        {
            "Level": name,
            "Not proved": f"{each.open.sum()} of {len(each)}",
            **{
                f"{how.title()} gap (%)": each.gap[each.open].agg(how)
                for how in ("mean", "min", "max")
            },
        }
        for name, each in (groups | {"all": runs}).items()
    )


def anova(runs: pd.DataFrame) -> pd.DataFrame:
    """Table 6: main effects and two-way interactions of a balanced design."""
    deviation = runs.range - runs.range.mean()

    def between(*factors: str) -> float:
        return (deviation.groupby([runs[f] for f in factors]).transform("mean") ** 2).sum()

    effects = {factor: (between(factor), 2) for factor in FACTORS}
    for a, b in combinations(FACTORS, 2):
        effects[f"{a} × {b}"] = between(a, b) - between(a) - between(b), 4
    table = pd.DataFrame(effects, index=["SS", "df"]).T
    rest, rest_df = (deviation**2).sum() - table.SS.sum(), len(runs) - 1 - table.df.sum()
    table["F"] = table.SS / table.df / (rest / rest_df)
    table["p"] = [f"{p:.3f}" for p in f_distribution.sf(table.F, table.df, rest_df)]
    table.loc["residual"] = rest, rest_df, float("nan"), "–"
    table.insert(2, "MS", table.SS / table.df)
    return table.astype({"df": int}).reset_index(names="Effect")


def level_means(runs: pd.DataFrame) -> pd.DataFrame:
    """Per method, factor and level. A gap counts where any method has proved the optimum."""
    best, bound = (
        runs.groupby(KEY)[c].transform(how) for c, how in (("range", "min"), ("bound", "max"))
    )
    runs = runs.assign(
        gap=(100 * (runs.range / best - 1)).where((bound >= best - 1e-5) & (runs.replication == 0))
    )
    means = {factor: runs.groupby(["method", factor])[list(FIGURES)].mean() for factor in FACTORS}
    return pd.concat(means, names=["factor", "method", "level"]).reset_index()


def write_report(runs: pd.DataFrame, folder: Path) -> None:
    means = level_means(runs)
    shown = {"gap": ("ils", "paper"), "seconds": tuple(METHODS), "range": ("ils",)}
    figure = make_subplots(
        3, len(FACTORS), shared_yaxes=True, column_titles=list(FACTORS), vertical_spacing=0.07
    )
    for row, (measure, title) in enumerate(FIGURES.items(), 1):
        for column, factor in enumerate(FACTORS, 1):
            for method in shown[measure]:
                points = means[(means.factor == factor) & (means.method == method)]
                name, colour = METHODS[method]
                figure.add_scatter(
                    x=points.level.astype(str), y=points[measure], name=name, line_color=colour,
                    showlegend=(row, column) == (2, 1), row=row, col=column,
                )  # fmt: skip
        figure.update_yaxes(title=title, rangemode="tozero", row=row, col=1)
    styled(figure, 860, FIGURES["gap"]).update_layout(legend={"y": 0, "yref": "container"})
    figure.update_xaxes(type="category").write_html(folder / "figures.html")

    wide = means.pivot(index=["factor", "level"], columns="method", values=list(FIGURES))
    figures = pd.DataFrame(
        {f"{m}, {METHODS[how][0]}": wide[m, how] for m in shown for how in shown[m]}
    )
    sections = {
        "Table 5: the model in HiGHS": mip_table(runs[runs.method == "highs"]),
        "Table 6: ANOVA on the range": anova(runs[runs.method == "ils"]),
        "Figures 8 to 10": figures.loc[list(FACTORS)].reset_index(),
    }
    report = "\n".join(f"## {title}\n\n{markdown(table)}\n" for title, table in sections.items())
    (folder / "tables.md").write_text(report, "utf-8")
