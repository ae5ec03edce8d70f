"""Ways to show things. Streamlit reads Markdown in labels and alerts, so anything that may hold a
user's text goes through here, as escaped HTML.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from itertools import takewhile
from typing import Literal

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from pandas.api.types import is_string_dtype

from owbp.errors import InputError

Kind = Literal["info", "good", "warning", "error"]
# Where Streamlit would see an emoji, an icon, a link or an arrow even in escaped text.
_SHORTHAND = re.compile(r"(:(?=[\w+-]+[:/]|//)|[<>~](?==)|[<-](?=[>-])|@|www)")


def label(words: str) -> str:
    """A user's text, made safe to be a widget's label."""
    apart = _SHORTHAND.sub("\\1\u2060", words)
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", apart)


def notice(kind: Kind, title: str, lines: Iterable[object] = ()) -> None:
    items = "".join(f"<li>{escape(str(line))}</li>" for line in lines)
    body = (
        f"<p><strong>{escape(title)}</strong></p><ul>{items}</ul>"
        if items
        else f"<p>{escape(title)}</p>"
    )
    role = "alert" if kind == "error" else "status"
    st.html(f'<div class="notice {kind}" role="{role}">{body}</div>')


def folded(kind: Kind, title: str, lines: Sequence[object]) -> None:
    """A notice with its first line, which opens to the whole list."""
    first, *rest = (escape(str(line)) for line in lines)
    items = "".join(f"<li>{text}</li>" for text in (first, *rest))
    role, more = "alert" if kind == "error" else "status", f" And {len(rest)} more." * bool(rest)
    st.html(
        f'<details class="notice {kind}" role="{role}"><summary><span><strong>{escape(title)}'
        f"</strong> <span>{first}{more}</span></span></summary><ul>{items}</ul></details>"
    )


@contextmanager
def fold(title: str) -> Iterator[bool]:
    """An expander that tells whether it is open, so that its content can wait until then."""
    with (expander := st.expander(title, key=f"fold-{title}", on_change="rerun")):
        yield bool(expander.open)


def lead(first: str, rest: Iterable[str]) -> None:
    """The page's answer: its first part stands out."""
    parts = [f"<strong>{escape(first)}</strong>", *(f"<span>{escape(p)}</span>" for p in rest)]
    st.html(f'<p class="plain lead">{" · ".join(parts)}</p>')


def tiles(figures: Iterable[tuple[str, str]]) -> None:
    """The page's answer as large figures side by side, each with a note below it."""
    each = (f"<div><strong>{escape(a)}</strong> <span>{escape(b)}</span></div>" for a, b in figures)
    st.html(f'<div class="tiles">{" ".join(each)}</div>')


def error(title: str, problem: InputError) -> None:
    notice("error", title, problem.faults)


def text(words: str, *, muted: bool = False) -> None:
    style = "plain muted" if muted else "plain"
    st.html(f'<p class="{style}">{escape(words)}</p>')


def heading(words: str) -> None:
    st.html(f'<h2 class="plain" style="font-size:1.4rem;font-weight:600">{escape(words)}</h2>')


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, theme=None, key=key, config={"displayModeBar": False})


def table(frame: pd.DataFrame, decimals: int = 0) -> None:
    numbers = st.column_config.NumberColumn(format=f"%,.{decimals}f")
    formats = dict.fromkeys(frame.select_dtypes("floating"), numbers)
    st.dataframe(frame, hide_index=True, column_config=formats, placeholder="")


def grid(
    frame: pd.DataFrame, *, index: bool = False, decimals: int = 0, text_columns: int = 0
) -> None:
    """A small table, shown whole. Its first columns of text are aligned left."""
    texts = takewhile(is_string_dtype, (frame[column] for column in frame))
    text_columns = text_columns or index + sum(1 for _ in texts)
    cells = frame.map(
        lambda x: x if isinstance(x, str) else "–" if pd.isna(x) else f"{x:,.{decimals}f}"
    )
    html = cells.to_html(index=index, border=0, justify="inherit")
    st.html(f'<div class="grid text-{text_columns}">{html}</div>')


def figures(values: dict[str, str]) -> None:
    with st.container(horizontal=True):
        for label, value in values.items():
            st.metric(label, value, border=True, height="stretch")


def labelled(label: str, words: str) -> None:
    st.html(f'<p class="plain"><strong>{escape(label)}</strong><br>{escape(words)}</p>')
