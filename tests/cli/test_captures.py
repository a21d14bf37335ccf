"""What the programs make of a capture: which part they use, and what they say it lacks."""
import gzip
import os
import json
import signal
import subprocess

import pytest
from kit import BIN, SAMPLES, run, run_json, wire
from kit.captures import FRAME, GOOD, LSA, NG, TRUNK, V2, H, packets
from kit.frames import RAW_IP, ethernet, ipv4, ipv6, pcap
from kit.scene import Router, capture, exchange, neighbors, summarise

A, B = Router("1.1.1.1", "10.0.0.1"), Router("2.2.2.2", "10.0.0.2")


@pytest.mark.parametrize(
    "data, options, words",
    [
        (pcap([]), [], "without any frames"),
        (pcap([ethernet(ipv4(bytes(20), 6))]), [], "1 frame, and no OSPF"),
        (pcap([ethernet(ipv6(bytes(40), 50))]), [], "under IPsec ESP"),
        (pcap([FRAME], 105), [], "IEEE802_11 (105)"),
        (pcap([FRAME], snap=20), [], "snap length of 20 bytes"),
        (pcap([ethernet(A.update(LSA))], snap=68), [], "snap length of 68 bytes"),
        (pcap([FRAME]), [], "only Hellos"),
        (capture(exchange(A, B, 0)), [], "no Link State Update"),
        (pcap([ethernet(A.update(LSA[:-4] + H("01000000")))]), [], "no undamaged LSA"),
        (pcap([ethernet(V2, vlans=[7])]), ["--vlan", "8"], '"interface 0 vlan 7"'),
        (pcap([FRAME]), ["--filter", "tcp"], "passes the filter"),
    ],
    ids=range(11),
)
def test_a_capture_without_lsas_says_what_it_held(data, options, words):
    assert words in run("ospf-lsdb", "-", *options, stdin=data, status=2).stderr


def test_a_packet_that_was_cut_short_is_still_told_and_filtered_by_its_header():
    data = pcap([FRAME, ethernet(A.update(LSA))], snap=68)
    words = "--packets", "--type", "ls-update", "--router", A.id, "-"
    (line,) = run("ospf-pcap", *words, stdin=data).stdout.splitlines()
    assert f"v2 ls-update   {A.id}" in line and "snap length" in line


def test_the_lsas_before_a_cut_are_used_and_the_one_in_it_is_missed():
    summary = wire.lsa(0x0203, 0x0A000000, "ff000000 0000000a")
    frame = ethernet(A.update(LSA, summary))
    done = run("ospf-lsdb", "--json", "-", stdin=pcap([frame], snap=len(frame) - 1))
    answer = json.loads(done.stdout)
    assert [each["type"] for each in answer["lsas"]] == [1]
    assert [each["type"] for each in answer["lacking"]] == [3]
    assert "snap length" in done.stderr and "malformed" not in done.stderr


def test_a_listing_of_no_packets_is_empty_and_says_why():
    done = run("ospf-pcap", "--packets", "--json", "-", stdin=pcap([ethernet(ipv4(bytes(20), 6))]))
    assert done.stdout == "" and "1 frame, and no OSPF" in done.stderr


def test_links_of_which_the_snap_length_hides_different_lsas_are_not_taken_for_two_domains():
    other = wire.lsa(0x0201, 0x01010101, "02000000")
    said = []
    for vlan, shown, hidden in (10, LSA, other), (20, other, LSA):
        spoken = neighbors(A, B) + [(50, A.update(shown)), (51, A.update(hidden, shown))]
        said += [(at, ethernet(ip, vlans=[vlan])) for at, ip in spoken]
    assert "mixed" not in run("ospf-pcap", "-", stdin=pcap(sorted(said), snap=96)).stderr


def test_a_check_of_nothing_does_not_pass():
    assert "without any frames" in run("ospf-pcap", "-", stdin=pcap([])).stderr
    run("ospf-pcap", "--check", "-", stdin=pcap([]), status=2)


@pytest.mark.parametrize(
    "options, frames",
    [
        (["--interface", "eth0"], [1, 2, 3, 4]),
        (["--interface", "1"], [5, 6]),
        (["--interface", "6"], [6]),
        (["--interface", "eth0 vlan 20"], [3]),
        (["--vlan", "10"], [2, 4]),
        (["--vlan", "10.30"], [4]),
        (["--vlan", "none", "--interface", "eth0"], [1]),
        (["--filter", "ip6"], [5, 6]),
        (["--filter", "vlan 20"], [3]),
    ],
)
def test_a_part_of_a_capture_can_be_selected(options, frames):
    assert [each["frame"] for each in packets(TRUNK, *options)] == frames


