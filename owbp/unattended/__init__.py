"""What does a new export change? Taking it in, asking if need be, and handing the plan back."""

from owbp.unattended.changing import change_day
from owbp.unattended.export_cadence import silence_warning
from owbp.unattended.inbox import Inbox, inbox_folder
from owbp.unattended.outbox import hand_back, outbox_folder
from owbp.unattended.step import BAD_ROWS
from owbp.unattended.taking import Taken, accept, answer, take, take_again
from owbp.unattended.update import Update

__all__ = [
    "BAD_ROWS",
    "Inbox",
    "Taken",
    "Update",
    "accept",
    "answer",
    "change_day",
    "hand_back",
    "inbox_folder",
    "outbox_folder",
    "silence_warning",
    "take",
    "take_again",
]
