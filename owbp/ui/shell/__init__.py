"""What every page stands on: routing, access, the tab's session, the database and safe text."""

__all__ = [
    "access",
    "downloads",
    "draft",
    "guards",
    "job",
    "login_redirect",
    "navigation",
    "open_day",
    "owner",
    "server",
    "session",
    "show",
    "stored",
]
