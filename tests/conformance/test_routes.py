"""Tables, differences and the log, against what real routers held in the labs."""
import json
import re
import shutil
import subprocess
import sys

import pytest
from kit import BIN, SHARED, needs_shared, run, run_json, run_json_lines
from kit.extended import extended, rewritten
from kit.tables import computed, recorded

pytestmark = needs_shared
LABS = sorted((SHARED / "labs").glob("*"))


def steps_of(lab):
    return json.loads((lab / "lab.json").read_text())["steps"]


def name_of(lab):
    return lab.name


LABS_WITH_CHANGES = [lab for lab in LABS if len(steps_of(lab)) > 1]


def check_routes(*words):
    command = [sys.executable, SHARED / "check-routes", *words]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return int(done.stdout.split()[0])


def test_every_route_of_every_step_equals_the_routers_own():
    assert check_routes(BIN / "ospf-spf", *LABS) > 33000


@pytest.mark.parametrize("lab", LABS, ids=name_of)
def test_a_store_and_a_snapshot_give_the_same_routes(lab, tmp_path):
    run("ospf-pcap", "--db", tmp_path / "net.db", lab / "capture.pcapng")
    (tmp_path / "net.json").write_text(run("ospf-lsdb", "--json", lab / "capture.pcapng").stdout)
    for source in "net.db", "net.json":
        assert check_routes("--source", tmp_path / source, BIN / "ospf-spf", lab) > 0


@pytest.mark.parametrize("lab", [lab for lab in LABS if "holo" not in lab.name], ids=name_of)
def test_the_tables_of_running_routers_are_complete(lab):
    for step in steps_of(lab):
        running = {key[:2] for key in recorded(lab / step["routes"])}
        answer = run_json(
            "ospf-spf", "--root", "all", "--brief", "--at", step["at"], lab / "capture.pcapng"
        )
        assert {(t["instance"], t["router"]) for t in answer["tables"] if t["complete"]} == running


FORMATS = {
    "extended": lambda area, lsa: [extended(lsa)],
    "both": lambda area, lsa: [lsa, extended(lsa)],
    "backbone-first": lambda area, lsa: [lsa] if area or lsa.type == 0x4005 else [extended(lsa)],
}


@pytest.mark.parametrize("rewrite", FORMATS.values(), ids=FORMATS)
@pytest.mark.parametrize("name", ["areas-bird-1", "nssa-bird-1", "af-bird-1"])
def test_extended_lsas_give_the_routes_that_the_legacy_ones_did(name, rewrite, tmp_path):
    lab = shutil.copytree(SHARED / "labs" / name, tmp_path / name, copy_function=shutil.copyfile)
    lab.chmod(0o755)
    captures = rewritten(lab / "capture.pcapng", tmp_path, rewrite)
    run("ospf-pcap", "--db", lab / "net.db", *captures)
    routes = lab / steps_of(lab)[-1]["routes"]
    routes.write_text("".join(re.findall(r"^v3.*\n", routes.read_text(), re.M)))
    assert check_routes("--source", "net.db", BIN / "ospf-spf", lab) > 100


def only_the_link_differs(old, new):
    """FRR 8.4's ospf6d at times holds one of two equal links to a neighbor, now this, now that."""
    neighbors = [[hop.split("@fe80:")[0] for hop in row[3]] for row in (old, new)]
    return old != new and old[:3] == new[:3] and set(neighbors[0]) == set(neighbors[1])


