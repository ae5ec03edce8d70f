"""An OpenID Connect provider on loopback, where anyone signs in by pressing their name.

It does not use Authlib's server classes, so that the tests run on whichever Authlib users get.
"""

import secrets
import threading
import time
from contextlib import contextmanager
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from json import dumps
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import KeySet, RSAKey

DISCOVERY = "/.well-known/openid-configuration"


class Provider(ThreadingHTTPServer):
    def __init__(self, people):
        super().__init__(("127.0.0.1", 0), Request)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.people, self.codes = people, {}
        self.key = RSAKey.generate_key(2048, auto_kid=True)

    def description(self):
        return {
            "issuer": self.url,
            "authorization_endpoint": f"{self.url}/authorize",
            "token_endpoint": f"{self.url}/token",
            "jwks_uri": f"{self.url}/keys",
            "end_session_endpoint": f"{self.url}/end",
            "id_token_signing_alg_values_supported": ["RS256"],
        }

    def tokens(self, code):
        asked, now = self.codes.pop(code), int(time.time())
        claims = {
            "iss": self.url,
            "sub": asked["sub"],
            "aud": asked["client_id"],
            "nonce": asked["nonce"],
            "iat": now,
            "exp": now + 3600,
            **self.people[asked["sub"]],
        }
        signed = jwt.encode({"alg": "RS256", "kid": self.key.kid}, claims, self.key)
        return {"id_token": signed, "access_token": "unused", "token_type": "Bearer"}


class Request(BaseHTTPRequestHandler):
    """A page's form is posted to the page's own address, which still holds the client's request."""

    def do_GET(self):
        match urlsplit(self.path).path:
            case "/authorize":
                self.buttons(self.server.people)
            case "/end":
                self.buttons(["End session"])
            case "/keys":
                self.answer(dumps(KeySet([self.server.key]).as_dict(private=False)))
            case path if path == DISCOVERY:
                self.answer(dumps(self.server.description()))
            case _:
                self.send_error(404)

    def do_POST(self):
        address = urlsplit(self.path)
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        asked = dict(parse_qsl(f"{address.query}&{form}"))
        match address.path:
            case "/authorize":
                code = secrets.token_hex()
                self.server.codes[code] = asked
                back = urlencode({"code": code, "state": asked["state"]})
                self.redirect(f"{asked['redirect_uri']}?{back}")
            case "/token":
                self.answer(dumps(self.server.tokens(asked["code"])))
            case "/end":
                self.redirect(asked["post_logout_redirect_uri"])

    def buttons(self, names):
        each = (f'<button name="sub" value="{name}">{name}</button>' for name in map(escape, names))
        self.answer(f'<form method="post">{"".join(each)}</form>', "text/html")

    def answer(self, text, kind="application/json"):
        self.send_response(200)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(text.encode())

    def redirect(self, url):
        self.send_response(303)
        self.send_header("Location", url)
        self.end_headers()


@contextmanager
def sign_in_provider(people):
    """Gives the address of its description. `people` holds the claims of each name."""
    with Provider(people) as provider:
        threading.Thread(target=provider.serve_forever, daemon=True).start()
        try:
            yield provider.url + DISCOVERY
        finally:
            provider.shutdown()
