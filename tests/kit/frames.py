"""Headers and capture files made byte by byte from their specifications."""
import ipaddress
import struct

from kit.wire import internet_checksum

ETHERNET, RAW_IP, LINUX_COOKED, LINUX_COOKED_2 = 1, 101, 113, 276
START = 1_700_000_000


def address(text):
    return ipaddress.ip_address(text).packed


def ipv4(payload, protocol=89, source="10.0.0.1", to="224.0.0.5", place=0, ident=0, ttl=1):
    start = struct.pack("!BBHHHBB", 0x45, 0, 20 + len(payload), ident, place, ttl, protocol)
    addresses = address(source) + address(to)
    return start + internet_checksum(start + addresses) + addresses + payload


def ipv6(payload, protocol=89, source="fe80::1", to="ff02::5", ttl=1):
    start = struct.pack("!IHBB", 6 << 28, len(payload), protocol, ttl)
    return start + address(source) + address(to) + payload


def fragments(version, payload, size, ident=7, protocol=89):
    for offset in range(0, len(payload), size):
        piece, more = payload[offset : offset + size], offset + size < len(payload)
        if version == 4:
            yield ipv4(piece, protocol, place=more << 13 | offset // 8, ident=ident)
        else:
            yield ipv6(struct.pack("!BxHI", protocol, offset | more, ident) + piece, 44)


def ethertype(ip):
    return b"\x08\x00" if ip[0] >> 4 == 4 else b"\x86\xdd"


def ethernet(payload, kind=None, vlans=()):
    tags = b"".join(struct.pack("!HH", 0x8100, vlan) for vlan in vlans)
    kind = ethertype(payload) if kind is None else struct.pack("!H", kind)
    return bytes.fromhex("01005e000005 020000000001") + tags + kind + payload


def cooked(ip):
    return struct.pack("!HHH8x", 2, 1, 6) + ethertype(ip) + ip


def cooked2(ip, ifindex=3):
    return ethertype(ip) + struct.pack("!xxIHBB8x", ifindex, 1, 2, 6) + ip


def udp(port, payload):
    return struct.pack("!HHHH", 50000, port, 8 + len(payload), 0) + payload


def timed(frames):
    """Frames, or (seconds after START, frame); without times, one a second."""
    return [each if isinstance(each, tuple) else (at, each) for at, each in enumerate(frames)]


def pcap(frames, link_type=ETHERNET, order="<", nanoseconds=False, snap=262144):
    magic, ticks = (0xA1B23C4D, 10**9) if nanoseconds else (0xA1B2C3D4, 10**6)
    parts = [struct.pack(order + "IHHiIII", magic, 2, 4, 0, 0, snap, link_type)]
    for time, frame in timed(frames):
        seconds, fraction = divmod(round(time * ticks), ticks)
        sizes = len(frame[:snap]), len(frame)
        parts += [struct.pack(order + "IIII", START + seconds, fraction, *sizes), frame[:snap]]
    return b"".join(parts)


def read_pcap(data):
    """The timed frames of a little-endian file in microseconds."""
    frames, at = [], 24
    while at < len(data):
        seconds, fraction, size, _ = struct.unpack_from("<IIII", data, at)
        frames.append((seconds - START + fraction / 1e6, data[at + 16 : at + 16 + size]))
        at += 16 + size
    return frames


class Pcapng:
    """Each method gives one block."""

    def __init__(self, order="<"):
        self.order = order

    def pack(self, layout, *values):
        return struct.pack(self.order + layout, *values)

    def block(self, kind, body):
        body += bytes(-len(body) % 4)
        return self.pack("II", kind, len(body) + 12) + body + self.pack("I", len(body) + 12)

    def section(self):
        return self.block(0x0A0D0D0A, self.pack("IHHq", 0x1A2B3C4D, 1, 0, -1))

    def interface(self, link_type=ETHERNET, name=None, resolution=None, offset=None):
        options = {2: name, 9: resolution and bytes([resolution])}
        options[14] = offset and self.pack("q", offset)
        body = self.pack("HHI", link_type, 0, 0)
        for code, value in options.items():
            if value:
                body += self.pack("HH", code, len(value)) + value + bytes(-len(value) % 4)
        return self.block(1, body)

    def packet(self, frame, interface=0, ticks=START * 10**6):
        header = self.pack("5I", interface, ticks >> 32, ticks % 2**32, len(frame), len(frame))
        return self.block(6, header + frame)
