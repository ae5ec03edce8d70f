import streamlit as st

from owbp.ui.day import columns_view, files_view, filter_view, orders_view, splits_view
from owbp.ui.shell import guards, show
from owbp.ui.shell.draft import Draft
from owbp.ui.shell.navigation import next_step
from owbp.ui.shell.session import session
from owbp.ui.widgets import saving
from owbp.words import listing

draft = session().draft
with st.spinner("Reading the orders…"):
    error = None if draft.content is None else draft.error()
orders_view.lead_on(error)

saving.title(
    "Orders",
    "Start with the day's order export: a row per order line, or line totals per truck and zone.",
    "orders",
)
orders_view.choose_file()
if draft.content is None:
    splits_view.of_the_inbox()
    guards.mention_published()
    orders_view.earlier_files(is_open=True)
    orders_view.what_you_get()
    orders_view.load_the_charts()
    st.stop()

show.heading(listing([draft.name, *dict(draft.more)]))
with st.container():
    for text in columns_view.lacking():
        show.notice("warning", text)
asks = splits_view.what_is_new()
if error:
    orders_view.explain(error)
else:
    orders_view.what_was_read(draft.workday())
    if not asks:
        next_step("plan", "Go to the plan")
    orders_view.rows_left_out(draft.workday())

if table := draft.attempt(Draft.table):
    show.text(columns_view.roles_text(draft.roles()), muted=True)
    with st.expander("Change the columns", expanded=columns_view.is_in_doubt(error)):
        columns_view.sheet_choice(table)
        columns_view.columns(table, draft.roles())
columns_view.timetable_columns()
if table and "bin" in draft.roles():
    with st.expander("Zones from the bin codes"):
        columns_view.bins()
        columns_view.preview()
if table:
    with st.expander("What is picked already"):
        columns_view.progress(table)
with st.expander("Row filter, more files and formats"):
    if table:
        splits_view.known()
        filter_view.row_filter(table)
    columns_view.file_format()
    if table:
        columns_view.day_column(table)
    columns_view.preview()
    files_view.departures()
    files_view.more_orders()
orders_view.earlier_files(is_open=bool(error))
