import threading

from streamlit.testing.v1 import AppTest

from owbp.errors import InputError
from owbp.runner import Cancelled
from owbp.ui.shell.job import Background, Job


def test_a_job_that_ends_while_the_page_is_drawn_costs_no_click():
    def page():
        import streamlit as st

        from owbp.ui.shell.job import watch

        if job := st.session_state.pop("job", None):
            watch(job)
        if st.button("Keep", key="keep"):
            st.text("Kept")

    app = AppTest.from_function(page, default_timeout=60).run()
    app.session_state["job"] = job = Job(lambda _: None)
    job.outcome.result()
    assert [text.value for text in app.button("keep").click().run().text] == ["Kept"]


def test_a_result_follows_its_inputs_and_can_be_cancelled_and_asked_for_again():
    def page():
        import streamlit as st

        state = st.session_state
        st.text(state.background.result(state.work, state.inputs))

    def work(runner):
        while not may_end.wait(0.01):
            if runner.cancelled():
                raise Cancelled
        return answers.pop()

    def refuse(_):
        raise InputError("No trucks.")

    def drawn(**state):
        for name, value in state.items():
            app.session_state[name] = value
        app.run()
        background.job.outcome.exception()
        return app.run().text[-1].value

    may_end, answers = threading.Event(), ["second", "first"]
    background = Background("Again", "That failed.")
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["background"], app.session_state["work"] = background, work
    app.session_state["inputs"] = 1
    app.run().button[0].click()
    assert drawn() == "None" and app.button[0].label == "Again"
    may_end.set()
    app.button[0].click()
    assert (drawn(), drawn(), drawn(inputs=2)) == ("first", "first", "second")
    assert drawn(inputs=3, work=refuse) == "None"
    assert "No trucks." in "".join(html.proto.body for html in app.get("html"))
