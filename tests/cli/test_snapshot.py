"""ospf-lsdb --json, and snapshots as sources."""
import gzip
import json

import pytest

from kit import SAMPLES, run, run_json
from kit.specimens import SPECIMENS
from kit.store import answers, ingest, snapshot
from kit.wire import lsa, packet, update, write_capture

AREAS, CHANGES = SAMPLES / "areas.pcapng", SAMPLES / "changes.pcapng"


@pytest.fixture
def saved(tmp_path):
    return tmp_path / "saved.json"


@pytest.fixture(scope="module")
def text():
    return run("ospf-lsdb", "--json", AREAS).stdout


def load(document, *words, **options):
    return run_json("ospf-lsdb", "-", *words, stdin=json.dumps(document).encode(), **options)


@pytest.mark.parametrize(
    "words", [[AREAS], [CHANGES], ["--at", "+12", CHANGES], [SAMPLES / "areas-frr.txt"]], ids=str
)
def test_a_snapshot_loads_with_the_same_database_and_tables(tmp_path, saved, words):
    assert answers(snapshot(saved, *words)) == answers(*words)
    ingest(tmp_path / "net.db", saved)
    assert answers(tmp_path / "net.db") == answers(*words)


def test_every_kind_of_lsa_comes_back_byte_for_byte(tmp_path, saved):
    for specimen in SPECIMENS.values():
        capture = write_capture(tmp_path / "in.pcap", specimen.packet())
        assert run_json("ospf-lsdb", snapshot(saved, capture)) == json.loads(saved.read_text())


def test_what_was_named_and_never_seen_is_still_missing(tmp_path, saved):
    router, summary = lsa(1, 0x01010101, "0" * 8), lsa(3, 0x0A000000, "ff000000 0000000a")
    capture = write_capture(tmp_path / "in.pcap", update(2, router), packet(2, 5, summary[:20]))
    database, tables = answers(snapshot(saved, capture))
    assert [lack["id"] for lack in database["lacking"]] == ["10.0.0.0"]
    assert not tables["tables"][0]["complete"]
    assert (database, tables) == answers(capture)


def test_gaps_come_back(text):
    document = json.loads(text)
    gaps = [
        {"from": "2026-01-05T10:00:00Z", "to": "2026-01-05T10:01:00Z", "cause": "not-running"},
        {"from": "2026-01-05T11:00:00Z", "to": None, "cause": "no-adjacency"},
    ]
    document["areas"][1].update(gaps=gaps, synchronised=False)
    area = load(document)["areas"][1]
    assert (area["gaps"], area["missing"][0]["code"]) == (gaps, "coverage-gap")
    listing = run("ospf-lsdb", "-", stdin=json.dumps(document).encode()).stdout
    assert "Gap of 1 min" in listing and "Gap since 2026-01-05T11:00:00Z" in listing


def test_names_come_along_unless_others_are_given(tmp_path, saved):
    names = tmp_path / "names"
    names.write_text("10.255.0.4 core4\n")
    snapshot(saved, "--names", names, AREAS)
    assert "core4" in run("ospf-spf", "--root", "core4", saved).stdout
    names.write_text("10.255.0.4 renamed\n")
    assert "renamed" in run("ospf-lsdb", "--names", names, saved).stdout


def test_an_edited_cost_changes_the_routes(text):
    document = json.loads(text)
    [rt1] = [each for each in document["lsas"] if (each["type"], each["id"]) == (1, "10.255.0.1")]
    for link in rt1["body"]["links"]:
        link["metric"] = 50
    found = run_json("ospf-spf", "--root", "10.255.0.1", "-", stdin=json.dumps(document).encode())
    assert {route["prefix"]: route["cost"] for route in found["tables"][0]["routes"]}[
        "10.0.3.0/24"
    ] == 50


FORMS = {
    "sorted": lambda text: json.dumps(json.loads(text), sort_keys=True, indent=4).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "later-member": lambda text: text.replace('"lsas"', f'"new":{[0.5] * 9000},"lsas"').encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_snapshot_may_pass_through_other_tools(text, form):
    assert run_json("ospf-lsdb", "-", stdin=FORMS[form](text)) == json.loads(text)


@pytest.mark.parametrize(
    "old, new, complaint",
    [
        ('"schema":1', '"schema":2', "a newer ospfkit is needed"),
        ('"format":"ospfkit-snapshot",', "", "is not an ospfkit snapshot"),
        ('"metric":8', '"metric":80000', ".lsas[0].body.links[0].metric must be a number"),
        ('"v2"', '"v4"', ".areas[0].instance must be"),
        ('"seen":"2', '"seen":"x', ".lsas[0].seen must be an RFC 3339 time"),
        ('"area":"0.0.0.0","link"', '"link"', ".lsas[0].area is missing"),
        ('"lacking":[]}', '"lacking":[', "the file is cut off"),
        ('"lacking":[]}', '"lacking":[]}{}', "more follows the end"),
        ('"partial":false', '"partial":no', "line 6: invalid token"),
    ],
)
def test_a_fault_is_named_with_its_place(text, old, new, complaint):
    assert old in text
    assert (
        complaint
        in run("ospf-lsdb", "-", stdin=text.replace(old, new, 1).encode(), status=2).stderr
    )


@pytest.mark.parametrize("words", [["ospf-spf"], ["ospf-pcap", "--packets"]], ids=str)
def test_other_json_is_not_taken_for_a_snapshot(words):
    other = run(*words, "--json", AREAS).stdout.encode()
    assert "is not an ospfkit snapshot" in run("ospf-lsdb", "-", stdin=other, status=2).stderr


def test_a_snapshot_says_nothing_of_earlier_times(saved):
    at = run_json("ospf-lsdb", "--at", "+30", CHANGES)["at"]
    said = run("ospf-lsdb", "--at", at, snapshot(saved, CHANGES), status=2).stderr
    assert "before the source begins" in said


def test_a_filtered_snapshot_does_not_pass_for_a_whole_one(saved):
    done = run("ospf-spf", "--root", "all", "--json", snapshot(saved, "--type", "router", AREAS))
    assert "passed a filter" in done.stderr
    assert not any(table["complete"] for table in json.loads(done.stdout)["tables"])
