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


def same_cost(topology):
    """A --set-cost that changes nothing."""
    link = next(k for k in topology["links"] if k["state"] == "up" and k["type"] != "virtual")
    near, far = link["from"]["router"], link["subnet"] or link["to"].get("router")
    if not far:
        network = next(n for n in topology["networks"] if n["id"] == link["to"]["network"])
        far = next(member["router"] for member in network["routers"] if member["router"] != near)
    return f"{near},{far}={link['from']['cost']}"


@pytest.mark.parametrize("lab", LABS)
def test_a_cost_set_to_what_it_is_changes_no_table(lab):
    capture = SHARED / "labs" / lab / "capture.pcapng"
    for instance in {table["instance"] for table in tables("--brief", capture)}:
        source = ("--instance", instance, capture)
        change = same_cost(run_json("ospf-spf", *source))
        assert tables("--set-cost", change, *source) == tables(*source)


# BIRD announces the address of a virtual link's end in two areas at once.
@pytest.mark.parametrize("lab", [lab for lab in LABS if lab != "transit-bird"])
def test_the_inferred_policy_accounts_for_every_summary(lab):
    sweeps = run_json("ospf-spf", "--sweep", SHARED / "labs" / lab / "capture.pcapng")["sweeps"]
    codes = {item["code"] for sweep in sweeps for item in sweep["assumptions"]}
    assert not codes & {"filter", "unexplained-summaries", "area-not-seen"}
