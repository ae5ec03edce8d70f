from tests.ui.user import dashboard

__all__ = ["dashboard"]
