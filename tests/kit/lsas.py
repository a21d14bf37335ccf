"""
LSAs built straight from RFC 2328 A.4 and RFC 5340 A.4, and captures that carry them.

Router IDs, Link State IDs and Link Data are numbers; prefixes and addresses are ipaddress objects.
"""
import struct
from ipaddress import ip_address
from typing import NamedTuple

POINT_TO_POINT, TRANSIT, STUB = 1, 2, 3
BORDER, BOUNDARY = 0x01, 0x02
V6, E, N, R = 0x01, 0x02, 0x08, 0x10
NO_UNICAST = 0x01
LS_INFINITY = 0xFFFFFF
INITIAL_SEQUENCE = 0x80000001


class Lsa(NamedTuple):
    version: int
    type: int
    id: int
    router: int
    body: bytes
    options: int = 0  # OSPFv2 only
    sequence: int = INITIAL_SEQUENCE
    age: int = 1
    instance: int = 0

    @property
    def name(self):
        return self.type, str(ip_address(self.id)), str(ip_address(self.router))

    def encode(self):
        fields = self.options << 8 | self.type, self.id, self.router, self.sequence
        summed = bytearray(struct.pack("!HIIIHH", *fields, 0, 20 + len(self.body)) + self.body)
        c0 = sum(summed) % 255
        c1 = sum(byte * (len(summed) - at) for at, byte in enumerate(summed)) % 255
        summed[14] = ((len(summed) - 15) * c0 - c1) % 255 or 255
        summed[15] = (-c0 - summed[14]) % 255 or 255
        return struct.pack("!H", self.age) + summed


def v2_router(flags, links):
    """Each link is (type, metric, Link ID, Link Data)."""
    rows = (struct.pack("!IIBBH", to, data, kind, 0, metric) for kind, metric, to, data in links)
    return struct.pack("!BBH", flags, 0, len(links)) + b"".join(rows)


def v3_router(flags, options, links):
    """Each link is (type, metric, Interface ID, Neighbor Interface ID, Neighbor Router ID)."""
    rows = (struct.pack("!BxHIII", *link) for link in links)
    return struct.pack("!I", flags << 24 | options) + b"".join(rows)


def words(*numbers):
    return struct.pack(f"!{len(numbers)}I", *numbers)


def v3_prefix(prefix, options=0, field=0):
    size = (prefix.prefixlen + 31) // 32 * 4
    return struct.pack("!BBH", prefix.prefixlen, options, field) + prefix[0].packed[:size]


def v3_prefixes(referenced, prefixes):
    """`referenced` is (type, Link State ID, router); each prefix is (prefix, options, metric)."""
    rows = (v3_prefix(*prefix) for prefix in prefixes)
    return struct.pack("!HHII", len(prefixes), *referenced) + b"".join(rows)


def v2_external(prefix, type2, metric, forwarding=None):
    return words(int(prefix.netmask), type2 << 31 | metric, int(forwarding or 0), 0)


def v3_external(prefix, type2, metric, forwarding=None):
    flags = type2 << 2 | bool(forwarding) << 1
    tail = forwarding.packed if forwarding else b""
    return words(flags << 24 | metric) + v3_prefix(prefix) + tail


def internet_checksum(data):
    total = sum(struct.unpack(f"!{len(data) // 2}H", data))
    return struct.pack("!H", 0xFFFF - (total % 0xFFFF or 0xFFFF))


def update_datagram(lsa, area):
    body = words(1) + lsa.encode()
    rest = bytes([lsa.instance]) + bytes(9 if lsa.version == 2 else 1) + body
    head = struct.pack("!BBHII", lsa.version, 4, 14 + len(rest), lsa.router, area)
    size = 14 + len(rest)
    if lsa.version == 2:
        addresses = ip_address("192.0.2.1").packed + ip_address("224.0.0.5").packed
        ip = struct.pack("!BBHIBB", 0x45, 0xC0, 20 + size, 0, 1, 89)
        ip += internet_checksum(ip + addresses) + addresses
        return ip + head + internet_checksum(head + rest) + rest
    addresses = ip_address("fe80::1").packed + ip_address("ff02::5").packed
    checksum = internet_checksum(addresses + words(size, 89) + head + rest)
    return struct.pack("!IHBB", 6 << 28, size, 89, 1) + addresses + head + checksum + rest


def write_capture(path, *moments, area=0):
    """Each of `moments` is (seconds, LSAs)."""
    raw_ip = 101
    with open(path, "wb") as out:
        out.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, raw_ip))
        for seconds, lsas in moments:
            for datagram in (update_datagram(lsa, area) for lsa in lsas):
                sizes = len(datagram), len(datagram)
                out.write(struct.pack("<IIII", 1_700_000_000 + seconds, 0, *sizes) + datagram)
    return path
