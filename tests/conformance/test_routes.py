"""Tables, differences and the log, against what real routers held in the labs."""
import json
import subprocess
import sys

import pytest
from kit import BIN, SHARED, needs_shared, run, run_json, run_json_lines
from kit.tables import recorded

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


# Worked out from the LSAs as tshark shows them.
PUBLIC_CAPTURES = {
    "packetlife_OSPF_LSA_types.cap": ("5.5.5.5", {}),
    "packetlife_OSPFv3_broadcast_adjacency.cap": ("2.2.2.2", {}),
}
