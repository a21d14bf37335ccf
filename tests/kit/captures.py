"""What the tests of reading captures share with the seeds of the fuzz targets."""
import resource
import struct
import subprocess

from kit import BIN, run_json_lines, wire
from kit.frames import LINUX_COOKED_2, Pcapng
from kit.frames import cooked, cooked2, ethernet, ethertype, ipv4, ipv6, udp

V2, V3 = ipv4(wire.hello(2)), ipv6(wire.hello(3))
FRAME = ethernet(V2)
LSA = wire.lsa(0x0201, 0x01010101, "00000000")
ENDS = "192.0.2.1-192.0.2.2"
H = bytes.fromhex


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


NG = Pcapng()
GOOD = NG.section() + NG.interface() + NG.packet(FRAME)
TRUNK = b"".join(
    [NG.section(), NG.interface(name=b"eth0"), NG.interface(LINUX_COOKED_2, b"any")]
    + [NG.packet(ethernet(V2, vlans=vlans)) for vlans in ([], [10], [20], [10, 30])]
    + [NG.packet(cooked2(V3, ifindex), 1) for ifindex in (5, 6)]
)


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


def packets(data, *words):
    return run_json_lines("ospf-pcap", "--packets", "-", *words, stdin=data)


def limit_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (100 << 20, 100 << 20))


# AddressSanitizer reserves terabytes.
CAPPED = {} if b"__asan_init" in (BIN / "ospf-pcap").read_bytes() else {"preexec_fn": limit_memory}
