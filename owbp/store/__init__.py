"""What outlives a browser tab: the `site`'s settings and scenarios, its `history`, and `plans`."""

from owbp.store import history, plans, site
from owbp.store.database import Database, StoreError, default_path

__all__ = ["Database", "StoreError", "default_path", "history", "plans", "site"]
