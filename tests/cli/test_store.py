"""ospf-pcap --db, and stores as sources. tests/unit/test_store.c has the fine points of merging."""
import contextlib
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import time

import pytest

from kit import BIN, SAMPLES, run, run_json
from kit.store import answers, ingest, log, query
from kit.wire import hello, lsa, update, write_capture

AREAS, CHANGES = SAMPLES / "areas.pcapng", SAMPLES / "changes.pcapng"


@pytest.fixture
def store(tmp_path):
    return tmp_path / "net.db"


def summaries(path, count):
    """A capture with a new LSA every second."""
    lsas = (lsa(3, 0x0A000000 + (i << 8), "ffffff00 0000000a") for i in range(count))
    return write_capture(path, *(update(2, each) for each in lsas))


def count_lsas(source):
    return len(run_json("ospf-lsdb", source)["lsas"])


@contextlib.contextmanager
def live_ingestion(store, data):
    """Has been given `data` through a pipe that stays open, and has committed it."""
    command = [BIN / "ospf-pcap", "--db", store, "-"]
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        try:
            process.stdin.write(data)
            process.stdin.flush()
            deadline = time.monotonic() + 60
            while subprocess.run([BIN / "ospf-lsdb", store], capture_output=True).returncode:
                assert time.monotonic() < deadline
                time.sleep(0.1)
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize(
    "source", [AREAS, CHANGES, SAMPLES / "areas-frr.txt"], ids=lambda p: p.name
)
def test_a_store_answers_as_its_source_does(store, source):
    ingest(store, source)
    assert answers(store) == answers(source)
    assert log(store) == log(source)


@pytest.mark.parametrize("at", ["+5.05", "+10", "+45", "+70", "+3650"])
def test_so_it_does_at_any_moment(store, at):
    ingest(store, CHANGES)
    assert run_json("ospf-lsdb", "--at", at, store) == run_json("ospf-lsdb", "--at", at, CHANGES)


def test_the_same_input_twice_adds_nothing(store):
    first = ingest(store, CHANGES)
    rows = query(store, "SELECT * FROM observation")
    assert query(store, "SELECT count(*) FROM history") == [(first["added"],)]
    assert ingest(store, CHANGES)["added"] == ingest(store, store)["added"] == 0
    assert query(store, "SELECT * FROM observation") == rows


def test_stores_merge_as_their_sources_do(tmp_path, store):
    ingest(tmp_path / "v2.db", "--instance", "v2", CHANGES)
    ingest(tmp_path / "early.db", "--at", "+50", CHANGES)
    ingest(tmp_path / "v3.db", "--instance", "v3", CHANGES)
    ingest(store, tmp_path / "v3.db", tmp_path / "early.db")
    ingest(store, tmp_path / "v2.db")
    assert answers(store) == answers(CHANGES)


def test_the_views_show_rfc_2328_figure_6(store):
    ingest(store, AREAS)
    borders = query(store, "SELECT router FROM routers WHERE abr AND area = '0.0.0.0'")
    assert {router for router, in borders} == {f"10.255.0.{n}" for n in (3, 4, 7, 10, 11)}
    links = "SELECT neighbor, cost FROM links WHERE router = '10.255.0.6'"
    assert set(query(store, links)) == {("10.255.0.3", 6), ("10.255.0.5", 6), ("10.255.0.10", 7)}
    members = query(store, "SELECT router FROM networks WHERE network = '10.0.3.0/24'")
    assert {router for router, in members} == {f"10.255.0.{n}" for n in (1, 2, 3, 4)}
    n12 = "SELECT router, cost, metric_type FROM prefixes WHERE prefix = '172.16.12.0/24'"
    assert set(query(store, n12)) == {("10.255.0.5", 8, 1), ("10.255.0.7", 2, 1)}


def test_the_views_show_one_topology_alike_in_both_versions(store):
    ingest(store, CHANGES)
    v2, v3 = (
        query(
            store,
            "SELECT router, kind, cost, neighbor IS NULL, network IS NULL FROM links"
            f" WHERE instance = '{instance}' ORDER BY 1, 2, 3",
        )
        for instance in ("v2", "v3")
    )
    assert v2 == v3 and ("10.255.0.1", "transit", 30, False, False) in v2


def test_the_views_need_only_the_sqlite3_shell(store):
    ingest(store, CHANGES)
    for (view,) in query(store, "SELECT name FROM sqlite_schema WHERE type = 'view'"):
        shown = subprocess.check_output(["sqlite3", "-readonly", store, f"SELECT * FROM {view}"])
        assert shown.isascii() and bool(shown) == (view != "gaps")


def test_a_host_name_stays_text_in_the_views(tmp_path, store):
    name = lsa(10, 4 << 24, "0007 0004" + b"a\x1b[b".hex())
    ingest(store, write_capture(tmp_path / "in.pcap", update(2, lsa(1, 0x01010101, "0" * 8), name)))
    assert query(store, "SELECT name FROM routers") == [(r"a\x1b[b",)]


