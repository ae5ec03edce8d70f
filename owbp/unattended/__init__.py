"""What does a new export change? Taking it in, asking if need be, and handing the plan back."""

from owbp.unattended.attempt import BAD_ROWS
from owbp.unattended.day_changes import change_day
from owbp.unattended.export_cadence import silence_warning
from owbp.unattended.inbox import Inbox, inbox_folder
from owbp.unattended.outbox import hand_back, outbox_folder, withdraw
from owbp.unattended.take_export import ANYWAY, Taken, accept, answer, change_the_site, take
from owbp.unattended.troubles import folder_troubles, forget_watch, note_round, silent_for

__all__ = [
    "ANYWAY",
    "BAD_ROWS",
    "Inbox",
    "Taken",
    "accept",
    "answer",
    "change_day",
    "change_the_site",
    "folder_troubles",
    "forget_watch",
    "hand_back",
    "inbox_folder",
    "note_round",
    "outbox_folder",
    "silence_warning",
    "silent_for",
    "take",
    "withdraw",
]
