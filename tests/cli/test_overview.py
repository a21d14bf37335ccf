"""ospf-spf SOURCE: the topology, its findings, --check and --accept."""
import re

import pytest
from kit import ROOT, SAMPLES, run, run_json

AREAS = SAMPLES / "areas.pcapng"  # RFC 2328 Figure 6
TWINS = SAMPLES / "twins-bird.pcap.gz"


def rt(*numbers):
    return [f"10.255.0.{number}" for number in numbers]


def found(document, severity):
    return {(f["code"], f["subject"]) for f in document["findings"] if f["severity"] == severity}


@pytest.fixture(scope="module", params=[AREAS, SAMPLES / "areas-frr.txt"], ids=["capture", "dump"])
def figure6(request):
    return run_json("ospf-spf", request.param)


def test_areas_and_roles_are_those_of_the_rfc(figure6):
    def having(key, value):
        return [router["id"] for router in figure6["routers"] if value in router[key]]

    assert [area["complete"] for area in figure6["areas"]] == [True] * 4
    assert having("areas", "0.0.0.0") == rt(3, 4, 5, 6, 7, 10, 11)
    assert having("areas", "0.0.0.1") == rt(1, 2, 3, 4)
    assert having("roles", "abr") == rt(3, 4, 7, 10, 11)
    assert having("roles", "asbr") == rt(5, 7)


def test_links_have_the_address_and_cost_of_each_end(figure6):
    links = {(x["from"]["router"], x["to"].get("router")): x for x in figure6["links"]}
    link = links[tuple(rt(6, 10))]
    assert (link["from"]["cost"], link["to"]["cost"]) == (7, 5)
    assert (link["from"]["address"], link["to"]["address"]) == ("10.200.5.6", "10.200.5.10")
    assert links[tuple(rt(10, 11))]["type"] == "virtual"
    n3 = next(n for n in figure6["networks"] if n["prefix"] == "10.0.3.0/24")
    assert [(r["router"], r["cost"]) for r in n3["routers"]] == [(r, 1) for r in rt(1, 2, 3, 4)]


def test_single_points_of_failure_are_those_of_the_figure(figure6):
    expected = rt(10, 11) + ["10.0.3.0/24", "10.0.6.0/24", "10.0.8.0/24", "10.9.9.0/24"]
    assert found(figure6, "info") == {("single-point-of-failure", it) for it in expected}


def test_area_narrows_the_topology_and_the_findings():
    document = run_json("ospf-spf", "--area", "1", AREAS)
    assert [router["id"] for router in document["routers"]] == rt(1, 2, 3, 4)
    assert [finding["subject"] for finding in document["findings"]] == ["10.0.3.0/24"]


def test_a_dead_router_is_left_over_and_no_error():
    document = run_json("ospf-spf", "--check", SAMPLES / "changes.pcapng")
    assert {r["id"] for r in document["routers"] if r["state"] == "leftover"} == set(rt(12))
    assert ("leftover-lsas", *rt(12)) in found(document, "warning")


@pytest.mark.parametrize(
    "sample, router, instances", [("frr", 1, ["v2"]), ("bird", 11, ["v2", "v3"])]
)
def test_two_real_routers_with_one_id_are_found(sample, router, instances):
    document = run_json("ospf-spf", "--check", SAMPLES / f"twins-{sample}.pcap.gz", status=1)
    twins = [f for f in document["findings"] if f["code"] == "duplicate-router-id"]
    assert [(f["instance"], f["severity"], f["routers"]) for f in twins] == [
        (instance, "error", rt(router)) for instance in instances
    ]


def test_a_prediction_is_audited_as_converged():
    document = run_json("ospf-spf", "--check", "--fail-link", "10.0.8.0/24", AREAS, status=1)
    assert ("area-cut-off", "0.0.0.3") in found(document, "error")


@pytest.mark.parametrize(
    "words, status",
    [
        ([], 0),
        (["--check"], 1),
        (["--check", "--dot"], 1),
        (["--check", "--accept", "duplicate-router-id"], 0),
        (["--check", "--accept", "duplicate-router-id:10.255.0.11"], 0),
        (["--check", "--accept", "duplicate-router-id:10.255.0.1"], 1),
        (["--check", "--accept", "mtu-mismatch"], 1),
        (["--check", "--accept", "duplicate-router"], 2),
        (["--check", "--accept-file", "/nonexistent"], 2),
        (["--dot", "--json"], 2),
    ],
)
def test_exit_status(words, status):
    run("ospf-spf", *words, TWINS, status=status)


def test_what_the_text_calls_a_finding_can_be_accepted_in_a_file(tmp_path):
    text = run("ospf-spf", "--all-findings", AREAS).stdout
    names = re.findall(r"^  (?:warning|info) (\S+)", text, re.M)
    rules = tmp_path / "accepted"
    rules.write_text("# known\n\n" + "".join(f"  {name} # why\r\n" for name in names))
    assert "Findings: none (10 accepted)" in run("ospf-spf", "--accept-file", rules, AREAS).stdout


def test_many_findings_of_one_code_fold():
    text = run("ospf-spf", AREAS).stdout
    assert text.count("info single-point-of-failure") == 3
    assert "and 3 more single-point-of-failure" in text


def test_the_manual_has_a_line_for_every_code():
    tables = {"topology": "findings.md", "adjacency": "peering.md"}
    for family, page in tables.items():
        source = "".join(path.read_text() for path in (ROOT / "db/audit" / family).glob("*.c"))
        codes = set(re.findall(r'\{\s*"([a-z0-9-]+)",\s*SEVERITY_', source))
        rows = set(re.findall(r"^\| `([a-z0-9-]+)`", (ROOT / "docs" / page).read_text(), re.M))
        assert codes and codes <= rows, page
