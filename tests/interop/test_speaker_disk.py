"""Neither the disk nor a reader of its output can cost the speaker its adjacency."""
import fcntl
import os
import sqlite3
import time
from contextlib import closing, contextmanager

import pytest

from kit import SAMPLES, run
from kit.bird import Bird
from kit.lab import shell, wait_for
from kit.speaker import METRICS_PORT, Speaker

ADDED = 'lsa_changes_total{change="added"}'
FLUSHED = 'lsa_changes_total{change="flushed"}'


def prefixes(first, count):
    return [f"172.{16 + (n >> 8)}.{n & 255}.0/24" for n in range(first, first + count)]


@pytest.fixture
def pair(lab):
    """A router, and a speaker that is yet to start."""
    link = lab.link("point-to-point", instances=("v2",))
    return Bird(lab, 1, link, externals=prefixes(0, 10)).start(), Speaker(lab, link)


def wait_for_metric(speaker, series, least):
    wait_for(lambda: speaker.metrics()[series] >= least, f"{series} to reach {least}")


def outlast_the_dead_interval(speaker):
    hellos = 'packets_received_total{interface="e1",type="hello"}'
    wait_for_metric(speaker, hellos, speaker.metrics()[hellos] + speaker.links[0].dead + 1)


def assert_adjacency_never_fell(speaker, router):
    speaker.wait_for_full(router)
    assert speaker.metrics()['adjacencies_lost_total{interface="e1"}'] == 0


@contextmanager
def locked(speaker):
    with closing(sqlite3.connect(speaker.db, timeout=60, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def full(speaker):
    ballast = speaker.db.with_name("ballast")
    with pytest.raises(OSError, match="No space"):
        ballast.write_bytes(bytes(32 << 20))
    yield
    ballast.unlink()


def give_small_disk(lab, speaker):
    disk = speaker.folder / "disk"
    disk.mkdir()
    shell("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk)
    lab.cleanup.callback(shell, "umount", "--lazy", disk)
    speaker.db = disk / "net.db"


@pytest.mark.parametrize("trouble", [locked, full])
def test_drops_history_only_past_its_queue_and_then_catches_up(lab, pair, trouble):
    router, speaker = pair
    give_small_disk(lab, speaker)
    speaker.start("--queue-size", "16K", "--metrics", METRICS_PORT)
    speaker.wait_to_match(router)

    with trouble(speaker):
        router.announce(*prefixes(10, 5))
        speaker.process.wait_to_say("writing is tried every second")
        assert speaker.metrics()["store_writable"] == 0
    speaker.process.wait_to_say("is being written again")
    speaker.wait_to_match(router)
    assert speaker.gaps() == []

    with trouble(speaker):
        router.announce(*prefixes(15, 2000))
        speaker.process.wait_to_say("history is being dropped")
        router.withdraw(*prefixes(0, 5))
        wait_for_metric(speaker, FLUSHED, 5)
        outlast_the_dead_interval(speaker)
        metrics = speaker.metrics()
        assert metrics["store_queue_bytes"] < 17 << 10 and metrics["store_dropped_total"] > 0
    speaker.wait_to_match(router)
    assert set(speaker.gaps()) == {("history-dropped", True)}
    assert_adjacency_never_fell(speaker, router)

    with trouble(speaker):
        router.announce(*prefixes(3000, 2000))
        wait_for_metric(speaker, ADDED, 4015)
        assert speaker.process.stop() == 2
    assert "error: the latest changes are not recorded" in speaker.process.text()
    assert speaker.query("PRAGMA integrity_check") == [("ok",)]


def test_output_that_nobody_reads_holds_nothing_up(pair):
    router, speaker = pair
    reading, writing = os.pipe()
    os.write(writing, bytes(fcntl.fcntl(writing, fcntl.F_GETPIPE_SZ)))
    speaker.launch("-i", "e1", "--metrics", METRICS_PORT, stdout=writing, stderr=writing)
    os.close(writing)
    with open(reading):
        speaker.wait_for_full(router)
        router.announce(*prefixes(10, 5))
        outlast_the_dead_interval(speaker)
        speaker.wait_to_match(router)
        assert_adjacency_never_fell(speaker, router)
        speaker.stop()


def test_events_are_skipped_past_the_queue_until_their_reader_is_back(pair):
    router, speaker = pair
    reading, writing = os.pipe()
    os.write(writing, bytes(fcntl.fcntl(writing, fcntl.F_GETPIPE_SZ)))
    speaker.start("--json", "--queue-size", "1K", "--metrics", METRICS_PORT, stdout=writing)
    os.close(writing)
    with open(reading, "rb") as output:
        speaker.wait_to_match(router)
        router.announce(*prefixes(10, 100))
        wait_for_metric(speaker, 'events_total{kind="prefix-added"}', 1)
        router.withdraw(*prefixes(0, 5))
        speaker.process.wait_to_say("events are being skipped")
        assert b"synchronised" in output.readline()
        speaker.process.wait_to_say("printing goes on")
        speaker.wait_to_match(router)
        speaker.stop()


def test_goes_on_recording_when_its_output_is_closed(pair):
    router, speaker = pair
    reading, writing = os.pipe()
    os.close(reading)
    speaker.start(stdout=writing)
    os.close(writing)
    speaker.process.wait_to_say("cannot print events: Broken pipe")
    router.withdraw(*prefixes(0, 5))
    speaker.wait_to_match(router)
    speaker.stop()


def test_retention_drops_old_history_and_keeps_the_database(pair):
    router, speaker = pair
    speaker.config.write_text("interface = e1\n")
    speaker.start()
    speaker.wait_to_match(router)
    history = "SELECT * FROM history WHERE type = 'router'"
    wait_for(lambda: len(speaker.query(history)) > 1, "the router-LSA to tell of the adjacency")
    speaker.reload("interface = e1\nretention = 2s\n")
    wait_for(lambda: len(speaker.query(history)) == 1, "its first instance to be dropped")
    speaker.wait_to_match(router)
    speaker.stop()


def test_refuses_a_store_that_it_cannot_continue(lab, tmp_path):
    speaker = Speaker(lab, lab.link())
    speaker.db.write_text("notes\n")
    assert speaker.launch("-i", "e1").wait() == 2
    assert f"error: {speaker.db}" in speaker.process.text()
    assert speaker.db.read_text() == "notes\n"

    speaker.db.unlink()
    first = speaker.start().process
    assert speaker.launch("-i", "e1").wait() == 2
    assert "error: another ospf-speaker is recording" in speaker.process.text()
    assert first.stop() == 0

    late = tmp_path / "late.pcapng"
    shell("editcap", "-t", int(time.time()), SAMPLES / "areas.pcapng", late)
    run("ospf-pcap", "--db", speaker.db, late)
    assert speaker.launch("-i", "e1").wait() == 2
    assert "but this host's clock says" in speaker.process.text()
