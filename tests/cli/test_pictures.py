"""--dot, --graphml, and the file that --html writes. tests/browser drives the page itself."""
import io
import json
import re
import subprocess

import networkx
import pytest
from kit import SAMPLES, run
from kit.odd_name import ODD_NAME, write_oddly_named

AREAS = SAMPLES / "areas.pcapng"  # RFC 2328 Figure 6


@pytest.fixture
def oddly_named(tmp_path):
    return write_oddly_named(tmp_path / "named.pcap")


def graphml(*words):
    return networkx.read_graphml(io.BytesIO(run("ospf-spf", "--graphml", *words).stdout.encode()))


def drawn(*words):
    source = run("ospf-spf", "--dot", *words).stdout.encode()
    done = subprocess.run(["dot", "-Tjson"], input=source, capture_output=True, check=True)
    assert done.stderr == b""
    return json.loads(done.stdout)


def positions(source):
    page = run("ospf-spf", "--html", "-", source).stdout
    report = json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.S)[1])
    return {node["id"]: (node["x"], node["y"]) for node in report["instances"][0]["nodes"]}


def test_networkx_finds_the_backbone_distances_of_rfc_2328_table_5():
    graph = graphml("--area", "0", AREAS)
    distances = networkx.shortest_path_length(graph, "10.255.0.3", weight="cost")
    assert [distances[f"10.255.0.{n}"] for n in (4, 7, 10, 11, 5)] == [22, 20, 15, 18, 14]


def test_instances_stay_apart_in_one_graph():
    graph = graphml(SAMPLES / "changes.pcapng")
    assert {"v2 10.255.0.1", "v3 10.255.0.1"} <= set(graph)
    assert all(a.split()[0] == b.split()[0] for a, b in graph.edges())


def test_graphviz_draws_every_router_network_and_link():
    picture = drawn(AREAS)
    assert len([node for node in picture["objects"] if "pos" in node]) == 12 + 4
    assert len(picture["edges"]) == 6 + 12
    ends = {(edge.get("taillabel"), edge.get("headlabel")) for edge in picture["edges"]}
    assert ("7\\n10.200.5.6", "5\\n10.200.5.10") in ends


def test_a_host_name_stays_text(oddly_named):
    assert graphml(oddly_named).nodes["1.1.1.1"]["label"] == ODD_NAME
    node = next(node for node in drawn(oddly_named)["objects"] if "pos" in node)
    assert ODD_NAME in [step.get("text") for step in node["_ldraw_"]]


def test_one_network_gets_one_picture_from_a_capture_and_from_a_dump():
    assert positions(AREAS) == positions(SAMPLES / "areas-frr.txt")


def test_without_graphviz_the_message_says_so_and_an_older_page_is_kept(tmp_path):
    page = tmp_path / "map.html"
    page.write_text("older")
    done = run("ospf-spf", "--html", page, AREAS, status=2, env={"PATH": str(tmp_path)})
    assert "Install the package graphviz" in done.stderr
    assert page.read_text() == "older"


def test_a_capture_is_never_overwritten_by_the_page(tmp_path):
    capture = tmp_path / "first.pcapng"
    capture.write_bytes(AREAS.read_bytes())
    for source in capture, AREAS:
        assert "would write over" in run("ospf-spf", "--html", capture, source, status=2).stderr
    assert capture.read_bytes() == AREAS.read_bytes()


def test_a_page_that_cannot_be_written_is_an_error():
    assert "No space left" in run("ospf-spf", "--html", "/dev/full", AREAS, status=2).stderr
