"""ospf-lsdb's listing and its filters, on RFC 2328 Figure 6."""
from ipaddress import ip_network

import pytest

from kit import SAMPLES, lsas, run, run_json
from kit.store import answers, ingest, query, snapshot
from kit.wire import lsa, packet, update, write_capture

AREAS, CHANGES = SAMPLES / "areas.pcapng", SAMPLES / "changes.pcapng"


def selected(*words):
    lsas = run_json("ospf-lsdb", *words)["lsas"]
    return [(each["type_name"], each["id"], each["advertising_router"]) for each in lsas]


FILTERS = {
    "--type network --area 1": [("network", "10.0.3.4", "10.255.0.4")],
    "--type 1 --router 10.255.0.1 --router 10.255.0.2": [
        ("router", "10.255.0.1", "10.255.0.1"),
        ("router", "10.255.0.2", "10.255.0.2"),
    ],
    "--id 172.16.12.0": [("external", "172.16.12.0", f"10.255.0.{n}") for n in (5, 7)],
    "--prefix 10.0.1.77 --area 1": [("router", "10.255.0.1", "10.255.0.1")],
    "--prefix 172.16.14.0/23": [
        ("external", "172.16.14.0", "10.255.0.5"),
        ("external", "172.16.15.0", "10.255.0.7"),
    ],
}


@pytest.mark.parametrize("words", FILTERS)
def test_filters_narrow_the_listing_and_the_snapshot_alike(words):
    assert selected(*words.split(), AREAS) == FILTERS[words]
    lines = run("ospf-lsdb", *words.split(), AREAS).stdout.splitlines()
    assert [tuple(line.split()[:3]) for line in lines if "0x8000" in line] == FILTERS[words]


def test_a_type_s_name_finds_it_in_both_versions():
    lsas = run_json("ospf-lsdb", "--type", "external", CHANGES)["lsas"]
    assert {each["type"] for each in lsas} == {5, 0x4005}


@pytest.mark.parametrize("option", ["--type", "--id", "--prefix", "--router"])
def test_a_filter_that_makes_no_sense_is_refused(option):
    assert "'banana'" in run("ospf-lsdb", option, "banana", AREAS, status=2).stderr


def test_a_filter_that_nothing_passes_says_so():
    assert "no LSA passes" in run("ospf-lsdb", "--type", "nssa", AREAS).stderr


def test_verbose_shows_the_body():
    shown = run("ospf-lsdb", "-v", "--id", "172.16.15.0", AREAS).stdout
    assert "external-LSA 172.16.15.0 from 10.255.0.7" in shown and "metric 9" in shown


def test_an_incomplete_area_says_what_it_lacks(tmp_path):
    router, summary = lsa(1, 0x01010101, "0" * 8), lsa(3, 0x0A000000, "ff000000 0000000a")
    capture = write_capture(tmp_path / "in.pcap", update(2, router), packet(2, 5, summary[:20]))
    shown = run("ospf-lsdb", "-v", capture).stdout
    assert "is incomplete" in shown and "summary     10.0.0.0  1.1.1.1" in shown


def test_an_area_whose_lsas_have_aged_out_is_not_called_complete(tmp_path):
    router = lsas.Lsa(2, 1, 1, 1, lsas.v2_router(0, [(lsas.STUB, 1, 0x0A000000, 0xFF000000)]))
    old = lsas.write_capture(tmp_path / "old.pcap", (0, [router]), area=1)
    new = lsas.write_capture(tmp_path / "new.pcap", (4000, [router]), area=2)
    shown = run("ospf-lsdb", old, new).stdout
    assert "0.0.0.1: 0 LSAs; the database is incomplete" in shown
    assert "0.0.0.2: 1 LSA; the database is complete" in shown


def test_the_summary_of_a_long_capture_counts_what_was_sent(tmp_path):
    body = lsas.v2_external(ip_network("10.0.0.0/32"), 1, 20)
    rounds = [
        (time, [lsas.Lsa(2, 5, id, 1, body, sequence=0x80000001 + time) for id in range(3000)])
        for time in range(4)
    ]
    answer = run_json("ospf-pcap", lsas.write_capture(tmp_path / "long.pcap", *rounds))
    assert (answer["packets"], answer["lsas_read"], answer["lsas"]) == (12000, 12000, 3000)


def test_what_was_made_up_for_a_partial_lsa_is_never_shown(tmp_path):
    saved, store = snapshot(tmp_path / "saved.json", "--area", "1", AREAS), tmp_path / "net.db"
    saved.write_text(saved.read_text().replace('"partial":false', '"partial":true'))
    ingest(store, saved)
    views = ["lsas", "links", "networks", "history"]
    for shown in (
        run("ospf-lsdb", saved).stdout,
        run("ospf-lsdb", "-v", saved).stdout,
        run("ospf-lsdb", "--json", saved).stdout,
        str([query(store, f"SELECT * FROM {view}") for view in views]),
    ):
        assert "10.0.3.0/24" in shown and "10.0.3.4" not in shown and "0x8000" not in shown
    assert answers(snapshot(tmp_path / "again.json", saved)) == answers(saved)
