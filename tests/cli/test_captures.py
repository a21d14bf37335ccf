"""Captures as people really make them."""
import gzip
import os
import json
import resource
import signal
import struct
import subprocess

import pytest
from kit import BIN, SAMPLES, run, run_json, run_json_lines, wire
from kit.frames import LINUX_COOKED_2, RAW_IP, START, Pcapng
from kit.frames import cooked, cooked2, ethernet, ethertype, fragments, ipv4, ipv6, pcap, udp
from kit.scene import Router, capture, exchange, neighbors, summarise

V2, V3 = ipv4(wire.hello(2)), ipv6(wire.hello(3))
FRAME = ethernet(V2)
LSA = wire.lsa(0x0201, 0x01010101, "00000000")
A, B = Router("1.1.1.1", "10.0.0.1"), Router("2.2.2.2", "10.0.0.2")
ENDS = "192.0.2.1-192.0.2.2"
H = bytes.fromhex


def packets(data, *words):
    return run_json_lines("ospf-pcap", "--packets", "-", *words, stdin=data)


def outer(protocol, payload):
    return ethernet(ipv4(payload, protocol, "192.0.2.2", "192.0.2.1"))


def ppp(ip):
    return (b"\0\x21" if ip[0] >> 4 == 4 else b"\0\x57") + ip


def nlpid(ip):
    return (b"\xcc" if ip[0] >> 4 == 4 else b"\x8e") + ip


def pppoe(ip):
    return H("11000011") + struct.pack("!H", len(ip) + 2) + ppp(ip)


def snap(ip):
    return H("aaaa03 000000") + ethertype(ip) + ip


# The link type, the frame around an IP packet, and what the link's name adds to the interface's.
WRAPPINGS = {
    "ethernet with padding": (1, lambda ip: ethernet(ip) + bytes(9), ""),
    "802.1q": (1, lambda ip: ethernet(ip, vlans=[0xC00A]), "vlan 10"),
    "priority tag": (1, lambda ip: ethernet(ip, vlans=[0xC000]), ""),
    "qinq": (
        1,
        lambda ip: ethernet(H("0005 8100 0006") + ethertype(ip) + ip, 0x88A8),
        "vlan 5 vlan 6",
    ),
    "802.3 snap": (1, lambda ip: ethernet(snap(ip), len(ip) + 8), ""),
    "cooked": (113, cooked, ""),
    "cooked v2": (276, cooked2, "ifindex 3"),
    "raw": (101, lambda ip: ip, ""),
    "null": (0, lambda ip: (b"\2" if ip[0] >> 4 == 4 else b"\x1e") + bytes(3) + ip, ""),
    "loop": (108, lambda ip: bytes(3) + (b"\2" if ip[0] >> 4 == 4 else b"\x18") + ip, ""),
    "ppp": (9, lambda ip: H("ff03") + ppp(ip), ""),
    "compressed ppp": (9, lambda ip: ppp(ip)[1:], ""),
    "ppp in hdlc": (50, lambda ip: H("ff03") + ppp(ip), ""),
    "cisco as ppp": (50, lambda ip: H("0f00") + ethertype(ip) + ip, ""),
    "pppoe": (1, lambda ip: ethernet(pppoe(ip), 0x8864), "pppoe 17"),
    "bare pppoe": (51, pppoe, "pppoe 17"),
    "cisco hdlc": (104, lambda ip: H("8f00") + ethertype(ip) + ip, ""),
    "cisco frame relay": (107, lambda ip: H("1861") + ethertype(ip) + ip, "dlci 102"),
    "ietf frame relay": (107, lambda ip: H("1861 03") + nlpid(ip), "dlci 102"),
    "frame relay snap": (107, lambda ip: H("1861 030080") + snap(ip)[3:], "dlci 102"),
    "juniper": (178, lambda ip: b"MGC\x80\0\3\3\1\1" + ethernet(ip), ""),
    "juniper without layer 2": (
        178,
        lambda ip: b"MGC\3" + (b"\2" if ip[0] >> 4 == 4 else b"\6") + bytes(3) + ip,
        "",
    ),
    "mpls": (1, lambda ip: ethernet(H("00010040 00020140") + ip, 0x8847), ""),
    "pseudowire": (
        1,
        lambda ip: ethernet(H("00020140 00000000") + ethernet(ip), 0x8847),
        "pseudowire",
    ),
    "bare pseudowire": (1, lambda ip: ethernet(H("00021140") + ethernet(ip), 0x8847), "pseudowire"),
    "gre": (1, lambda ip: outer(47, H("0000") + ethertype(ip) + ip), f"gre {ENDS}"),
    "gre with all options": (
        1,
        lambda ip: outer(47, H("b000") + ethertype(ip) + H("00000000 00000007 00000001") + ip),
        f"gre 7 {ENDS}",
    ),
    "gretap": (1, lambda ip: outer(47, H("00006558") + ethernet(ip)), f"gre {ENDS}"),
    "erspan i": (1, lambda ip: outer(47, H("000088be") + ethernet(ip)), f"erspan {ENDS}"),
    "erspan ii": (
        1,
        lambda ip: outer(47, H("100088be 00000001 100a0004 00000000") + ethernet(ip)),
        f"erspan 4 {ENDS} vlan 10",
    ),
    "erspan iii": (
        1,
        lambda ip: outer(
            47, H("100022eb 00000001 20000004 00000000 00000001") + bytes(8) + ethernet(ip)
        ),
        f"erspan 4 {ENDS}",
    ),
    "vxlan": (
        1,
        lambda ip: outer(17, udp(4789, H("08000000 00006400") + ethernet(ip))),
        "vxlan 100",
    ),
    "geneve": (
        1,
        lambda ip: outer(17, udp(6081, H("01006558 00006400 01020300") + ethernet(ip))),
        "geneve 100",
    ),
    "tzsp": (
        1,
        lambda ip: outer(17, udp(37008, H("01000001 00 0a01c8 01") + ethernet(ip))),
        f"tzsp {ENDS}",
    ),
    "ip in ip": (1, lambda ip: outer(4 if ip[0] >> 4 == 4 else 41, ip), f"ipip {ENDS}"),
}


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


