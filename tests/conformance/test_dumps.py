"""Real routers' text: public samples of each vendor, and the labs with their routing tables."""
import csv
import re
import subprocess
from collections import Counter

import pytest
from kit import BIN, SHARED, needs_shared, run, run_json

pytestmark = needs_shared

DUMPS = SHARED / "dumps"
MESH = DUMPS / "bird" / "nycmesh_2023-04-16.txt"
VENDORS = {
    "cisco-ios": "Cisco IOS",
    "cisco-nxos": "Cisco NX-OS",
    "cisco-xr": "Cisco IOS XR",
    "frr-quagga": "FRR or Quagga",
    "huawei": "Huawei VRP",
    "juniper": "Junos",
    "nokia": "Nokia SR OS",
    "openbsd": "OpenBSD",
}
# Router-LSAs that count more links than they show: their publishers shortened them.
SHORTENED = {
    "juniper/genie_ShowOspfDatabaseExtensive_golden_output.txt": 1,
    "juniper/topodraw_vmx_router.txt": 1,
    "juniper/topolograph_Juniper_ospf.txt": 4,
}


def indexed():
    if not DUMPS.is_dir():
        return []
    rows = csv.DictReader((DUMPS / "INDEX.tsv").read_text().splitlines(), delimiter="\t")
    return [pytest.param(row, id=row["file"]) for row in rows if row["vendor"] in VENDORS]


def labs(maker):
    return sorted(dump.parent for dump in SHARED.glob(f"labs/*{maker}*/dump.txt"))


def notes(*words):
    return subprocess.run([BIN / "ospf-lsdb", *words], capture_output=True, text=True).stderr


def totals(text):
    found = re.findall(r"(\d+) (?:LSAs? )?(read|proved|used though|opaque)", text)
    return Counter({what: int(count) for count, what in found})


@pytest.mark.parametrize("row", indexed())
def test_every_lsa_of_a_public_sample_is_accounted_for(row):
    path = DUMPS / row["file"]
    text = notes(path)
    counts = totals(text)

    kinds = re.findall(r"([^,]*) x(\d+)", row["LSAs"])
    if row["file"] == "openbsd/ospf6d_intra.txt":  # the index also counts the types referred to
        kinds = kinds[:1]
    opaque = sum(int(count) for kind, count in kinds if "Opaq" in kind)
    shortened = SHORTENED.get(row["file"], 0)
    assert re.search(f": {VENDORS[row['vendor']]}( \\(process|:)", text)
    assert (counts["opaque"], counts["used though"]) == (opaque, shortened)
    assert counts["read"] == sum(int(count) for _, count in kinds) - opaque
    if "genie" not in row["file"]:  # whose addresses were replaced
        assert counts["proved"] == counts["read"] - shortened
    assert "not understood" not in text


def test_one_database_in_five_files_is_judged_as_a_whole():
    files = sorted(DUMPS.glob("openbsd/ospfd_*.txt"))
    assert "lacks" in notes(files[-2])
    assert "warning" not in notes(*files)


def test_routes_from_frr_text_equal_the_routers_own():
    words = [SHARED / "check-routes", "--source", "dump.txt", BIN / "ospf-spf", *labs("frr")]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def rows_of(path):
    return [line.split("\t") for line in path.read_text().splitlines()] if path.exists() else []


def held_routes(lab):
    """The last step's routes, each hop as its router and its address, and those not to score."""
    last = max(lab.glob("routes-*.tsv"), key=lambda path: int(path.stem.partition("-")[2]))
    routes = {}
    for *key, kind, cost, cost2, hops in rows_of(last):
        peers = [hop.split("@") for hop in hops.split(",") if hop]
        routes[tuple(key)] = kind, int(cost), None if cost2 == "-" else int(cost2), peers
    deviant = {tuple(row[1:4]) for row in rows_of(lab / "deviations.tsv") if row[0] == last.name}
    return routes, deviant


@pytest.mark.parametrize("lab", labs("bird"), ids=lambda lab: lab.name)
def test_routes_from_bird_text_have_the_routers_types_costs_and_neighbors(lab):
    held, deviant = held_routes(lab)
    alive = {key[:2] for key in held}
    computed = {
        (table["instance"], table["router"], route["prefix"]): (
            route["type"],
            route["cost"],
            route["type2_cost"],
            {hop["router"] or hop["address"] or "direct" for hop in route["next_hops"]},
        )
        for table in run_json("ospf-spf", "--root", "all", lab / "dump.txt")["tables"]
        for route in table["routes"]
        if (table["instance"], table["router"]) in alive
    }
    for key, (*costs, hops) in held.items():
        # A forwarding address is a next hop, though BIRD's text does not say whose it is.
        shown = computed[key][3] if key in computed else ()
        held[key] = (*costs, {hop[-1] if hop[-1] in shown else hop[0] for hop in hops})
    differences = {
        key: (held.get(key), computed.get(key))
        for key in (held.keys() | computed.keys()) - deviant
        if held.get(key) != computed.get(key)
    }
    assert held and not differences


def test_distances_in_a_live_mesh_equal_those_that_bird_printed():
    """Each router is given a host route of no cost, so that its distance shows in the table."""
    printed = {}

    def mark(node):
        prefix = f"240.0.{len(printed) // 256}.{len(printed) % 256}/32"
        printed[prefix] = int(node[1])
        return f"{node[0]}\t\tstubnet {prefix} metric 0\n"

    text = re.sub(r"\n\trouter \S+\n\t\tdistance (\d+)\n", mark, MESH.read_text())
    tables = run_json("ospf-spf", "--root", "10.70.253.15", "-", stdin=text.encode())["tables"]
    costs = {route["prefix"]: route["cost"] for route in tables[0]["routes"]}
    assert len(printed) == 592 and tables[0]["complete"]
    assert {prefix: costs.get(prefix) for prefix in printed} == printed


def test_the_audit_of_a_live_mesh_fits_on_two_screens():
    assert len(run("ospf-spf", "--brief", MESH).stdout.splitlines()) < 100
