"""The dashboard: `streamlit run app.py`.

This is an `st.App` around a router, and not the router itself, because next to a pages/ folder a
deep link on a cold server would skip a script that calls `st.navigation`.
"""

import streamlit as st
from starlette.middleware import Middleware

from owbp.ui.shell import access, server
from owbp.ui.shell.login_redirect import LoginRedirect

access.stop_if_secrets_are_not_utf8()
app = st.App(
    server.ROUTER,
    lifespan=server.lifespan,
    middleware=[Middleware(LoginRedirect)],
    on_script_error=server.apologise,
)
