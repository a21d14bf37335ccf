"""OSPF packets made byte by byte from the RFCs, to hold the programs to."""
import hashlib
import hmac
import ipaddress
import json
import struct

from kit import run, run_json_lines

SOURCE = {2: ipaddress.ip_address("10.0.0.1").packed, 3: ipaddress.ip_address("fe80::1").packed}
GROUP = {2: ipaddress.ip_address("224.0.0.5").packed, 3: ipaddress.ip_address("ff02::5").packed}
ROUTER = bytes([1, 1, 1, 1])
APAD = bytes.fromhex("878fe1f3") * 16


def internet_checksum(data):
    return struct.pack("!H", -int.from_bytes(data + bytes(len(data) % 2), "big") % 0xFFFF)


def tlv(kind, *parts):
    """In hex, as its parts are."""
    value = bytes.fromhex("".join(parts))
    return (struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)).hex()


def lsa(kind, link_state_id, body, age=1):
    """For OSPFv2, the options are the high byte of `kind`. The checksum is that of RFC 905 B."""
    body = bytes.fromhex(body)
    start = struct.pack("!HI4sI", kind, link_state_id, ROUTER, 0x80000001)
    end = struct.pack("!H", 20 + len(body)) + body
    summed = start + bytes(2) + end
    c0, c1 = sum(summed), sum((len(summed) - i) * byte for i, byte in enumerate(summed))
    x = ((len(summed) - 15) * c0 - c1) % 255 or 255
    return struct.pack("!H", age) + start + bytes([x, (-c0 - x) % 255 or 255]) + end


def packet(version, kind, body, instance=0, auth_type=0, auth=bytes(8), checksum=True):
    length = (24 if version == 2 else 16) + len(body)
    start = struct.pack("!BBH4sI", version, kind, length, ROUTER, 0)
    end = bytes([instance, auth_type])
    pseudo = b"" if version == 2 else SOURCE[3] + GROUP[3] + struct.pack("!II", length, 89)
    summed = internet_checksum(pseudo + start + end + body) if checksum else bytes(2)
    return start + summed + end + (auth if version == 2 else b"") + body


def hello(version, options=0x02, **header):
    if version == 2:
        fixed = struct.pack("!IHBBI", 0xFFFFFF00, 10, options, 1, 40)
    else:
        fixed = struct.pack("!IIHH", 5, 1 << 24 | options, 10, 40)
    return packet(version, 1, fixed + bytes(8) + bytes([2, 2, 2, 2]), **header)


def update(version, *lsas, **header):
    return packet(version, 4, struct.pack("!I", len(lsas)) + b"".join(lsas), **header)


def lls(tlvs):
    rest = struct.pack("!H", 1 + len(tlvs) // 8) + bytes.fromhex(tlvs)
    return internet_checksum(rest) + rest


def signed(message, algorithm, key, source=b"", hash_long_key=True):
    """RFC 5709 3.3. RFC 7474 and RFC 7166 add a protocol ID to `key`, and give a `source`."""
    size = hashlib.new(algorithm).digest_size
    if len(key) > size and hash_long_key:
        key = hashlib.new(algorithm, key).digest()
    return message + hmac.digest(key, message + (source + APAD)[:size], algorithm)


def write_capture(path, *payloads):
    """Raw IP, a packet a second. Anything that is not OSPFv3 goes in IPv4."""
    records = [struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, 101)]
    for second, payload in enumerate(payloads, 1_700_000_000):
        if payload[:1] == b"\3":
            header = struct.pack("!IHBB", 6 << 28, len(payload), 89, 1) + SOURCE[3] + GROUP[3]
        else:
            start = struct.pack("!BBHIBB", 0x45, 0, 20 + len(payload), 0, 1, 89)
            addresses = SOURCE[2] + GROUP[2]
            header = start + internet_checksum(start + addresses) + addresses
        size = len(header + payload)
        records.append(struct.pack("<IIII", second, 0, size, size) + header + payload)
    path.write_bytes(b"".join(records))
    return path


def read_payloads(path):
    """The IP payloads of an untagged Ethernet capture, as --encode writes."""
    data, payloads = path.read_bytes()[24:], []
    while data:
        end = 16 + struct.unpack_from("=I", data, 8)[0]
        ip, data = data[16 + 14 : end], data[end:]
        payloads.append(ip[20 if ip[0] >> 4 == 4 else 40 :])
    return payloads


def decode(path, *words):
    return run_json_lines("ospf-pcap", "--packets", path, *words)


def encode(path, packets, *words, **options):
    lines = "".join(json.dumps(each) + "\n" for each in packets).encode()
    return run("ospf-pcap", "--encode", "-o", path, "-", *words, stdin=lines, **options)
