"""Spares Streamlit's AppTest two costs that have nothing to do with the page."""

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import local_script_runner


def wait_for_the_script(runner, timeout):
    """Streamlit looks every millisecond, and each look takes the interpreter from the script."""
    runner._script_thread.join(timeout)
    if not runner.script_stopped():
        runner.request_stop()
        raise TimeoutError(f"The page is still running after {timeout} s")


@pytest.fixture(autouse=True, scope="session")
def frugal_app_tests():
    """Each AppTest would search all installed packages for components. The pages use none."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local_script_runner, "require_widgets_deltas", wait_for_the_script)
        patch.setattr(
            BidiComponentManager, "discover_and_register_components", lambda *_, **__: None
        )
        yield
