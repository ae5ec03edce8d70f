"""What outlives a browser tab. `site` has its settings and scenarios, `plans` what is published."""

from owbp.store import plans, site
from owbp.store.database import Database, StoreError, default_path

__all__ = ["Database", "StoreError", "default_path", "plans", "site"]