@pytest.mark.parametrize("lab", LABS_WITH_CHANGES, ids=name_of)
def test_diff_reports_exactly_the_rows_that_differ(lab):
    notes = lab / "deviations.tsv"
    deviations = (
        [line.split("\t") for line in notes.read_text().splitlines()] if notes.exists() else []
    )
    steps = steps_of(lab)
    for before, after in zip(steps, steps[1:]):
        old, new = recorded(lab / before["routes"]), recorded(lab / after["routes"])
        unscored = {
            tuple(row[1:4]) for row in deviations if row[0] in (before["routes"], after["routes"])
        }
        if "frr" in lab.name:
            unscored |= {
                key for key in old.keys() & new.keys() if only_the_link_differs(old[key], new[key])
            }
        expected = {
            key: "added" if key not in old else "removed" if key not in new else "changed"
            for key in old.keys() | new.keys()
            if old.get(key) != new.get(key) and key not in unscored
        }
        answer = run_json(
            "ospf-diff",
            "--from",
            before["at"],
            "--to",
            after["at"],
            lab / "capture.pcapng",
            status=1,
        )
        reported = {
            key: route["change"]
            for table in answer["tables"]
            for route in table["routes"]
            if (key := (table["instance"], table["router"], route["prefix"])) not in unscored
        }
        assert reported == expected


@pytest.mark.parametrize("lab", LABS_WITH_CHANGES, ids=name_of)
def test_the_log_is_the_first_synchronisation_and_then_each_steps_change(lab):
    events = run_json_lines("ospf-lsdb", "--log", lab / "capture.pcapng")
    changes = [step["change"] for step in steps_of(lab)[1:]]
    for instance in {key[0] for key in recorded(lab / "routes-0.tsv")}:
        first, *rest = [event for event in events if event["instance"] == instance]
        assert first["event"] == "synchronised"
        for change, event in zip(changes, rest, strict=True):
            if "fail_router" in change:
                assert (event["event"], event["routers"]) == (
                    "router-unreachable",
                    [change["fail_router"]],
                )
                continue
            link = change.get("fail_link") or change["set_cost"]
            assert event["event"] == ("link-down" if "fail_link" in change else "cost-changed")
            assert set(event["routers"]) == set(link["routers"])
            assert event["prefixes"] == [link["subnets"][instance == "v3"]]
            if "set_cost" in change:
                assert (event["routers"][0], event["new_cost"]) == (link["from"], link["cost"])


# Worked out from the LSAs as tshark shows them. In the second, both are border routers whose
# backbone is not seen, so neither uses the other's summaries.
VIA_R4 = ["4.4.4.4@10.0.20.1"]
PUBLIC_CAPTURES = {
    "packetlife_OSPF_LSA_types.cap": {
        ("v2", "4.4.4.4", "10.0.20.0/30"): ("intra", 10, None, ["direct"]),
        ("v2", "4.4.4.4", "192.168.20.0/24"): ("intra", 20, None, ["5.5.5.5@10.0.20.2"]),
        ("v2", "5.5.5.5", "10.0.20.0/30"): ("intra", 10, None, ["direct"]),
        ("v2", "5.5.5.5", "192.168.20.0/24"): ("intra", 10, None, ["direct"]),
        ("v2", "5.5.5.5", "10.0.0.0/30"): ("inter", 20, None, VIA_R4),
        ("v2", "5.5.5.5", "10.0.10.0/30"): ("inter", 30, None, VIA_R4),
        ("v2", "5.5.5.5", "192.168.10.0/24"): ("inter", 40, None, VIA_R4),
        **{
            ("v2", "5.5.5.5", f"172.16.{net}"): ("ext2", 30, 100, VIA_R4)
            for net in ("0.0/30", "1.0/24", "2.0/24", "3.0/24")
        },
    },
    "packetlife_OSPFv3_broadcast_adjacency.cap": {
        ("v3", router, "2001:db8:0:12::/64"): ("intra", 10, None, ["direct"])
        for router in ("1.1.1.1", "2.2.2.2")
    },
}


@pytest.mark.parametrize("name", PUBLIC_CAPTURES)
def test_the_main_job_runs_on_cisco_captures(name, tmp_path):
    run("ospf-pcap", "--db", tmp_path / "net.db", SHARED / "captures" / name)
    assert computed(tmp_path / "net.db") == PUBLIC_CAPTURES[name]