def test_a_live_source_can_be_read_meanwhile_and_kill_9_loses_no_commit(tmp_path, store):
    capture = summaries(tmp_path / "in.pcap", 20)
    with live_ingestion(store, capture.read_bytes()):
        assert count_lsas(store) == 20
    assert (tmp_path / "net.db-wal").stat().st_size > 0
    assert count_lsas(store) == 20
    assert ingest(store, summaries(capture, 30))["added"] == 10
    assert query(store, "PRAGMA integrity_check") == [("ok",)]


def test_ctrl_c_stores_what_was_read(tmp_path, store):
    with live_ingestion(store, summaries(tmp_path / "in.pcap", 20).read_bytes()) as process:
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
        assert b"added 20 LSA instances" in process.stdout.read()
    assert sorted(os.listdir(tmp_path)) == ["in.pcap", "net.db"]


def test_a_full_disk_leaves_what_was_committed(tmp_path, store):
    ingest(store, summaries(tmp_path / "in.pcap", 20))
    room = store.stat().st_size

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    more = summaries(tmp_path / "more.pcap", 2000)
    said = run("ospf-pcap", "--db", store, more, status=2, preexec_fn=limit).stderr
    assert "What was committed is safe" in said
    assert count_lsas(store) == 20
    assert ingest(store, more)["added"] == 1980


def test_writers_that_start_at_once_take_turns(store):
    commands = [
        [BIN / "ospf-pcap", "--db", store, "--instance", instance, CHANGES]
        for instance in ("v2", "v3") * 2
    ]
    writers = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    assert [writer.wait(120) for writer in writers] == [0] * 4
    assert answers(store) == answers(CHANGES)


def test_reading_writes_nothing_and_so_works_in_a_read_only_folder(tmp_path, store):
    ingest(store, AREAS)
    before = store.read_bytes(), tmp_path.stat().st_mtime_ns
    store.chmod(0o444)
    tmp_path.chmod(0o555)
    assert answers(store) == answers(AREAS) and log(store)
    assert (store.read_bytes(), tmp_path.stat().st_mtime_ns) == before
    tmp_path.chmod(0o755)


@pytest.mark.parametrize("name", [":memory:", "file:x?mode=memory", "a b%41#é.db"])
def test_a_name_is_only_a_name(tmp_path, name):
    ingest(name, AREAS, cwd=tmp_path)
    assert os.listdir(tmp_path) == [name]
    assert run_json("ospf-lsdb", name, cwd=tmp_path)["lsas"]


def foreign_database(path):
    """Left in the middle of its work, so that merely opening it with SQLite would change it."""
    with contextlib.closing(sqlite3.connect(path.with_name("theirs"))) as db:
        db.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        shutil.copy(path.with_name("theirs"), path)
        shutil.copy(path.with_name("theirs-wal"), f"{path}-wal")


def newer_store(path):
    ingest(path, AREAS)
    query(path, "PRAGMA user_version = 2")


REFUSALS = {
    "foreign": (foreign_database, "another program's SQLite file"),
    "newer": (newer_store, "newer format"),
    "capture": (lambda path: shutil.copy(AREAS, path), "is not an ospfkit store"),
    "folder": (lambda path: path.mkdir(), "not an ordinary file"),
}


@pytest.mark.parametrize("kind", REFUSALS)
def test_any_other_file_is_refused_and_left_untouched(tmp_path, store, kind):
    make, words = REFUSALS[kind]
    make(store)

    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.iterdir()}

    before = files()
    assert words in run("ospf-pcap", "--db", store, CHANGES, status=2).stderr
    if kind in ("foreign", "newer"):
        assert words in run("ospf-lsdb", store, status=2).stderr
    assert files() == before


def test_a_capture_without_lsas_leaves_the_store_as_it_was(tmp_path, store):
    ingest(store, AREAS)
    run("ospf-pcap", "--db", store, write_capture(tmp_path / "in.pcap", hello(2)), status=2)
    assert query(store, "SELECT began > '2026' FROM recording") == [(1,)]


@pytest.mark.parametrize(
    "damage",
    [
        "bytes = substr(bytes, 1, 24)",
        "bytes = zeroblob(28)",
        "kind = 99",
        "late = -1",
        "vantage = 0",
    ],
)
def test_a_damaged_row_is_reported_and_left_out(tmp_path, store, damage):
    ingest(store, summaries(tmp_path / "in.pcap", 3))
    query(store, f"UPDATE observation SET {damage} WHERE lsa = 2")
    done = run("ospf-lsdb", store)
    assert "1 damaged row" in done.stderr and done.stdout.startswith("2 LSAs")


def test_a_store_that_is_cut_off_is_called_damaged(store):
    ingest(store, AREAS)
    os.truncate(store, store.stat().st_size // 2)
    assert "is damaged" in run("ospf-lsdb", store, status=2).stderr


def test_a_store_cannot_run_sql_of_its_own(store):
    ingest(store, AREAS)
    query(store, "DROP TABLE lsa_key")
    endless = "WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT id FROM n"
    query(store, f"CREATE VIEW lsa_key AS {endless}")
    assert "is damaged" in run("ospf-lsdb", store, status=2, timeout=60).stderr
