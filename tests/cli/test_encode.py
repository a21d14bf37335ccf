"""ospf-pcap --encode."""
import copy
import json

import pytest

from kit import SAMPLES, run
from kit.specimens import SPECIMENS
from kit.wire import decode, encode, hello, lls, lsa, read_payloads, tlv, update
from kit.wire import write_capture

LINK = "0a000000 ff000000 0300000a"
ROUTER_LSA = lsa(1, 0x01010101, "00000001" + LINK)
BY_HAND = {
    "source": "10.0.0.1",
    "version": 2,
    "type": "ls-update",
    "router": "1.1.1.1",
    "area": 0,
    "lsas": [
        {
            "type": 1,
            "id": "1.1.1.1",
            "advertising_router": "1.1.1.1",
            "sequence": "0x80000001",
            "age": 1,
            "body": {
                "links": [{"id": "10.0.0.0", "data": "255.0.0.0", "type": "stub", "metric": 10}]
            },
        }
    ],
}


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.pcap"


def decoded(out, *payloads):
    return decode(write_capture(out.with_name("in.pcap"), *payloads))


def test_every_byte_comes_back_even_the_wrong_ones(out):
    payloads = [specimen.packet() for specimen in SPECIMENS.values()] + [
        update(2, ROUTER_LSA[:-1] + b"\x63"),
        update(2, lsa(1, 0, "40ff0000"), lsa(1, 0, "00000000 ffff")),
        update(3, lsa(0x2003, 0, "ff00000a 01c0ffff ffffffff")),
        update(2, lsa(10, 1 << 24, tlv(2, tlv(6, "7fc00001"), tlv(7, "80000000")) + "00")),
        hello(2, 0x12) + lls(tlv(1, "80000001") + tlv(99, "ab")) + b"tail",
        hello(2, auth_type=1, auth=b"\xff\0pass\0\0"),
        hello(2, auth_type=9, auth=b"12345678"),
        hello(3)[:20],
    ]
    assert encode(out, decoded(out, *payloads)).stderr == ""
    assert read_payloads(out) == payloads


def test_an_edit_gives_new_lengths_counts_and_checksums(out):
    [packet] = decoded(out, update(2, ROUTER_LSA))
    links = packet["lsas"][0]["body"]["links"]
    links.append({**links[0], "metric": 99})
    packet["lsas"] *= 2
    encode(out, [packet])
    edited = lsa(1, 0x01010101, "00000002" + LINK + LINK[:-2] + "63")
    assert read_payloads(out) == [update(2, edited, edited)]


@pytest.mark.parametrize("value", [BY_HAND, [BY_HAND]], ids=["object", "list"])
def test_a_few_members_over_many_lines_are_enough(out, value):
    run("ospf-pcap", "--encode", "-o", out, "-", stdin=json.dumps(value, indent=2).encode() * 2)
    assert read_payloads(out) == [update(2, ROUTER_LSA)] * 2


def test_the_largest_update_is_encoded_and_a_larger_one_refused(out):
    [packet] = decoded(out, update(2, *[ROUTER_LSA] * 1819))
    encode(out, [packet])
    assert read_payloads(out) == [update(2, *[ROUTER_LSA] * 1819)]
    packet["lsas"].append(packet["lsas"][0])
    assert "65515 bytes" in encode(out, [packet], status=2).stderr


def test_a_capture_of_several_links_gives_the_same_routes(out):
    encode(out, decode(SAMPLES / "areas.pcapng"))
    ours, theirs = (
        json.loads(run("ospf-spf", "--json", "--root", "all", path).stdout)["tables"]
        for path in (out, SAMPLES / "areas.pcapng")
    )
    assert ours == theirs and ours


def edited(path, value):
    packet = parent = copy.deepcopy(BY_HAND)
    for step in path[:-1]:
        parent = parent[step]
    parent[path[-1]] = value
    return packet


@pytest.mark.parametrize(
    "path, value, message",
    [
        (["version"], 4, ".version must be 2 or 3"),
        (["type"], "lsu", ".type must be one of hello, dd,"),
        (["router"], None, ".router is missing"),
        (["source"], "nowhere", ".source must be"),
        (["destination"], "ff02::5", ".destination must be an IPv4 address"),
        (["time"], "noon", ".time must be"),
        (["lsas"], 5, ".lsas must be a list"),
        (["lsas", 0, "options"], ["E", "Q"], ".lsas[0].options[1] must be one of T, E,"),
        (["lsas", 0, "body", "links", 0, "metric"], 65536, "[0].metric must be a number from 0 to"),
        (["lsas", 0, "body", "hex"], "abc", ".body.hex must be a string of hex digits"),
        (["auth"], {"type": "simple", "password": "ninebytes"}, "at most 8 bytes"),
        (["auth"], {"type": "trailer"}, "in OSPFv2"),
        (
            ["auth"],
            {"type": "cryptographic", "algorithm": "md5", "key_id": 3, "sequence": 1},
            "--key 3:SECRET",
        ),
    ],
)
def test_a_mistake_is_named_and_the_old_output_is_kept(out, path, value, message):
    out.write_text("old")
    said = " ".join(encode(out, [BY_HAND, edited(path, value)], status=2).stderr.split())
    assert "line 2" in said and message in said
    assert out.read_text() == "old" and list(out.parent.iterdir()) == [out]


def test_a_misspelt_member_is_not_passed_over_in_silence(out):
    assert ".lsas[0].body.metirc" in encode(out, [edited(["lsas", 0, "body", "metirc"], 5)]).stderr


@pytest.mark.parametrize("given, message", [(b"", "no packet"), (b"\n\n{]", "line 3")])
def test_what_is_not_packets_is_refused(out, given, message):
    assert message in run("ospf-pcap", "--encode", "-o", out, "-", stdin=given, status=2).stderr
    assert not out.exists()


def test_the_input_is_never_overwritten_and_a_full_disk_is_an_error(out):
    out.write_text(json.dumps(BY_HAND))
    assert "both" in run("ospf-pcap", "--encode", "-o", out, out, status=2).stderr
    assert "No space" in run("ospf-pcap", "--encode", "-o", "/dev/full", out, status=2).stderr
