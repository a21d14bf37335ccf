"""An LSA of each format, laid out from its RFC's figure, and what its fields are."""
from typing import NamedTuple

from kit.wire import lsa, tlv, update

ADDRESS = "20010db8 00000000 00000000 00000001"


class Specimen(NamedTuple):
    version: int
    type: int
    id: int
    body: str
    fields: dict
    instance: int = 0

    def packet(self):
        return update(self.version, lsa(self.type, self.id, self.body), instance=self.instance)


def named(name, *sub_tlvs, **fields):
    return {"type_name": name, **fields, **({"sub_tlvs": list(sub_tlvs)} if sub_tlvs else {})}


def tlvs(*items, **fields):
    return {**fields, "tlvs": list(items)}


SPECIMENS = {
    "router with TOS": Specimen(
        2,
        0x0301,
        0x01010101,
        "15000001 0a000000 ff000000 0301000a 08000014",
        {
            "flags": ["B", "V", "Nt"],
            "links": [
                {
                    "id": "10.0.0.0",
                    "data": "255.0.0.0",
                    "type": "stub",
                    "metric": 10,
                    "tos_metrics": [{"tos": 8, "metric": 20}],
                }
            ],
        },
    ),
    "summary with TOS": Specimen(
        2,
        0x8203,
        0x0A0000FF,
        "ffffff00 00010000 04000007",
        {"prefix": "10.0.0.0/24", "metric": 65536, "tos_metrics": [{"tos": 4, "metric": 7}]},
    ),
    "external with TOS": Specimen(
        2,
        0x0205,
        0,
        "00000000 00000001 0a000002 ffffffff 82000003 00000000 00000004",
        {
            "metric_type": 1,
            "metric": 1,
            "forwarding": "10.0.0.2",
            "tag": 0xFFFFFFFF,
            "tos_metrics": [{"metric_type": 2, "tos": 2, "metric": 3, "tag": 4}],
        },
    ),
    "group membership": Specimen(
        2,
        6,
        0xE0010101,
        "00000001 01010101 00000002 0a000001",
        {"vertices": [{"type": "router", "id": "1.1.1.1"}, {"type": "network", "id": "10.0.0.1"}]},
    ),
    "traffic engineering": Specimen(
        2,
        10,
        0x01000007,
        tlv(
            2,
            tlv(1, "02"),
            tlv(2, "0a000001"),
            tlv(3, "0a000002 0a000003"),
            tlv(5, "00000064"),
            tlv(6, "4cee6b28"),
            tlv(8, "3fc00000" * 8),
            tlv(9, "00000005"),
            tlv(11, "00000003 00000004"),
            tlv(16, "00000009"),
            tlv(27, "800003e8"),
            tlv(28, "00000001 00000002"),
        ),
        tlvs(
            named(
                "link",
                named("link-type", link_type="multi-access"),
                named("link-id", link_id="10.0.0.1"),
                named("local-address", addresses=["10.0.0.2", "10.0.0.3"]),
                named("te-metric", metric=100),
                named("maximum-bandwidth", bandwidth=125000000),
                named("unreserved-bandwidth", bandwidths=[1.5] * 8),
                named("administrative-group", groups="0x00000005"),
                named("link-identifiers", local_id=3, remote_id=4),
                named("shared-risk-link-group", groups=[9]),
                named("link-delay", anomalous=True, delay=1000),
                named("min-max-link-delay", min_delay=1, max_delay=2),
            ),
            opaque_type=1,
            opaque_id=7,
        ),
    ),
    "grace": Specimen(
        2,
        9,
        0x03000000,
        tlv(1, "00000078") + tlv(2, "01") + tlv(3, "0a000001"),
        tlvs(
            named("grace-period", seconds=120),
            named("restart-reason", reason="software-restart"),
            named("interface-address", address="10.0.0.1"),
        ),
    ),
    "router information": Specimen(
        2,
        10,
        0x04000000,
        tlv(1, "50000000")
        + tlv(7, b"core1".hex())
        + tlv(8, "0001")
        + tlv(9, "001f4000", tlv(1, "003e80"))
        + tlv(14, "0003e800", tlv(1, "003a98"))
        + tlv(12, "0108")
        + tlv(15, "c8000000"),
        tlvs(
            named(
                "informational-capabilities",
                capabilities=["graceful-restart-helper", "traffic-engineering"],
            ),
            named("host-name", host_name="core1"),
            named("sr-algorithm", algorithms=[0, 1]),
            named("sid-label-range", named("sid-label", label=16000), range_size=8000),
            named("sr-local-block", named("sid-label", label=15000), range_size=1000),
            named("node-msd", depths=[{"type": 1, "depth": 8}]),
            named("srms-preference", preference=200),
        ),
    ),
    "extended prefix": Specimen(
        2,
        10,
        0x07000001,
        tlv(1, "01200040 0a000001", tlv(2, "40000001 00000065"))
        + tlv(2, "1e000007 80000000 c0000200", tlv(2, "2c000000 003e81")),
        tlvs(
            named(
                "extended-prefix",
                named("prefix-sid", flags=["NP"], algorithm=1, index=101),
                route_type="intra-area",
                flags=["N"],
                prefix="10.0.0.1/32",
            ),
            named(
                "extended-prefix-range",
                named("prefix-sid", flags=["M", "V", "L"], label=16001),
                range_size=7,
                flags=["IA"],
                prefix="192.0.2.0/30",
            ),
        ),
    ),
    "extended default route": Specimen(
        2,
        10,
        0x07000002,
        tlv(1, "05000000", tlv(2, "00000000 00000009")) + tlv(1, "03000000"),
        tlvs(
            named(
                "extended-prefix",
                named("prefix-sid", index=9),
                prefix="0.0.0.0/0",
                prefix_omitted=True,
            ),
            named("extended-prefix", route_type="inter-area", prefix="0.0.0.0/0"),
        ),
    ),
    "extended link": Specimen(
        2,
        10,
        0x08000001,
        tlv(
            1,
            "02000000 0a000002 0a000001",
            tlv(2, "e0000005 003a98"),
            tlv(3, "60000206 03030303 003a99"),
        ),
        tlvs(
            named(
                "extended-link",
                named("adjacency-sid", flags=["B", "V", "L"], weight=5, label=15000),
                named("lan-adjacency-sid", mt_id=2, weight=6, neighbor="3.3.3.3", label=15001),
                link_type="transit",
                link_id="10.0.0.2",
                link_data="10.0.0.1",
            )
        ),
    ),
    "unknown opaque": Specimen(2, 11, 0xC8000001, "deadbeef", {"hex": "deadbeef"}),
    "unknown TLV": Specimen(
        2,
        10,
        0x04000000,
        "80000001 61ffffff",
        tlvs({"type": 0x8000, "hex": "61", "padding": "ffffff"}),
    ),
    "v3 external": Specimen(
        3,
        0x4005,
        1,
        "07000014 21182001 20010db8 80000000" + ADDRESS + "00000007 00000009",
        {
            "metric_type": 2,
            "metric": 20,
            "prefix": "2001:db8:8000::/33",
            "prefix_options": ["P", "DN"],
            "forwarding": "2001:db8::1",
            "tag": 7,
            "referenced_type": 0x2001,
            "referenced_id": "0.0.0.9",
        },
    ),
    "v3 link for IPv4": Specimen(
        3,
        0x0008,
        1,
        "01000112 0a000001" + "00" * 12 + "00000001 18000000 0a000000",
        {
            "options": ["E", "R", "AF"],
            "address": "10.0.0.1",
            "prefixes": [{"prefix": "10.0.0.0/24"}],
        },
        instance=64,
    ),
    "v3 traffic engineering": Specimen(
        3,
        0xA00A,
        1,
        tlv(3, ADDRESS) + tlv(2, tlv(18, "00000005 02020202"), tlv(19, ADDRESS)),
        tlvs(
            named("router-ipv6-address", address="2001:db8::1"),
            named(
                "link",
                named("neighbor-id", neighbor_interface_id=5, neighbor="2.2.2.2"),
                named("local-ipv6-address", addresses=["2001:db8::1"]),
            ),
        ),
    ),
    "v3 grace": Specimen(3, 0x000B, 1, tlv(1, "0000003c"), tlvs(named("grace-period", seconds=60))),
    "v3 router information": Specimen(
        3, 0xC00C, 0, tlv(7, b"r1".hex()), tlvs(named("host-name", host_name="r1"))
    ),
    "v3 unknown": Specimen(3, 0xA0FF, 0, "0102", {"hex": "0102"}),
    "e-router": Specimen(
        3,
        0xA021,
        0,
        "01000013"
        + tlv(
            1,
            "0100000a 00000005 00000006 02020202",
            tlv(5, "60070000 003a98"),
            tlv(6, "00080000 03030303 00000009"),
        ),
        tlvs(
            named(
                "router-link",
                named("adjacency-sid", flags=["V", "L"], weight=7, label=15000),
                named("lan-adjacency-sid", weight=8, neighbor="3.3.3.3", index=9),
                link_type="point-to-point",
                metric=10,
                interface_id=5,
                neighbor_interface_id=6,
                neighbor="2.2.2.2",
            ),
            flags=["B"],
            options=["V6", "E", "R"],
        ),
    ),
    "e-network": Specimen(
        3,
        0xA022,
        5,
        "00000013" + tlv(2, "01010101 02020202"),
        tlvs(named("attached-routers", routers=["1.1.1.1", "2.2.2.2"])),
    ),
    "e-inter-area-prefix": Specimen(
        3,
        0xA023,
        1,
        tlv(3, "00000014 80220000", ADDRESS, tlv(4, "40010000 00000065")),
        tlvs(
            named(
                "inter-area-prefix",
                named("prefix-sid", flags=["NP"], algorithm=1, index=101),
                metric=20,
                prefix="2001:db8::1/128",
                prefix_options=["LA", "N"],
            )
        ),
    ),
    "e-inter-area-router": Specimen(
        3,
        0xA024,
        1,
        tlv(4, "00000013 00000014 03030303"),
        tlvs(named("inter-area-router", metric=20, router="3.3.3.3")),
    ),
    "e-external": Specimen(
        3,
        0xC025,
        1,
        tlv(5, "04000014 00000000", tlv(1, ADDRESS), tlv(3, "00000007")),
        tlvs(
            named(
                "external-prefix",
                named("ipv6-forwarding-address", forwarding="2001:db8::1"),
                named("route-tag", tag=7),
                metric_type=2,
                metric=20,
                prefix="::/0",
            )
        ),
    ),
    "e-link": Specimen(
        3,
        0x8028,
        5,
        "01000013" + tlv(7, ADDRESS) + tlv(6, "00000000 20000000 20010db8"),
        tlvs(
            named("ipv6-link-local-address", address="2001:db8::1"),
            named("intra-area-prefix", prefix="2001:db8::/32"),
            priority=1,
        ),
    ),
    "e-intra-area-prefix": Specimen(
        3,
        0xA029,
        0,
        "0000a021 00000000 01010101" + tlv(9, "20010004 00000000 20010db8", tlv(7, "003e80")),
        tlvs(
            named(
                "extended-prefix-range",
                named("sid-label", label=16000),
                address_family=1,
                range_size=4,
                prefix="2001:db8::/32",
            ),
            referenced_type=0xA021,
            referenced_router="1.1.1.1",
        ),
    ),
}
