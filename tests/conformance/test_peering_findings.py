"""ospf-pcap's findings on real routers' captures."""
import pytest
from kit import SHARED, frames, needs_shared, run, run_json
from kit.scene import alarms, summarise

pytestmark = needs_shared

FAULTS = sorted(SHARED.glob("faults/*.pcap"))
LABS = sorted(SHARED.glob("labs/*/capture.pcapng"))
PUBLIC = sorted(SHARED.glob("captures/*cap*"))

# As the index of the captures describes them.
KNOWN = {
    "packetlife_ospf_simple_password_authentication.cap": ["warning cleartext-password"],
    "tcpdump_ospf-sr-ri-sid.pcap": ["warning bad-checksum"],
    "tcpdump_ospf-sr.pcapng": ["warning bad-checksum"],
    "tcpdump_ospf-sr2.pcapng": ["warning bad-checksum"],
}


@pytest.mark.parametrize("path", FAULTS, ids=lambda path: path.stem)
def test_each_fault_raises_the_finding_it_is_named_for_and_never_another(path):
    wanted = [] if path.stem == "healthy" else [f"error {path.stem}"]
    assert alarms(run_json("ospf-pcap", path)) == wanted
    said = frames.read_pcap(path.read_bytes())
    for count in range(1, len(said)):
        so_far = alarms(summarise(frames.pcap(said[:count])))
        assert all(alarm.endswith(path.stem) for alarm in so_far), f"after frame {count}"


@pytest.mark.parametrize("path", PUBLIC, ids=lambda path: path.name)
def test_public_captures_raise_only_what_is_known_of_them(path):
    assert alarms(run_json("ospf-pcap", path)) == KNOWN.get(path.name, [])


@pytest.mark.parametrize("path", LABS, ids=lambda path: path.parent.name)
def test_a_healthy_lab_is_full_and_raises_no_alarm_even_while_it_starts(path):
    assert run("ospf-pcap", path).stderr == ""
    summary = run_json("ospf-pcap", path)
    assert alarms(summary) == []
    assert {each["state"] for each in summary["adjacencies"]} <= {"full"}
    for half in range(24 if summary["adjacencies"] else 0):
        assert alarms(run_json("ospf-pcap", path, "--at", f"+{half / 2}")) == []


@pytest.mark.parametrize("lab", ["md5-frr-2", "sha256-bird-2"])
def test_a_wrong_key_is_a_warning_about_each_router(lab):
    found = alarms(
        run_json("ospf-pcap", SHARED / "labs" / lab / "capture.pcapng", "--key", "1:wrong")
    )
    assert set(found) == {"warning key-failed"}
