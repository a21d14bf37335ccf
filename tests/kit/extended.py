"""Says an OSPFv3 database again in the extended LSAs of RFC 8362 3 and 4."""
import struct
from collections import defaultdict
from ipaddress import ip_address

from kit.lsas import Lsa, write_capture
from kit.store import ingest, query

U_BIT, EXTENDED = 0x8000, 32
IPV4_INSTANCE = 64


def tlv(kind, value):
    return struct.pack("!HH", kind, len(value)) + value


def split_prefix(data):
    """The prefix without its 16-bit field, that field, and the rest."""
    end = 4 + (data[0] + 31) // 32 * 4
    return data[:2] + bytes(2) + data[4:end], data[2:4], data[end:]


def prefix_tlvs(data):
    if not data:
        return b""
    prefix, metric, rest = split_prefix(data)
    return tlv(6, bytes(2) + metric + prefix) + prefix_tlvs(rest)


def external(body, ipv4):
    prefix, _, rest = split_prefix(body[4:])
    value = bytes([body[0] & 4]) + body[1:4] + prefix
    if body[0] & 2:
        value, rest = value + (tlv(2, rest[:4]) if ipv4 else tlv(1, rest[:16])), rest[16:]
    return tlv(5, value + (tlv(3, rest[:4]) if body[0] & 1 else b""))


def extended_body(code, body, ipv4):
    match code:
        case 1:
            return body[:4] + b"".join(tlv(1, body[at : at + 16]) for at in range(4, len(body), 16))
        case 2:
            return body[:4] + tlv(2, body[4:])
        case 3 | 4:
            return tlv(code, body)
        case 5 | 7:
            return external(body, ipv4)
        case 8:
            address = tlv(8, body[4:8]) if ipv4 else tlv(7, body[4:20])
            return body[:4] + address + prefix_tlvs(body[24:])
        case 9:
            referenced = bytes([0, 0, body[2] | U_BIT >> 8, body[3] + EXTENDED])
            return referenced + body[4:12] + prefix_tlvs(body[12:])


def extended(lsa):
    body = extended_body(lsa.type & 0x1FFF, lsa.body, lsa.instance == IPV4_INSTANCE)
    return lsa._replace(type=(lsa.type | U_BIT) + EXTENDED, body=body)


def last_lsas(source, folder):
    """{area: LSAs} of OSPFv3 at the source's end; externals go with the backbone."""
    ingest(folder / "legacy.db", source)
    areas = defaultdict(list)
    for instance, area, text in query(
        folder / "legacy.db",
        "SELECT DISTINCT instance, coalesce(lsas.area, '0.0.0.0'), substr(hex, 5)"
        " FROM lsas JOIN history USING (instance, type_code, id, router, sequence)"
        " WHERE instance LIKE 'v3%' AND lsas.area IS history.area",
    ):
        data = bytes.fromhex(text)
        number = IPV4_INSTANCE if instance == "v3-ipv4" else 0
        lsa = Lsa(3, *struct.unpack_from("!HII", data), data[18:], instance=number)
        areas[int(ip_address(area))].append(lsa)
    return areas


def rewritten(source, folder, rewrite):
    """A capture for each area, with the list that `rewrite(area, lsa)` gives for each LSA."""
    return [
        write_capture(
            folder / f"{area}.pcap",
            (0, [new for lsa in lsas for new in rewrite(area, lsa)]),
            area=area,
        )
        for area, lsas in last_lsas(source, folder).items()
    ]
