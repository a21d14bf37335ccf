"""Decoding and encoding, held to tshark and to real routers' digests."""
import collections
import functools
import ipaddress
import json
import re
import subprocess

import pytest

from kit import BIN, SHARED, needs_shared
from kit.specimens import SPECIMENS
from kit.wire import decode, encode, write_capture

pytestmark = needs_shared


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    """All captures in one, since tshark is slow to start."""
    path = tmp_path_factory.mktemp("decode") / "all.pcapng"
    captures = sorted([*SHARED.glob("captures/*cap*"), *SHARED.glob("labs/*/capture.pcapng")])
    subprocess.run(["mergecap", "-a", "-w", path, *captures], check=True)
    return path


@pytest.mark.parametrize("words", [[], ["--round-trip"]], ids=["headers", "round trip"])
def test_check_decode_finds_every_packet_equal(everything, words):
    command = [SHARED / "check-decode", *words, BIN / "ospf-pcap", everything]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def leaves(value, path):
    """Each value with its path. A TLV adds its name: v2.opaque-area.link.te-metric.metric."""
    if isinstance(value, dict):
        path += "." + value["type_name"] if "type_name" in value else ""
        for name, member in value.items():
            silent = name in ("lsas", "body", "tlvs", "sub_tlvs")
            yield from leaves(member, path if silent else f"{path}.{name}")
    elif isinstance(value, list) and not re.search("(flags|options)$", path):
        for item in value:
            yield from leaves(item, path)
    else:
        yield path, value


def as_ipv6(text):
    """tshark shows an IPv4 instance's addresses as IPv6 ones. RFC 5838 2.5 decides."""
    packed = ipaddress.ip_address(text.split("/")[0]).packed
    return str(ipaddress.ip_address(packed.ljust(16, b"\0")))


def bits(names):
    """Flags in the order of their bits, from the lowest."""
    order = names.split()
    return lambda flags: sum(1 << order.index(flag) for flag in flags)


def one_of(names):
    return lambda name: names.split().index(name)


LINK_TYPE = one_of("- point-to-point transit stub virtual")
EXTERNAL = "(external|nssa)"

# A field of tshark's, the paths of ours that it shows, and what makes ours into its number.
FIELDS = {
    "hello.network_mask": r"v2.mask",
    "hello.interface_id": r"v3.interface_id",
    "hello.hello_interval": r"v..hello_interval",
    "hello.router_dead_interval": r"v..dead_interval",
    "hello.router_priority": r"v..priority",
    "hello.designated_router": r"v..designated_router",
    "hello.backup_designated_router": r"v..backup_designated_router",
    "hello.active_neighbor": r"v..neighbors",
    "db.interface_mtu": r"v..mtu",
    "db.dd_sequence": r"v..sequence",
    "dbd": (r"v..flags", bits("MS M I R M6")),
    "auth.crypt.key_id": r"v2.auth.key_id",
    "auth.crypt.seq_nbr": r"v2.auth.sequence",
    "lls.ext.options": (r"v2.lls.extended-options.options", bits("LR RS")),
    "v2.options": (r"v2(.[\w-]+)?.options", bits("T E MC NP L DC O DN")),
    "v3.options": (r"v3(.[\w-]+)?.options", bits("V6 E MC N R DC - - AF L AT")),
    "lsa.age": r".*\.age",
    "lsa.chksum": r"v.\.(?!lls)[\w-]+.checksum_value",
    "v2.router.lsa.flags": (r"v2.router.flags", bits("B E V W Nt")),
    "lsa.router.linkid": r"v2.(router.links.id|.*extended-link.link_id)",
    "lsa.router.linkdata": r"v2.(router.links.data|.*extended-link.link_data)",
    "lsa.router.linktype": (r"v2.(router.links.type|.*extended-link.link_type)", LINK_TYPE),
    "lsa.router.metric0": r"v2.router.links.metric",
    "ls.metric": r"v2.router.links.tos_metrics.metric",
    "lsa.network.netmask": r"v2.network.mask",
    "lsa.network.attchrtr": r"v2.network.routers",
    "lsa.asbr.netmask": r"v2.(asbr-)?summary.mask",
    "lsa.asext.netmask": rf"v2.{EXTERNAL}.mask",
    "lsa.asext.type": (rf"v2.{EXTERNAL}(.tos_metrics)?.metric_type", lambda type: type - 1),
    "lsa.asext.fwdaddr": rf"v2.{EXTERNAL}(.tos_metrics)?.forwarding",
    "lsa.asext.extrttag": rf"v2.{EXTERNAL}(.tos_metrics)?.tag",
    "metric": r"(v2.(.*summary|external|nssa)|v3).*\.metric",
    "v3.router.lsa.flags": (r"v3.router.flags", bits("B E V W Nt")),
    "v3.lsa.type": (r"v3.router.links.type", LINK_TYPE),
    "v3.lsa.interface_id": r"v3.router.links.interface_id",
    "v3.lsa.neighbor_interface_id": r"v3.router.links.neighbor_interface_id",
    "v3.lsa.neighbor_router_id": r"v3.router.links.neighbor",
    "v3.lsa.attached_router": r"v3.network.routers",
    "v3.lsa.destination_router_id": r"v3.inter-area-router.router",
    "v3.lsa.external_route_tag": rf"v3.{EXTERNAL}.tag",
    "v3.lsa.router_priority": r"v3.link.priority",
    "v3.lsa.referenced_link_state_id": r"v3.*referenced_id",
    "v3.lsa.referenced_advertising_router": r"v3.*referenced_router",
    "v3.lsa.forwarding_address.ipv6": (rf"v3.{EXTERNAL}.forwarding", as_ipv6),
    "v3.lsa.link_local_interface_address.ipv6": (r"v3.link.address", as_ipv6),
    "v3.address_prefix.ipv6": (r"v3.*\.prefix", as_ipv6),
    "v3.prefix.options": (r"v3.*prefix_options", bits("NU LA MC P DN N")),
    "prefix_length": (r"(v3.*|.*extended-prefix.*)\.prefix", lambda prefix: prefix.split("/")[1]),
    "lsid_opaque_type": r".*opaque_type",
    "mpls.routerid": r".*router-address.address",
    "mpls.linktype": (r".*link-type.link_type", one_of("- point-to-point multi-access")),
    "mpls.linkid": r".*link-id.link_id",
    "mpls.local_addr": r".*link.local-address.addresses",
    "mpls.remote_addr": r".*link.remote-address.addresses",
    "mpls.te_metric": r".*te-metric.metric",
    "mpls.linkcolor": r".*administrative-group.groups",
    "mpls.link_max_bw": r".*maximum-.*\.bandwidth",
    "mpls.local_id": r".*local_id",
    "mpls.remote_id": r".*remote_id",
    "mpls.shared_risk_link_group": r".*shared-risk-link-group.groups",
    "v2.grace.period": r"v2.*grace-period.seconds",
    "v2.grace.reason": (r".*\.reason", one_of("unknown software-restart software-reload")),
    "v2.grace.ip": r".*interface-address.address",
    "dynhostname": r".*host_name",
    "lsa_sa": r".*\.algorithms?(?<!auth.algorithm)",
    "tlv.range_size": r".*range_size",
    "tlv.sid_label": r".*\.(label|index)",
    "tlv.preference": r".*\.preference",
    "tlv.igp_msd_value": r".*\.depth",
    "tlv.pfxsid.flags": (r".*prefix-sid.flags", bits("- - L V E M NP")),
    "tlv.adjsid.flags": (r".*adjacency-sid.flags", bits("- - - P G L V B")),
    "tlv.extlink.weight": r".*\.weight",
    "tlv.extlink.nbr": r".*lan-adjacency-sid.neighbor",
}