def limit_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (100 << 20, 100 << 20))


# AddressSanitizer reserves terabytes.
CAPPED = {} if b"__asan_init" in (BIN / "ospf-pcap").read_bytes() else {"preexec_fn": limit_memory}


def test_endless_fragments_take_bounded_memory_and_do_not_crowd_ospf_out():
    noise = [ipv4(bytes(8), 17, place=0x2000 | 8000, ident=n) for n in range(20_000)]
    first, *rest = fragments(4, wire.update(2, LSA), 24)
    data = pcap([(0, frame) for frame in [first, *noise, *rest]], RAW_IP)
    assert summarise(data, **CAPPED)["lsas"] == 1


def test_endless_nesting_is_given_up():
    assert summarise(pcap([ethernet(V2, vlans=[1] * 30_000)]))["packets"] == 0


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("nanoseconds", [False, True])
def test_pcap_is_read_in_either_byte_order_and_resolution(order, nanoseconds):
    (packet,) = packets(pcap([(0.25, FRAME)], order=order, nanoseconds=nanoseconds))
    assert packet["time"].startswith("2023-11-14T22:13:20.25")


def test_pcap_times_last_beyond_2038():
    assert packets(pcap([(2**31 - START, FRAME)]))[0]["time"].startswith("2038-01-19T03:14:08")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    "clock, ticks",
    [
        ({}, START * 10**6 + 250_000),
        ({"resolution": 9}, START * 10**9 + 250_000_000),
        ({"resolution": 2}, START * 100 + 25),
        ({"resolution": 0x80 | 20}, START * 2**20 + 2**18),
        ({"resolution": 18, "offset": START}, 25 * 10**16),
    ],
)
def test_pcapng_is_read_in_either_byte_order_and_any_resolution(order, clock, ticks):
    ng = Pcapng(order)
    (packet,) = packets(ng.section() + ng.interface(**clock) + ng.packet(FRAME, ticks=ticks))
    assert packet["time"].startswith("2023-11-14T22:13:20.25")


def test_sections_and_every_kind_of_block_are_numbered_as_wireshark_does():
    little, big = Pcapng("<"), Pcapng(">")
    blocks = [
        little.section(),
        little.interface(),
        little.packet(FRAME),
        little.block(4, bytes(4)),
        little.block(0xBAD, bytes(8)),
        little.block(3, little.pack("I", len(FRAME)) + FRAME),
        big.section(),
        big.interface(RAW_IP),
        big.block(2, big.pack("HHQII", 0, 5, 0, len(V3), len(V3)) + V3),
    ]
    assert [each["frame"] for each in packets(b"".join(blocks))] == [1, 3, 4]


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


@pytest.mark.parametrize("sample", ["areas.pcapng", "mtu-mismatch.pcap"])
@pytest.mark.parametrize("compress", [gzip.compress, zstd])
def test_compression_changes_nothing_even_in_several_members(sample, compress):
    data = (SAMPLES / sample).read_bytes()
    assert summarise(compress(data[:1001]) + compress(data[1001:])) == summarise(data)


