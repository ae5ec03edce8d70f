"""Whose work it is: the signed-in person's, or else that browser's."""

import re
import secrets

import streamlit as st
from starlette.middleware.base import BaseHTTPMiddleware, RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import Response

from owbp.ui.shell.access import Visitor

COOKIE = "owbp_browser"
COOKIE_SECONDS = 365 * 24 * 3600  # renewed on loading a page, which an open tab may not do for long


def _valid(mark: object) -> str | None:
    return mark if isinstance(mark, str) and re.fullmatch("[0-9a-f]{64}", mark) else None


def owner_of(who: Visitor) -> str | None:
    """None for those who may not plan, and for a browser that refuses the cookie."""
    if not who.may_plan:
        return None
    if who.account:
        return f"person {who.account}"
    mark = _valid(st.context.cookies.get(COOKIE))
    return mark and f"browser {mark}"


class MarkBrowser(BaseHTTPMiddleware):
    """Only pages set the cookie: their parts load side by side, and would each get another."""

    async def dispatch(self, request: Request, call_next: RequestResponseEndpoint) -> Response:
        response = await call_next(request)
        if "text/html" in request.headers.get("accept", ""):
            response.set_cookie(
                COOKIE,
                _valid(request.cookies.get(COOKIE)) or secrets.token_hex(32),
                max_age=COOKIE_SECONDS,
                secure=request.url.scheme == "https",
                httponly=True,
                samesite="lax",
            )
            response.headers["cache-control"] = "private, no-cache"  # no proxy may hand it on
        return response