def comparable(value):
    try:
        return float(int(value, 16) if str(value).startswith("0x") else value)
    except ValueError:
        return value


def their_fields(path):
    words = ["-n", "-r", path, "-Y", "ospf && !icmp && !icmpv6", "-T", "fields", "-eframe.number"]
    words += [f"-eospf.{field}" for field in FIELDS]
    lines = subprocess.run(["tshark", *words], capture_output=True, text=True, check=True).stdout
    rows = (line.split("\t") for line in lines.splitlines())
    return {int(frame): dict(zip(FIELDS, cells)) for frame, *cells in rows}


@functools.cache
def fields_at(path):
    rules = {
        name: rule if isinstance(rule, tuple) else (rule, str) for name, rule in FIELDS.items()
    }
    return [(name, show) for name, (pattern, show) in rules.items() if re.fullmatch(pattern, path)]


def differences(path, seen):
    theirs = their_fields(path)
    for packet in decode(path):
        ours = collections.defaultdict(list)
        for place, value in leaves(packet, f"v{packet['version']}"):
            for field, show in fields_at(place):
                ours[field].append(comparable(show(value)))
        for field, cell in theirs[packet["frame"]].items():
            wanted = [comparable(each) for each in cell.split(",") if cell]
            if wanted != ours[field]:
                yield packet["frame"], field, wanted, ours[field]
            elif wanted:
                seen.add(field)


def test_fields_are_those_that_tshark_finds(everything, tmp_path):
    """tshark 4.0 does not decode extended LSAs; tests/cli holds those to RFC 8362 alone."""
    known = [each.packet() for name, each in SPECIMENS.items() if not name.startswith("e-")]
    seen = set()
    for path in everything, write_capture(tmp_path / "made.pcap", *known):
        assert list(differences(path, seen))[:5] == []
    assert seen == set(FIELDS)


@pytest.mark.parametrize("lab", ["md5-frr-2", "md5-mixed-1", "sha256-bird-2"])
def test_real_digests_verify_with_their_key_alone_and_are_made_alike(lab, tmp_path):
    key = "{id}:{secret}".format(
        **json.loads((SHARED / "labs" / lab / "lab.json").read_text())["key"]
    )
    path = SHARED / "labs" / lab / "capture.pcapng"

    def signed(capture, key):
        return [each for each in decode(capture, "--key", key) if each["auth"]["type"] != "none"]

    packets = signed(path, key)
    assert {each["auth"]["verified"] for each in packets} == {True}
    assert {each["auth"]["verified"] for each in signed(path, key + "x")} == {False}
    digests = [each["auth"].pop("digest") for each in packets]
    encode(tmp_path / "again.pcap", packets, "--key", key)
    assert [each["auth"]["digest"] for each in signed(tmp_path / "again.pcap", key)] == digests
