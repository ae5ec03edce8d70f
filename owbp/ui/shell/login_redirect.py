"""After a sign-in, Streamlit opens the first page. This leads back to the link that was opened."""

from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from starlette.middleware.base import BaseHTTPMiddleware, RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import Response

from owbp.ui.shell.navigation import PAGES, PARTS, TAB, WAVE, WORK, ZONE

COOKIE = "owbp_link"


def own_link(url: str) -> str:
    """The page that an address names, with our own parts of it. Least of all is its host kept."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    page = parts.path.rpartition("/")[2]
    query = urlencode(
        [pair for pair in parse_qsl(parts.query) if pair[0] in (TAB, WAVE, WORK, ZONE)]
    )
    return f"{page}?{query}".rstrip("?") if page.replace("-", "_") in PAGES | PARTS else ""


class LoginRedirect(BaseHTTPMiddleware):
    async def dispatch(self, request: Request, call_next: RequestResponseEndpoint) -> Response:
        response = await call_next(request)
        if request.url.path.endswith("/auth/login"):
            link = own_link(request.headers.get("referer", ""))
            response.set_cookie(COOKIE, quote(link), max_age=600, httponly=True)
        elif request.url.path.endswith("/oauth2callback") and "location" in response.headers:
            response.headers["location"] += own_link(unquote(request.cookies.get(COOKIE, "")))
            response.delete_cookie(COOKIE)
        return response