@pytest.mark.parametrize("options", [["--vlan", "4096"], ["--vlan", "1.x"], ["--filter", "and or"]])
def test_a_bad_selection_is_bad_usage(options):
    assert options[1] in run("ospf-pcap", "-", *options, stdin=TRUNK, status=2).stderr


def test_an_interface_name_stays_text():
    data = NG.section() + NG.interface(name=b"\x1b[2J\xff") + NG.packet(FRAME)
    assert r"\x1b[2J\xff" in run("ospf-pcap", "-", stdin=data).stdout


def on_two_vlans(first, second, a=A, b=B):
    said = []
    for vlan, lsa in (10, first), (20, second):
        talk = neighbors(a, b) + exchange(a, b, 1, lsa) + [(2, a.update(lsa))]
        said += [(at, ethernet(ip, vlans=[vlan])) for at, ip in talk]
    return capture(said, wrap=bytes)


@pytest.mark.parametrize("program", ["ospf-pcap", "ospf-lsdb"])
def test_unrelated_domains_are_warned_of_and_two_taps_of_one_are_not(program):
    other = wire.lsa(0x0201, 0x01010101, "02000000")
    mixed = on_two_vlans(LSA, other)
    assert "seem to be mixed" in run(program, "-", stdin=mixed).stderr
    assert run(program, "-", "--vlan", "10", stdin=mixed).stderr == ""
    assert run(program, "-", stdin=on_two_vlans(LSA, LSA)).stderr == ""
    virtual = on_two_vlans(LSA, other, A.but(to=B.address), B.but(to=A.address))
    assert run(program, "-", stdin=virtual).stderr == ""


@pytest.mark.parametrize(
    "steps, lsas, whole",
    [(range(5), [LSA], True), ([0, 2, 3, 4], [LSA], False), (range(5), [], False)],
    ids=["whole", "with a hole", "empty"],
)
def test_only_a_whole_description_of_something_counts_as_synchronised(steps, lsas, whole):
    said = exchange(A, B, 0, *lsas)
    (area,) = summarise(capture([said[step] for step in steps]))["areas"]
    assert (area["synchronised"], area["missing_lsas"]) == (whole, len(lsas))


def test_lsas_in_a_packet_with_a_bad_checksum_are_not_used():
    ip = A.update(LSA)
    summary = summarise(pcap([ip[:32] + bytes(2) + ip[34:]], RAW_IP))
    assert (summary["bad_checksums"], summary["lsas"]) == (1, 0)


def start(*words):
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    return subprocess.Popen([BIN / "ospf-pcap", *words, "-"], **pipes, bufsize=0)


@pytest.mark.parametrize("data", [pcap([FRAME]), GOOD, gzip.compress(GOOD)], ids=range(3))
def test_packets_from_a_pipe_are_shown_as_they_arrive(data):
    with start("--packets") as process:
        process.stdin.write(data)
        assert b"hello" in process.stdout.readline()


def test_ctrl_c_shows_the_summary_of_what_was_read():
    with start() as process:
        # This is more than a pipe holds, so the program is reading once the write returns.
        process.stdin.write(pcap([FRAME] * 5000))
        os.kill(process.pid, signal.SIGINT)
        process.stdin.close()
        assert b"OSPF packets" in process.stdout.read()
    assert process.returncode == -signal.SIGINT


def test_the_counts_of_a_sample_are_those_that_tshark_gives():
    summary = run_json("ospf-pcap", SAMPLES / "areas.pcapng")
    assert (summary["frames"], summary["packets"]) == (1100, 988)
    assert [each["id"] for each in summary["areas"]] == [f"0.0.0.{n}" for n in range(4)]


@pytest.mark.parametrize(
    "options, words",
    [
        (["-v"], "--verbose needs --packets"),
        (["-o", "out"], "-o needs --encode"),
        (["--packets", "--db", "out"], "separate jobs"),
        (["--packets", "--check"], "belong to the summary"),
    ],
)
def test_an_option_of_another_job_is_refused_and_not_ignored(options, words):
    assert words in run("ospf-pcap", "-", *options, stdin=GOOD, status=2).stderr
