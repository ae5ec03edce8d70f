"""What every page stands on: routing, access, the tab's session, the database and safe text."""

__all__ = [
    "access",
    "downloads",
    "draft",
    "guards",
    "job",
    "kept_work",
    "login_redirect",
    "navigation",
    "server",
    "session",
    "show",
    "stored",
]
