"""Routers that say what a test tells them to, and what ospf-pcap makes of it."""
import dataclasses
import ipaddress
import struct

from kit import frames, run_json
from kit.frames import address
from kit.wire import internet_checksum

MASTER, MORE, INIT = 1, 2, 4
NOBODY = "0.0.0.0"


@dataclasses.dataclass(frozen=True)
class Router:
    """One interface. An IPv6 address makes it speak OSPFv3. Its packets are IP datagrams."""

    id: str
    address: str
    area: str = NOBODY
    length: int = 24
    interval: int = 10
    dead: int = 40
    options: int = 0x02
    priority: int = 1
    dr: str = NOBODY
    bdr: str = NOBODY
    mtu: int = 1500
    instance: int = 0
    interface_id: int = 1
    password: bytes = b""
    key_id: int = 0
    ttl: int = 1
    to: str = ""

    def but(self, **changes):
        return dataclasses.replace(self, **changes)

    @property
    def v3(self):
        return ":" in self.address

    def packet(self, kind, body, to=None):
        to = to or self.to or ("ff02::5" if self.v3 else "224.0.0.5")
        size = len(body) + (16 if self.v3 else 24)
        start = struct.pack("!BBH", 2 + self.v3, kind, size) + address(self.id) + address(self.area)
        auth_type = 2 if self.key_id and not self.v3 else bool(self.password)
        end = bytes([self.instance, auth_type])
        if self.v3:
            pseudo = address(self.address) + address(to) + struct.pack("!II", size, 89)
            ospf = start + internet_checksum(pseudo + start + end + body) + end + body
            if self.key_id:
                ospf += struct.pack("!HHxxHQ32x", 1, 48, self.key_id, 1)
            return frames.ipv6(ospf, source=self.address, to=to, ttl=self.ttl)
        if self.key_id:
            auth = struct.pack("!xxBBI", self.key_id, 16, 1)
            ospf = start + bytes(2) + end + auth + body + bytes(16)
        else:
            summed = internet_checksum(start + end + body)
            ospf = start + summed + end + self.password.ljust(8, b"\0") + body
        return frames.ipv4(ospf, source=self.address, to=to, ttl=self.ttl)

    def hello(self, *neighbors):
        if self.v3:
            word = self.priority << 24 | self.options
            body = struct.pack("!IIHH", self.interface_id, word, self.interval, self.dead)
        else:
            body = ipaddress.ip_network((0, self.length)).netmask.packed
            body += struct.pack("!HBBI", self.interval, self.options, self.priority, self.dead)
        listed = b"".join(address(each.id) for each in neighbors)
        return self.packet(1, body + address(self.dr) + address(self.bdr) + listed)

    def dd(self, peer, flags, sequence, *lsas):
        if self.v3:
            body = struct.pack("!IHxBI", self.options, self.mtu, flags, sequence)
        else:
            body = struct.pack("!HBBI", self.mtu, self.options, flags, sequence)
        return self.packet(2, body + b"".join(lsa[:20] for lsa in lsas), peer.address)

    def request(self, peer):
        return self.packet(3, struct.pack("!I", 1) + 2 * address(peer.id), peer.address)

    def update(self, *lsas, to=None):
        return self.packet(4, struct.pack("!I", len(lsas)) + b"".join(lsas), to)


def hellos(*speakers, start=0, until=100):
    """Each speaker is a router, or a tuple of one and those that it lists."""
    said = []
    for turn, speaker in enumerate(speakers):
        router, *heard = speaker if isinstance(speaker, tuple) else (speaker,)
        packet = router.hello(*heard)
        said += [(at + turn / 10, packet) for at in range(start, until, router.interval or 1)]
    return said


def neighbors(a, b, **when):
    return hellos((a, b), (b, a), **when)


def exchange(slave, master, at, *lsas):
    sequence = int(at) * 100 + 1000
    steps = [
        slave.dd(master, INIT | MORE | MASTER, sequence + 50),
        master.dd(slave, INIT | MORE | MASTER, sequence),
        slave.dd(master, 0, sequence, *lsas),
        master.dd(slave, MASTER, sequence + 1),
        slave.dd(master, 0, sequence + 1),
    ]
    return [(at + step / 100, packet) for step, packet in enumerate(steps)]


def repeated(packet, start, until, every=5):
    return [(at, packet) for at in range(start, until, every)]


def capture(said, wrap=frames.ethernet, link_type=frames.ETHERNET):
    in_order = sorted(said, key=lambda each: each[0])
    return frames.pcap([(at, wrap(packet)) for at, packet in in_order], link_type)


def summarise(data, *words, **options):
    return run_json("ospf-pcap", "-", *words, stdin=data, **options)


def alarms(summary):
    """Each finding above info, as "severity code"."""
    found = [each for each in summary["findings"] if each["severity"] != "info"]
    return sorted(f"{each['severity']} {each['code']}" for each in found)
