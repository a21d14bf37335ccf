"""The topology audit raises no false alarm on real routers' databases."""
import io
import json

import networkx
import pytest
from kit import SHARED, needs_shared, run, run_json

pytestmark = needs_shared

LABS = sorted(path.parent for path in SHARED.glob("labs/*/lab.json"))

# What the labs were built with: random costs, few links, and exits in several areas.
BY_DESIGN = {"asymmetric-cost", "single-point-of-failure", "rfc1583-dependent"}


def steps_of(lab):
    return json.loads((lab / "lab.json").read_text())["steps"]


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)
def test_a_lab_shows_only_what_was_done_to_it(lab):
    dead = set()
    for step in steps_of(lab):
        if "fail_router" in (step["change"] or {}):
            dead.add(("leftover-lsas", step["change"]["fail_router"]))
        findings = run_json("ospf-spf", "--at", step["at"], lab / "capture.pcapng")["findings"]
        assert {(f["code"], f["subject"]) for f in findings if f["code"] not in BY_DESIGN} == dead


@pytest.mark.parametrize(
    "lab", [lab for lab in LABS if len(steps_of(lab)) > 1], ids=lambda lab: lab.name
)
def test_no_error_while_a_lab_starts_and_converges(lab):
    for second in range(8, 100, 7):
        run("ospf-spf", "--check", "--at", f"+{second}", lab / "capture.pcapng")


def test_a_vpn_core_and_its_customer_in_one_capture_are_not_one_broken_network():
    capture = SHARED / "captures/lantamer_ospf-sham-link-ospfonly.pcap"
    assert {f["code"] for f in run_json("ospf-spf", capture)["findings"]} <= BY_DESIGN


def test_the_audit_of_a_large_mesh_fits_two_screens():
    text = run("ospf-spf", "--check", *SHARED.glob("dumps/bird/*")).stdout
    assert "592 routers" in text and len(text.splitlines()) < 70


def test_single_points_of_failure_are_networkxs_cut_vertices_and_bridges():
    mesh = next(SHARED.glob("dumps/bird/*"))
    directed = networkx.read_graphml(io.StringIO(run("ospf-spf", "--graphml", mesh).stdout))
    graph = networkx.MultiGraph((a, b) for a, b in directed.edges() if a < b)
    bridges = {frozenset(ends) for ends in networkx.bridges(graph) if "/" not in "".join(ends)}
    expected = bridges | {frozenset([node]) for node in networkx.articulation_points(graph)}
    findings = run_json("ospf-spf", mesh)["findings"]
    cuts = [f["subject"] for f in findings if f["code"] == "single-point-of-failure"]
    assert {frozenset(subject.split(",")) for subject in cuts} == expected
