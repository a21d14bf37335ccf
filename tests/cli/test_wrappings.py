"""Finding OSPF in a frame: link layers, tunnels, IP headers and fragments."""
import struct
import subprocess

import pytest
from kit import run, wire
from kit.captures import CAPPED, LSA, V2, V3, WRAPPINGS, H, packets
from kit.frames import RAW_IP, Pcapng, ethernet, fragments, ipv4, ipv6, pcap
from kit.scene import summarise


@pytest.mark.parametrize("name", WRAPPINGS)
def test_ospf_is_found_in_each_wrapping_and_its_link_named(name):
    link_type, wrap, suffix = WRAPPINGS[name]
    summary = summarise(pcap([wrap(V2), wrap(V3)], link_type))
    assert (summary["packets"], summary["malformed"], summary["bad_checksums"]) == (2, 0, 0)
    assert [each["link"] for each in summary["links"]] == [f"interface 0 {suffix}".strip()] * 2


def test_tshark_agrees_that_the_wrappings_hold_ospf():
    ng = Pcapng()
    blocks = [ng.section()]
    for number, (link_type, wrap, _) in enumerate(WRAPPINGS.values()):
        blocks += [
            ng.interface(link_type),
            ng.packet(wrap(V2), number),
            ng.packet(wrap(V3), number),
        ]
    command = ["tshark", "-n", "-r", "-", "-Y", "ospf", "-T", "fields", "-e", "frame.number"]
    command += ["-d", "mpls.label==33,pwethnocw"]
    theirs = subprocess.run(command, input=b"".join(blocks), capture_output=True, check=True)
    assert [each["frame"] for each in packets(b"".join(blocks))] == [
        int(n) for n in theirs.stdout.split()
    ]


def test_a_frame_cut_anywhere_is_never_taken_for_a_whole_packet():
    ng = Pcapng()
    blocks = [ng.section()]
    for number, (link_type, wrap, _) in enumerate(WRAPPINGS.values()):
        frame = wrap(V3).removesuffix(bytes(9))
        blocks += [ng.interface(link_type)] + [
            ng.packet(frame[:n], number) for n in range(len(frame))
        ]
    summary = summarise(b"".join(blocks))
    assert summary["malformed"] == summary["packets"] > 0


@pytest.mark.parametrize(
    "ip",
    [
        ipv4(H("5904") + bytes(22) + wire.hello(2), 51),
        ipv6(
            H("3c00") + bytes(6) + H("3301") + bytes(14) + H("5904") + bytes(22) + wire.hello(3), 0
        ),
        ipv6(H("5900000000000001") + wire.hello(3), 44),
        b"\x46\0" + struct.pack("!H", len(V2) + 4) + V2[4:20] + H("94040000") + V2[20:],
    ],
    ids=["ah", "extension headers", "atomic fragment", "ip options"],
)
def test_headers_between_ip_and_ospf_are_skipped(ip):
    assert [each["checksum"] for each in packets(pcap([ip], RAW_IP))] == ["good"]


def test_ospf_quoted_in_an_icmp_error_is_not_traffic():
    quoted = [ipv4(H("0302000000000000") + V2, 1), ipv6(H("0401000000000006") + V3, 58)]
    assert summarise(pcap(quoted, RAW_IP))["packets"] == 0


def big_update(version):
    body = "00" * 4000
    return wire.update(
        version,
        *[wire.lsa(0xA0F0 if version == 3 else 0x0A, 0xC8000000 + n, body) for n in range(16)],
    )


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize(
    "arrange",
    [list, lambda parts: parts[::-1], lambda parts: [part for part in parts for _ in "ab"]],
    ids=["in order", "backward", "each twice"],
)
def test_fragments_of_nearly_64_kib_are_reassembled(version, arrange):
    parts = arrange(list(fragments(version * 2, big_update(version), 1480)))
    summary = summarise(pcap([(0, part) for part in parts], RAW_IP))
    assert (summary["packets"], summary["lsas"], summary["lost_fragments"]) == (1, 16, 0)


def test_a_lost_fragment_is_reported_and_does_not_spoil_the_next_use_of_its_id():
    first, second = (list(fragments(4, wire.update(2, LSA, *more), 24)) for more in ([], [LSA]))
    done = run("ospf-pcap", "-", stdin=pcap(first[:1] + second, RAW_IP))
    assert "1 OSPF packet: 1 ls-update\n" in done.stdout
    assert "1 IP fragment of OSPF packets could not be reassembled" in done.stderr


def test_endless_fragments_take_bounded_memory_and_do_not_crowd_ospf_out():
    noise = [ipv4(bytes(8), 17, place=0x2000 | 8000, ident=n) for n in range(20_000)]
    first, *rest = fragments(4, wire.update(2, LSA), 24)
    data = pcap([(0, frame) for frame in [first, *noise, *rest]], RAW_IP)
    assert summarise(data, **CAPPED)["lsas"] == 1


def test_endless_nesting_is_given_up():
    assert summarise(pcap([ethernet(V2, vlans=[1] * 30_000)]))["packets"] == 0
