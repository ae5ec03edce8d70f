"""The inbox and the outbox, with writers that pause, exports in parts and drives that go away."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from owbp import Settings, api, unattended
from owbp.errors import InputError
from owbp.reports.release import release_csv
from owbp.resources import start_module
from owbp.store import exports, floor, lock
from owbp.store.exports import Export, Report
from owbp.ui.shell import watcher
from owbp.unattended import inbox, outbox
from tests.unattended.site import DATE, HEADER, Site, morning, order, unix

FIRST_LIST = f"release-{DATE}-v001.csv"


def text(rows, header=HEADER):
    return "\n".join([header, *rows, ""]).encode()


class Folders(Site):
    """Its clock moves only while the inbox is watched."""

    def __init__(self, folder, **changes):
        super().__init__(**changes)
        self.folder, self.now = folder / "in", unix("05:30")
        self.folder.mkdir()
        self.restart()

    def restart(self):
        self.inbox = unattended.Inbox(self.database, self.folder)

    def write(self, name, content):
        (path := self.folder / name).write_bytes(content)
        os.utime(path, (self.now, self.now))

    def watch(self, seconds):
        """What became of the exports that were taken meanwhile."""
        found = []
        for _ in range(seconds):
            found += [taken.outcome for taken in self.inbox.look(self.now)]
            self.now += 1
        return found

    def begin(self, rows):
        """Publish a first export, and let ten minutes pass."""
        self.write("orders.csv", text(rows))
        assert self.watch(31) == ["taken"]
        self.now += 600

    @property
    def lines(self):
        return self.status.lines.sum()

    @property
    def troubles(self):
        return unattended.folder_troubles(self.database, self.now)


@pytest.fixture
def site(tmp_path):
    return Folders(tmp_path)


def test_a_pause_in_the_first_export_publishes_no_half(site):
    site.write("orders.csv", text(morning()[:25]))
    assert site.watch(20) == []
    site.write("orders.csv", text(morning()))
    assert site.watch(31) == ["taken"]
    assert (site.published.entry.version, site.lines) == (1, 30)


@pytest.mark.parametrize("restart", [False, True])
def test_a_pause_is_waited_out_if_one_line_is_missing_however_large_the_file(site, restart):
    site.begin(morning())
    if restart:
        site.restart()
    rows = [*order("SO7", "Metz", 9), *morning()]
    site.write("orders.csv", text(rows[:-1]))
    assert site.watch(20) == []
    site.write("orders.csv", text(rows))
    assert site.watch(3) == ["taken"] and site.lines == 39


def test_lines_that_stay_away_are_gone_after_half_a_minute(site):
    site.begin(morning())
    site.write("orders.csv", text(morning()[:25]))
    assert (site.watch(30), site.watch(1), site.lines) == ([], ["taken"], 25)


def test_a_new_row_that_is_cut_short_is_waited_for(site):
    site.begin(morning())
    site.write("orders.csv", text([*morning(), *order("SO7", "Metz")])[:-3])
    assert site.watch(20) == []


def test_a_file_that_never_rests_for_long_is_taken_in_the_end(site):
    found = []
    for _ in range(16):
        site.write("orders.csv", text(morning()))
        found += site.watch(20)
    assert found == ["taken"]


@pytest.mark.parametrize("open_only", [False, True])
def test_the_whole_file_replaces_its_start(open_only):
    site = Site(**{"file.open_lines_only": open_only})
    site.take("05:45", morning())
    assert site.take("06:15", morning()[:25]).outcome == "taken"
    assert site.take("06:16", morning()).outcome == "taken"
    assert site.status.lines.sum() == site.status.lines_left.sum() == 30
    assert site.published.strays == {}


def test_a_longer_file_from_before_replaces_nothing():
    site = Site(**{"file.open_lines_only": True})
    site.take("06:15", morning()[:25], written="06:15")
    assert site.take("06:16", morning(), written="06:00").outcome == "older"


SPLITS = {
    "between orders": lambda rows: [rows[:25], rows[25:]],
    "within an order": lambda rows: [rows[:22], rows[22:]],
    "the small part first": lambda rows: [rows[:5], rows[5:]],
    "three, the last empty": lambda rows: [rows[:15], rows[15:], []],
    "by zone": lambda rows: [rows[:15], [row.replace(",A,", ",B,") for row in rows[:15]]],
}


@pytest.mark.parametrize("pause", [0, 10])
@pytest.mark.parametrize("split", SPLITS)
def test_parts_are_one_export(site, split, pause):
    for number, rows in enumerate(SPLITS[split](morning()), 1):
        site.write(f"part{number}.csv", text(rows))
        assert site.watch(pause) == []
    assert site.watch(31) == ["taken"]
    assert (site.lines, site.troubles) == (30, [])
    site.restart()
    assert site.watch(31) == ["repeat"]


def test_a_late_part_joins_the_one_that_was_taken(site):
    site.write("part1.csv", text(morning()[:5]))
    assert site.watch(60) == ["taken"]
    site.write("part2.csv", text(morning()[5:]))
    assert site.watch(3) == ["taken"]
    assert (site.lines, site.published.last_export.name) == (30, "part1.csv and part2.csv")


def test_of_two_whole_exports_only_the_newer_counts(site):
    site.write("a.csv", text(morning()))
    site.now += 60
    site.write("b.csv", text([*order("SO7", "Metz", 2), *morning()]))
    assert site.watch(40) == ["taken"]
    assert (site.lines, site.published.last_export.name, site.troubles) == (32, "b.csv", [])


def test_a_restart_does_not_read_the_old_files(site, monkeypatch):
    for number in range(20):
        site.write(f"{number}.csv", text([*morning(), *order("SO7", "Metz", number)]))
        site.now += 300
    opened = []
    monkeypatch.setattr(
        inbox, "content_of", lambda path: opened.append(path.name) or path.read_bytes()
    )
    assert (site.watch(40), opened, site.lines) == (["taken"], ["19.csv"], 49)


def test_parts_stay_together_while_their_question_waits(tmp_path):
    site = Folders(tmp_path)
    header = HEADER.replace("Truck", "Lorry or van")
    site.write("part1.csv", text(morning()[:25], header))
    site.write("part2.csv", text(morning()[25:], header))
    assert site.watch(31) == ["question"]
    unattended.answer(site.database, *site.waiting, {"columns.truck": "Lorry or van"}, site.by)
    assert site.lines == 30


@pytest.mark.parametrize("name", ["a.csv", "z.csv"])
def test_a_part_that_cannot_be_read_is_named_until_the_next_export(site, name):
    site.write(name, b"PK\x03\x04 and nothing else")
    site.write("orders.csv", text(morning()))
    assert site.watch(31)[-1] == "taken"
    [said] = site.troubles
    assert said.startswith(f"Passed over in the inbox: {name}, ")
    site.now += 600
    site.write("orders.csv", text(morning(SO1="x")))
    assert (site.watch(3), site.troubles) == (["taken"], [])


def test_without_order_numbers_a_file_that_may_be_a_part_is_named(site):
    rows, header = [row.partition(",")[2] for row in morning()], HEADER.partition(",")[2]
    site.write("part1.csv", text(rows[::2][1:], header))
    site.write("part2.csv", text([*rows[1::2], rows[0]][::-1], header))
    assert site.watch(31) == ["taken"]
    assert "Passed over in the inbox: part1.csv" in site.troubles[0]


@pytest.fixture
def out(site, tmp_path, monkeypatch):
    """The outbox of a site that has just published its first version."""
    (folder := tmp_path / "out").mkdir()
    monkeypatch.setenv("OWBP_OUTBOX", str(folder))
    site.take("05:45", morning())
    return folder


def hand_back(site):
    return unattended.hand_back(site.database, site.now)


def test_two_that_find_a_list_due_deliver_it_once(site, out, monkeypatch):
    both_found_it, in_turn, written = threading.Barrier(2), lock.in_turn, []

    def together(*arguments):
        both_found_it.wait(30)
        return in_turn(*arguments)

    monkeypatch.setattr(lock, "in_turn", together)
    threads = [threading.Thread(target=lambda: written.append(hand_back(site))) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(written) == [[], [FIRST_LIST]]


def test_a_list_that_was_taken_away_is_not_written_again(site, out):
    assert hand_back(site) == [FIRST_LIST]
    (out / FIRST_LIST).unlink()
    assert hand_back(site) == []


def test_a_list_that_an_earlier_release_delivered_is_not_written_again(site, out):
    floor.mark(site.database, DATE, "handed back", str(site.published.entry.id), FIRST_LIST)
    assert (hand_back(site), site.troubles) == ([], [])


def test_a_list_that_missed_the_drive_is_said_and_written_again(site, out, tmp_path, monkeypatch):
    mounted = {"/", str(out)}
    monkeypatch.setattr(outbox.os.path, "ismount", lambda path: str(path) in mounted)
    hand_back(site)
    mounted.remove(str(out))
    out.rename(tmp_path / "drive")
    out.mkdir()
    site.take("06:00", [*morning(), *order("SO7", "Metz")])
    hand_back(site)
    assert "is not mounted" in site.troubles[0]

    mounted.add(str(out))
    out.rename(tmp_path / "under the drive")
    (tmp_path / "drive").rename(out)
    assert hand_back(site) == [f"release-{DATE}-v002.csv"]
    assert (hand_back(site), site.troubles, len(list(out.iterdir()))) == ([], [], 2)


@pytest.mark.parametrize("is_a_file", [False, True])
def test_an_outbox_that_cannot_be_written_is_said_until_it_can(site, out, monkeypatch, is_a_file):
    out.rmdir()
    if is_a_file:
        out.touch()
    with pytest.raises(InputError):
        hand_back(site)
    with monkeypatch.context() as elsewhere:
        elsewhere.delenv("OWBP_OUTBOX")
        [said] = site.troubles
    assert said.startswith("Release lists cannot be written to the outbox.") and str(out) in said
    out.unlink(missing_ok=True)
    out.mkdir()
    assert (hand_back(site), site.troubles) == ([FIRST_LIST], [])


def test_a_silent_watch_is_said(site):
    unattended.note_round(site.database.path, [], site.now)
    site.now += 120
    assert site.troubles == []
    site.now += 120
    assert "have not been looked at for 4 minutes" in site.troubles[0]
    unattended.note_round(site.database.path, [], site.now)
    assert site.troubles == []


def test_a_watch_that_hangs_is_replaced(site, monkeypatch):
    started, again = [], threading.Event()

    def hanging(_, streams):
        started.append(subprocess.Popen([sys.executable, "-c", "input()"], stdin=streams))
        if len(started) == 1:
            unattended.note_round(site.database.path, [], time.time() - watcher.HUNG_SECONDS - 1)
        else:
            again.set()
        return started[-1]

    monkeypatch.setenv("OWBP_INBOX", str(site.folder))
    monkeypatch.setattr(watcher, "start_module", hanging)
    monkeypatch.setattr(watcher, "CHECK_SECONDS", 0.01)
    monkeypatch.setattr(watcher, "RESTART_SECONDS", 0)
    with watcher.running():
        assert again.wait(30) and started[0].poll() is not None
    assert unattended.folder_troubles(site.database, time.time() + 3600) == []


LATIN = b"caf\xe9.csv".decode(errors="surrogateescape")
any_bytes_in_names = pytest.mark.skipif(sys.platform != "linux", reason="names must be Unicode")


@any_bytes_in_names
def test_names_that_are_not_utf8_can_be_shown(site):
    site.write(LATIN, text(morning()))
    site.write(f"broken {LATIN}", b"%PDF")
    assert site.watch(31) == ["taken"]
    assert site.published.last_export.name == "café.csv"
    assert "Passed over in the inbox: broken café.csv" in site.troubles[0]
    with pytest.raises(InputError, match=r"café\.csv cannot be read"):
        unattended.Inbox(site.database, site.folder / LATIN).look(site.now)


def test_such_a_name_that_is_stored_already_can_be_shown(site):
    report = Report(LATIN, lines=("📦 stays",))
    exports.note(site.database, Export("", b"", site.now), "unusable", report)
    assert site.waiting[0].report == Report("café.csv", lines=("📦 stays",))


@any_bytes_in_names
def test_the_commands_take_such_names(site, owbp, tmp_path):
    (tmp_path / "first.csv").write_bytes(text(morning()[:15]))
    (tmp_path / LATIN).write_bytes(text([*morning()[15:], "SO9,Lyon,A,,never,"]))
    flags = "--skip-bad-rows", "--source-rows", "--out", "plan.xlsx"
    assert owbp("plan", "first.csv", LATIN, *flags).status == 0
    added = owbp("history", "add", LATIN, LATIN, "--skip-bad-rows")
    assert added.status == 0 and "café.csv is a copy" in added.err


def test_the_documented_odoo_layout_has_one_local_time_per_external_id():
    guide = (Path(__file__).parents[2] / "docs" / "output-files.md").read_text("utf-8")
    layout = guide.split("### For Odoo")[1].split("```toml")[1].split("```")[0]
    settings = Settings.load(f'time_zone = "Europe/Paris"\nday_start = "06:00"\n{layout}'.encode())
    transfer = "__export__.stock_picking_12_ab34"
    rows = [f"{transfer},WH/OUT/00012,Lyon,{zone},{DATE} 07:00" for zone in "AB"]
    plan = api.plan(text(rows, "id,Reference,Route,Zone,Scheduled Date"), settings)
    assert release_csv(plan).decode().splitlines() == [
        "id,x_release",
        f"{transfer},{DATE} 06:00:00",
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_the_watch_leaves_standard_input_alone_and_ends_only_with_the_dashboard(site):
    with start_module("owbp.unattended", subprocess.PIPE) as process:
        while not unattended.silent_for(site.database.path, time.time() + 1):
            assert process.poll() is None
            time.sleep(0.1)
        assert Path(f"/proc/{process.pid}/fd/0").readlink() == Path("/dev/null")
        process.terminate()  # as systemd does to every process of a service
        process.stdin.close()
        assert process.wait(30) == 0
