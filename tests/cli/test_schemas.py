"""Every kind of JSON output is what schemas/ says it is."""
import json

import pytest

from kit import SAMPLES, run, run_json, run_json_lines
from kit.schemas import FOLDER, validate, validator
from kit.specimens import SPECIMENS
from kit.wire import hello, write_capture

STREAMS = {"event", "history", "packet"}

# The schema, the exit status, and the command, run in samples/.
CASES = [
    ("summary", 0, "ospf-pcap changes.pcapng"),
    ("summary", 0, "ospf-pcap mtu-mismatch.pcap areas.pcapng"),
    ("packet", 0, "ospf-pcap --packets --at +7 changes.pcapng"),
    ("ingest", 0, "ospf-pcap --db {tmp}/net.db areas.pcapng"),
    ("snapshot", 0, "ospf-lsdb changes.pcapng --names {tmp}/names"),
    ("snapshot", 0, "ospf-lsdb areas-frr.txt"),
    ("event", 0, "ospf-lsdb --log changes.pcapng"),
    ("topology", 0, "ospf-spf changes.pcapng --names {tmp}/names"),
    ("topology", 0, "ospf-spf areas-frr.txt --fail-router 10.255.0.10"),
    ("tables", 0, "ospf-spf --root 10.255.0.11 areas.pcapng --names {tmp}/names"),
    ("tables", 0, "ospf-spf --root all --at +6 changes.pcapng"),
    ("tables", 0, "ospf-spf --root all --brief --fail-link 10.0.6.0/24 areas.pcapng"),
    ("paths", 0, "ospf-spf --root 10.255.0.4 --to 172.16.12.1 areas.pcapng --names {tmp}/names"),
    ("paths", 0, "ospf-spf --root 10.255.0.4 --to 192.0.2.1 areas.pcapng"),
    ("sweep", 0, "ospf-spf --sweep areas.pcapng"),
    ("diff", 1, "ospf-diff --from +30 --root 10.255.0.4 changes.pcapng --names {tmp}/names"),
    ("diff", 1, "ospf-diff --brief --fail-link 10.0.6.0/24 areas-frr.txt"),
    ("history", 1, "ospf-diff --history --root 10.255.0.4 --instance v3 changes.pcapng"),
]


@pytest.mark.parametrize("schema, status, command", CASES)
def test_output_fits_its_schema(tmp_path, schema, status, command):
    (tmp_path / "names").write_text("".join(f"10.255.0.{n} rt{n}\n" for n in range(1, 13)))
    words = [word.format(tmp=tmp_path) for word in command.split()]
    if schema in STREAMS:
        validate(schema, *run_json_lines(*words, status=status, cwd=SAMPLES))
    else:
        validate(schema, run_json(*words, status=status, cwd=SAMPLES))


def test_so_do_unusual_lsas_and_damaged_packets(tmp_path):
    sound = [specimen.packet() for specimen in SPECIMENS.values()]
    damaged = [hello(2)[:10], hello(3)[:-3], b"\x07" * 30, sound[0][:-4]]
    capture = write_capture(tmp_path / "in.pcap", *sound, *damaged)
    validate("packet", *run_json_lines("ospf-pcap", "--packets", capture))
    validate("summary", run_json("ospf-pcap", capture))
    validate("snapshot", run_json("ospf-lsdb", capture))


@pytest.mark.parametrize(
    "old, new", [('"intra",', '"other",'), ('"cost":', '"price":'), ('"10.255.0.4"', '"rt4"')]
)
def test_the_schemas_do_refuse_wrong_output(old, new):
    text = run("ospf-spf", "--json", "--root", "10.255.0.4", SAMPLES / "areas.pcapng").stdout
    assert not validator("tables").is_valid(json.loads(text.replace(old, new)))


def test_no_schema_goes_untried():
    """tests/interop has ospf-replay's output."""
    tried = {schema for schema, _, _ in CASES} | {"common", "replay"}
    assert {path.stem for path in FOLDER.iterdir()} == tried
