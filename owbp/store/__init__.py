"""What outlives a browser tab: the `site`'s settings and scenarios, its `history`, `plans` and
their `publishing`, what the `floor` has ticked, and the `exports` that have come in.
"""

from owbp.store import exports, floor, history, plans, publishing, site
from owbp.store.database import Database, StoreError, default_path

__all__ = [
    "Database",
    "StoreError",
    "default_path",
    "exports",
    "floor",
    "history",
    "plans",
    "publishing",
    "site",
]
