import time

import pytest
import streamlit as st
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from owbp.log import NAME, logging_to
from owbp.ui.shell import downloads


def test_a_file_outlasts_other_tabs_runs_but_not_for_ever(monkeypatch):
    sweep, now = MediaFileManager.remove_orphaned_files, time.monotonic()
    monkeypatch.setattr(MediaFileManager, "remove_orphaned_files", sweep)
    downloads.keep_files_until_fetched()
    files = MediaFileManager(storage := MemoryMediaFileStorage("/media"))
    url = files.execute_deferred(files.add_deferred(lambda: b"book", "text/csv", "1", "plan.csv"))

    def after_runs_at(*seconds):
        for second in seconds:
            monkeypatch.setattr(time, "monotonic", lambda second=second: now + second)
            files.remove_orphaned_files()
        return [each for each in storage._files_by_id if each in url]

    assert after_runs_at(*range(downloads.SWEEP_SECONDS))
    assert not after_runs_at(downloads.SWEEP_SECONDS + 1)


def test_a_file_that_fails_is_logged_without_its_contents(monkeypatch, tmp_path):
    def fail():
        raise ValueError("Order SO17")

    monkeypatch.setattr(st, "download_button", lambda label, make, *_, **__: make())
    with logging_to(tmp_path), pytest.raises(ValueError, match="SO17"):
        downloads.button("Excel", fail, "plan.xlsx", "text/csv")
    logged = (tmp_path / NAME).read_text()
    assert "A download failed: ValueError" in logged and "SO17" not in logged
