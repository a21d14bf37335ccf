"""Every lab, capture and dump gives the same answers from a store and from a snapshot."""
import json
import subprocess

import pytest

from kit import BIN, SHARED, needs_shared, run
from kit.store import answers, ingest, log, snapshot

pytestmark = needs_shared

LABS = sorted(SHARED.glob("labs/*/"))


@pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)
def test_a_lab_s_store_gives_the_routers_own_tables(tmp_path, lab):
    capture, store = lab / "capture.pcapng", tmp_path / "net.db"
    ingest(store, capture)
    assert log(store) == log(capture)
    for step in json.loads((lab / "lab.json").read_text())["steps"]:
        assert answers("--at", step["at"], store) == answers("--at", step["at"], capture)
    check = [SHARED / "check-routes", "--source", store, BIN / "ospf-spf", lab]
    done = subprocess.run(check, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("pattern", ["captures/*cap*", "dumps/*/*"])
def test_public_sources_come_back_from_a_store_and_a_snapshot(tmp_path, pattern):
    tried = 0
    for number, source in enumerate(sorted(SHARED.glob(pattern))):
        direct = subprocess.run(
            [BIN / "ospf-lsdb", "--json", source], capture_output=True, text=True
        )
        if direct.returncode or not json.loads(direct.stdout)["lsas"]:
            continue
        ingest(store := tmp_path / f"{number}.db", source)
        for copy in (store, snapshot(tmp_path / "saved.json", source)):
            assert run("ospf-lsdb", "--json", copy).stdout == direct.stdout, (source, copy)
        tried += 1
    assert tried > 20
