"""What outlives a restart: the `site`'s settings, the work of browser `tabs`, the `history`,
`plans` with their `next_version`, `publishing` and `deleting`, what the `floor` has ticked, and the
`exports` that have come in with their `layouts`. `backups` copy the database, under a `lock`.
"""

from owbp.store import (
    backups,
    deleting,
    exports,
    floor,
    history,
    layouts,
    lock,
    next_version,
    plans,
    publishing,
    site,
    tabs,
)
from owbp.store.database import Database, StoreError, default_path

__all__ = [
    "Database",
    "StoreError",
    "backups",
    "default_path",
    "deleting",
    "exports",
    "floor",
    "history",
    "layouts",
    "lock",
    "next_version",
    "plans",
    "publishing",
    "site",
    "tabs",
]