@pytest.mark.parametrize("compress", [gzip.compress, zstd])
def test_a_file_that_expands_without_end_is_stopped_at_the_limit(compress):
    data = compress(pcap([FRAME])) + compress(pcap([bytes(200_000)] * 10)[24:]) * 5000
    done = run("ospf-pcap", "-", stdin=data, **CAPPED)
    assert "more than 250 times its size" in done.stderr
    assert "1 OSPF packet" in done.stdout


@pytest.mark.parametrize("sample", ["areas.pcapng", "mtu-mismatch.pcap"])
@pytest.mark.parametrize("prepare", [bytes, gzip.compress])
def test_a_cut_off_file_is_reported_and_used(sample, prepare):
    data = (SAMPLES / sample).read_bytes()
    done = run("ospf-pcap", "-", stdin=prepare(data)[:-30])
    assert "cut off" in done.stderr
    cut = summarise(prepare(data)[:-30])
    assert cut["damaged_files"] == 1 and 0 < summarise(data)["frames"] - cut["frames"] < 5


NG = Pcapng()
GOOD = NG.section() + NG.interface() + NG.packet(FRAME)


@pytest.mark.parametrize(
    "data, words, count",
    [
        (
            GOOD + NG.packet(FRAME, interface=9) + NG.packet(FRAME),
            "frame 2 has a damaged header",
            2,
        ),
        (GOOD + NG.pack("III", 6, 13, 0), "impossible length", 1),
        (GOOD + NG.pack("III", 6, 1 << 30, 0), "limit of 16 MiB", 1),
        (GOOD + NG.packet(FRAME)[:-4] + bytes(4), "does not end where", 1),
        (GOOD + NG.interface(resolution=99), "time resolution", 1),
        (GOOD + NG.interface() * 4096, "limit of 4096 interfaces", 1),
        (pcap([FRAME]) + b"\xff" * 40, "frame 2 has a damaged header", 1),
        (pcap([FRAME]) + bytes(4096), "after frame 1, it is filled with zeros", 1),
        (pcap([FRAME]) * 2, "after frame 1, another file begins", 1),
    ],
    ids=range(9),
)
def test_damage_to_a_file_is_named_and_the_rest_used(data, words, count):
    done = run("ospf-pcap", "-", stdin=data)
    assert words in done.stderr and f"\n{count} OSPF packet" in done.stdout


@pytest.mark.parametrize(
    "data, words",
    [
        (b"", "is empty"),
        (b"hello, world\n", "not a pcap or pcapng capture"),
        (b"\xfd7zXZ\0", "xz -dc"),
        (b"BZh11AY&SY", "bzip2 -dc"),
        (pcap([])[:10], "cut off"),
        (b"\x1f\x8b" + bytes(20), "gzip data is damaged"),
    ],
)
def test_what_is_not_a_capture_is_refused(data, words):
    assert words in run("ospf-pcap", "-", stdin=data, status=2).stderr


def test_a_missing_file_and_a_directory_are_refused(tmp_path):
    assert "No such file" in run("ospf-pcap", tmp_path / "gone", status=2).stderr
    assert "is a directory" in run("ospf-pcap", tmp_path, status=2).stderr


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


def test_more_files_are_read_than_may_usually_be_open(tmp_path):
    def lower_limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (32, 200))

    for n in range(100):
        (tmp_path / str(n)).write_bytes(pcap([(n, FRAME)]))
    assert run_json("ospf-pcap", *tmp_path.iterdir(), preexec_fn=lower_limit)["packets"] == 100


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


TRUNK = b"".join(
    [NG.section(), NG.interface(name=b"eth0"), NG.interface(LINUX_COOKED_2, b"any")]
    + [NG.packet(ethernet(V2, vlans=vlans)) for vlans in ([], [10], [20], [10, 30])]
    + [NG.packet(cooked2(V3, ifindex), 1) for ifindex in (5, 6)]
)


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


def test_several_files_merge_by_time(tmp_path):
    for name, times in {"a": (0, 3), "b": (1, 2, 5), "c": (4,)}.items():
        (tmp_path / name).write_bytes(pcap([(at, FRAME) for at in times]))
    merged = run_json_lines("ospf-pcap", "--packets", *[tmp_path / name for name in "cab"])
    assert [each["time"][17:19] for each in merged] == [str(20 + n) for n in range(6)]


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
