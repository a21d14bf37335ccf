"""
Files that the first release wrote must open for ever, so tests/fixtures/format-1.* are never made
again. They hold samples/changes.pcapng, and an instance v2/1 with what a capture does not give.
"""
import shutil

import pytest

from kit import ROOT, SAMPLES, run, run_json
from kit.store import answers, ingest, log, query

STORE, SNAPSHOT = (ROOT / "tests" / "fixtures" / f"format-1.{kind}" for kind in ("db", "json"))
CHANGES = SAMPLES / "changes.pcapng"


@pytest.fixture
def store(tmp_path):
    return shutil.copy(STORE, tmp_path)


@pytest.mark.parametrize("instance", ["v2", "v3"])
def test_both_give_the_answers_of_their_capture(tmp_path, instance):
    (tmp_path / "names").write_text("10.255.0.4 core4\n")
    words = ["--instance", instance, "--names", tmp_path / "names"]
    assert answers(*words, STORE) == answers(*words, SNAPSHOT) == answers(*words, CHANGES)
    assert log(*words, STORE) == log(*words, CHANGES)


@pytest.mark.parametrize("source", [STORE, SNAPSHOT], ids=["store", "snapshot"])
def test_both_keep_gaps_lacks_and_partial_and_undated_lsas(source):
    found = run_json("ospf-lsdb", "--instance", "v2/1", source)
    assert [gap["cause"] for gap in found["areas"][0]["gaps"]] == ["not-running", "no-adjacency"]
    assert [lack["id"] for lack in found["lacking"]] == ["10.0.6.0"]
    assert [each["partial"] for each in found["lsas"] if not each["seen"]] == [False, True]


def test_the_snapshot_keeps_its_names():
    assert "core4" in run("ospf-lsdb", SNAPSHOT).stdout


def test_the_store_can_still_be_added_to(store):
    assert ingest(store, "--instance", "v3", CHANGES)["added"] == 0
    assert ingest(store, SAMPLES / "areas.pcapng")["added"] > 0


def test_a_new_store_has_every_column_of_the_old_views(tmp_path, store):
    columns = (
        "SELECT s.name, c.name FROM sqlite_schema s, pragma_table_info(s.name) c"
        " WHERE s.type = 'view'"
    )
    ingest(tmp_path / "new.db", CHANGES)
    assert ("links", "cost") in query(store, columns)
    assert set(query(store, columns)) <= set(query(tmp_path / "new.db", columns))
