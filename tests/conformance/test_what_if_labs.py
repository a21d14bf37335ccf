"""Predictions against what real routers did next."""
import json
import shutil
import subprocess
import sys

import pytest
from kit import BIN, SHARED, needs_shared, run_json

pytestmark = needs_shared

LABS = sorted(path.parent.name for path in SHARED.glob("labs/*/lab.json"))


def about(lab):
    return json.loads((SHARED / "labs" / lab / "lab.json").read_text())


def copy_naming_only_real_subnets(lab, folder):
    """A lab's changes name an IPv6 subnet even where only OSPFv2 runs, which is an error here."""
    copy = shutil.copytree(SHARED / "labs" / lab, folder / lab)
    steps = about(lab)["steps"]
    if "v3\t" not in (copy / steps[0]["routes"]).read_text():
        for change in (change for step in steps[1:] for change in step["change"].values()):
            if isinstance(change, dict):
                change["subnets"] = [subnet for subnet in change["subnets"] if ":" not in subnet]
    (copy / "lab.json").write_text(json.dumps({"steps": steps}))
    return copy


@pytest.mark.parametrize("lab", [lab for lab in LABS if len(about(lab)["steps"]) > 1])
def test_each_step_is_predicted_from_the_one_before(lab, tmp_path):
    copy = copy_naming_only_real_subnets(lab, tmp_path)
    command = [sys.executable, SHARED / "check-routes", "--what-if", BIN / "ospf-spf", copy]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def tables(*words):
    return run_json("ospf-spf", "--root", "all", *words)["tables"]


@pytest.mark.parametrize("lab", LABS)
def test_a_cost_set_to_what_it_is_changes_no_table(lab):
    capture = SHARED / "labs" / lab / "capture.pcapng"
    for instance in {table["instance"] for table in tables("--brief", capture)}:
        source = ("--instance", instance, capture)
        present = tables(*source)
        router, route = next(
            (table["router"], route)
            for table in present
            for route in table["routes"]
            if route["type"] == "intra" and route["cost"] and not route["next_hops"][0]["router"]
        )
        change = f"{router},{route['prefix']}={route['cost']}"
        assert tables("--set-cost", change, *source) == present


# BIRD announces the address of a virtual link's end in two areas at once, and an FRR router can
# keep one stray summary in a totally stubby area.
@pytest.mark.parametrize("lab", sorted(set(LABS) - {"transit-bird", "areas-frr-2"}))
def test_the_inferred_policy_accounts_for_every_summary(lab):
    sweeps = run_json("ospf-spf", "--sweep", SHARED / "labs" / lab / "capture.pcapng")["sweeps"]
    codes = {item["code"] for sweep in sweeps for item in sweep["assumptions"]}
    assert not codes & {"filter", "unexplained-summaries", "area-not-seen"}
