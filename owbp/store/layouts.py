"""What the site has seen of its exports' columns, and the news of them that nobody has noted."""

import sqlite3
from typing import Any

from owbp.intake import News, Seen
from owbp.layout import Layout
from owbp.store.database import Database
from owbp.store.documents import opened, packed
from owbp.store.exports import WAITS

Dated = list[tuple[float, News]]  # each with the Unix time of its export


def seen(database: Database) -> Seen:
    with database.reading() as connection:
        return _load(connection)[0]


def remember(database: Database, layout: Layout, unattended_at: float | None = None) -> list[News]:
    """Returns what was new. Where nobody has looked at the export, that waits to be noted."""
    with database.writing() as connection:
        before, earlier = _load(connection)
        news, after = before.news_in(layout), before.with_layout(layout)
        if unattended_at is None:
            waiting = [(at, n) for at, n in earlier if not set(n.headers) <= set(layout.headers)]
        else:
            waiting = _recent(earlier, unattended_at) + [(unattended_at, each) for each in news]
        if (after, waiting) != (before, earlier):
            _save(connection, after, waiting)
    return news


def unnoted(database: Database, now: float) -> list[News]:
    with database.reading() as connection:
        return list(dict.fromkeys(news for _, news in _recent(_load(connection)[1], now)))


def note(database: Database, news: News, value: str | None = None) -> None:
    """Take the news off the list. With a `value`, it stays for its other values, if it has any."""
    rest = news.model_copy(update={"values": tuple(v for v in news.values if v != value)})
    stays = value is not None and bool(rest.values)
    with database.writing() as connection:
        known, waiting = _load(connection)
        kept = [
            (at, rest if each == news else each) for at, each in waiting if stays or each != news
        ]
        _save(connection, known, kept)


def _recent(waiting: Dated, now: float) -> Dated:
    return [(at, news) for at, news in waiting if now < at + WAITS]


def _load(connection: sqlite3.Connection) -> tuple[Seen, Dated]:
    def build(document: dict[str, Any]) -> tuple[Seen, Dated]:
        waiting = [(at, News.model_validate(news)) for at, news in document["news"]]
        return Seen.model_validate(document["seen"]), waiting

    row = connection.execute("SELECT document FROM layouts").fetchone()
    return opened(row[0], build, "The record of the exports' columns") if row else (Seen(), [])


def _save(connection: sqlite3.Connection, known: Seen, waiting: Dated) -> None:
    news = [(at, each.model_dump()) for at, each in waiting]
    document = packed({"seen": known.model_dump(), "news": news})
    connection.execute("REPLACE INTO layouts VALUES (1, ?)", [document])
