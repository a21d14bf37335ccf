"""ospf-pcap CAPTURE: why won't they peer?"""
import struct

import pytest
from kit import SAMPLES, frames, run, run_json, wire
from kit.scene import INIT, MASTER, MORE, Router
from kit.scene import alarms, capture, exchange, hellos, neighbors, repeated, summarise

A, B, C, D = (Router(f"{n}.{n}.{n}.{n}", f"10.0.0.{n}") for n in range(1, 5))
A6, B6, C6, D6 = (Router(f"{n}.{n}.{n}.{n}", f"fe80::{n}") for n in range(1, 5))
OPENING = INIT | MORE | MASTER
LSA = wire.lsa(0x0201, 0x01010101, "00000000")
BAD_LSA = LSA[:-4] + b"\1\0\0\0"


def on_lan(*routers):
    """The last is the DR, and the one before it the BDR."""
    bdr, dr = (each.id if each.v3 else each.address for each in routers[-2:])
    return [each.but(dr=dr, bdr=bdr) for each in routers]


def all_listed(*routers, **when):
    return hellos(*[(one, *[o for o in routers if o != one]) for one in routers], **when)


def moved(router, subnet, **changes):
    return router.but(address=router.address.replace("10.0.0.", f"10.0.{subnet}."), **changes)


def with_ah(said):
    header = struct.pack("!BB22x", 89, 4)
    return [(at, frames.ipv6(header + ip[40:], 51, f"fe80::{ip[23]}")) for at, ip in said]


def stuck(a, b, until=100):
    openings = repeated(a.dd(b, OPENING, 1), 1, until) + repeated(b.dd(a, OPENING, 2), 2, until)
    return neighbors(a, b) + openings


def flaps(*times):
    return neighbors(A, B, until=times[-1] + 20) + sum((exchange(A, B, at) for at in times), [])


def lapses(count):
    spells = [hellos((A, B) if n % 2 else A, start=n * 30, until=n * 30 + 30) for n in range(count)]
    return sum(spells, hellos((B, A), until=count * 30))


def spoilt(packet):
    return packet[:-1] + bytes([packet[-1] ^ 1])


LAN_A, LAN_B = on_lan(A, B)
IDLE_A, IDLE_B = A.but(priority=0), B.but(priority=0)
VIRTUAL_A = A.but(length=0, to=B.address, interval=30, dead=120)
VIRTUAL_B = B.but(length=0, to=A.address, interval=30, dead=120)
AREA_1 = [each.but(area="0.0.0.1") for each in (A, B)]
UP = neighbors(A, B)
SIGNED = neighbors(A.but(key_id=1), B.but(key_id=1))

# The finding, what raises it, and near misses that raise nothing.
CASES = [
    (
        "error hello-interval-mismatch",
        [
            hellos(A, B.but(interval=5)),
            hellos(A6, B6.but(interval=5)),
            hellos(A, B.but(interval=5), until=1),
            hellos(A.but(length=0), moved(B, 9, length=0, interval=5)),
            all_listed(*on_lan(A, B, C)) + hellos(D.but(interval=5)),
            neighbors(VIRTUAL_A, VIRTUAL_B.but(interval=10)),
        ],
        [
            hellos(A, B.but(interval=5), until=50) + neighbors(A, B, start=50),
            UP + neighbors(moved(C, 1, interval=5), moved(D, 1, interval=5)),
            neighbors(A.but(interval=0, dead=1), B.but(interval=1, dead=1)),
            hellos(A, until=50) + hellos(B.but(interval=5), start=200, until=300),
        ],
    ),
    (
        "warning hello-interval-mismatch",
        [hellos(A, until=300) + hellos(B.but(interval=5))],
        [],
    ),
    (
        "error dead-interval-mismatch",
        [hellos(A, B.but(dead=41)), hellos(A6, B6.but(dead=41))],
        [UP + neighbors(A6.but(dead=41), B6.but(dead=41))],
    ),
    (
        "error area-mismatch",
        [hellos(A, AREA_1[1]), hellos(A6, B6.but(area="0.0.0.1"))],
        [
            neighbors(*AREA_1) + hellos(VIRTUAL_A),
            neighbors(*AREA_1) + neighbors(VIRTUAL_A, VIRTUAL_B),
            UP + hellos(AREA_1[0]),
            hellos(A, AREA_1[1], until=50) + neighbors(A, B, start=50, until=70),
        ],
    ),
    (
        "error area-type-mismatch",
        [hellos(A, B.but(options=0)), hellos(A6.but(options=8), B6.but(options=0))],
        [neighbors(A, B.but(options=0x42))],
    ),
    (
        "error mask-mismatch",
        [hellos(A.but(dr=A.address), B.but(length=25)), hellos(A, B.but(length=25))],
        [neighbors(A, B.but(length=25)), hellos(A, B.but(length=25), until=1)],
    ),
    (
        "warning subnet-mismatch",
        [hellos(A, moved(B, 1))],
        [neighbors(A, moved(B, 1)), UP + hellos(moved(C, 1)), hellos(A, moved(A, 1))],
    ),
    (
        "warning instance-mismatch",
        [hellos(A6, B6.but(instance=1))],
        [neighbors(A6, B6) + hellos(B6.but(instance=64))],
    ),
    (
        "error auth-mismatch",
        [
            hellos(A, B.but(key_id=1)),
            hellos(A.but(key_id=1), B.but(key_id=2)),
            hellos(A.but(key_id=1), B.but(key_id=1)),
            hellos(A6) + with_ah(hellos(B6, start=1)),
            hellos(A6, B6.but(key_id=1)),
            hellos((A6, B6), B6.but(key_id=1)),
        ],
        [
            neighbors(A.but(key_id=1), B.but(key_id=2)),
            hellos(A.but(key_id=1), B.but(key_id=1), until=11),
            with_ah(neighbors(A6, B6)) + hellos((A6, B6)),
            neighbors(A6, B6.but(key_id=1)),
        ],
    ),
    (
        "error duplicate-router-id",
        [
            hellos(A, B.but(id=A.id)),
            hellos(A6, B6.but(id=A.id)),
            stuck(A, C) + hellos((B.but(id=A.id), C)),
        ],
        [
            hellos(A, until=50) + hellos(B.but(id=A.id), start=50),
            UP + neighbors(moved(A, 1), moved(B, 1)),
            neighbors(A6, B6) + neighbors(A6.but(address="fe80::11"), C6),
        ],
    ),
    (
        "error duplicate-address",
        [hellos(A, B.but(address=A.address)), hellos(A6, B6.but(address=A6.address))],
        [hellos(A, until=50) + hellos(B.but(address=A.address), start=50)],
    ),
    (
        "error one-way-hello",
        [hellos((A, B), B), hellos((A6, B6), B6)],
        [
            hellos((A, B), B, until=20),
            hellos((A, B)),
            neighbors(B6, C6) + hellos((A6.but(address="2001:db8::1", to="2001:db8::2"), B6)),
            neighbors(A, B, until=90) + hellos((A, B), B, start=90),
            hellos(A, until=90) + hellos(B, start=85) + hellos((A, B), start=90),
        ],
    ),
    (
        "error hellos-ignored",
        [hellos(A, B), hellos(A6, B6)],
        [hellos(A, B, until=30), hellos((A, B, C), (B, A), (C, A))],
    ),
    (
        "error network-type-mismatch",
        [
            neighbors(LAN_A, B),
            neighbors(on_lan(A6, B6)[0], B6),
            neighbors(LAN_A, B, until=21) + exchange(A, B, 1),
            all_listed(LAN_A, LAN_B, C) + repeated(LAN_B.dd(C, OPENING, 1), 1, 100),
        ],
        [
            neighbors(LAN_A, B, until=41),
            neighbors(LAN_A, LAN_B),
            neighbors(LAN_A, LAN_B) + exchange(A, B, 1) + neighbors(LAN_A, B, start=100, until=120),
        ],
    ),
    (
        "error no-eligible-dr",
        [hellos(IDLE_A, IDLE_B, until=10) + neighbors(IDLE_A, IDLE_B, start=10)],
        [
            neighbors(IDLE_A, IDLE_B) + exchange(A, B, 1),
            neighbors(IDLE_A.but(dr=B.address), B.but(dr=B.address)),
        ],
    ),
    (
        "warning no-eligible-dr",
        [neighbors(IDLE_A, IDLE_B), all_listed(IDLE_A, IDLE_B, C.but(priority=0))],
        [neighbors(IDLE_A.but(length=30), IDLE_B.but(length=30))],
    ),
    (
        "error mtu-mismatch",
        [stuck(A, B.but(mtu=9000)), stuck(A6, B6.but(mtu=1280))],
        [UP + exchange(A, B.but(mtu=0), 1), stuck(A, B.but(mtu=9000), 50) + exchange(A, B, 55)],
    ),
    ("warning mtu-mismatch", [UP + exchange(A, B.but(mtu=9000), 1)], [UP + exchange(A, B, 1)]),
    (
        "error stuck-adjacency",
        [
            stuck(A, B),
            UP + repeated(A.dd(B, OPENING, 1), 1, 100),
            UP + exchange(A, B, 1) + repeated(A.request(B), 2, 100),
            UP + sum((exchange(A, B, at)[:3] for at in range(1, 100, 10)), []),
        ],
        [
            neighbors(A, B, until=41) + repeated(A.dd(B, OPENING, 1), 1, 41),
            stuck(A, B, 50) + exchange(A, B, 55),
            UP + exchange(A, B, 1)[:3],
            UP + exchange(A, B, 1) + repeated(A.request(B), 2, 8) + [(8, B.update(LSA))],
        ],
    ),
    (
        "warning flapping-adjacency",
        [flaps(1, 60, 120), lapses(8)],
        [flaps(1, 60), flaps(1, 2000, 4000), lapses(4)],
    ),
    (
        "warning retransmission-storm",
        [UP + repeated(A.update(LSA, to=B.address), 1, 40)],
        [
            UP + repeated(A.update(LSA, to=B.address), 1, 15),
            UP + [(n, A.update(LSA, to=f"10.0.0.{n}")) for n in range(2, 40)],
        ],
    ),
    (
        "warning bad-checksum",
        [UP + [(5, spoilt(A.hello(B)))]],
        [SIGNED + [(5, spoilt(A.but(key_id=1).hello(B)))]],
    ),
    ("warning bad-lsa-checksum", [UP + [(5, A.update(BAD_LSA))]], [UP + [(5, A.update(LSA))]]),
    ("warning malformed-packet", [UP + [(5, A.packet(9, b""))]], [UP + [(5, A.packet(5, b""))]]),
    (
        "warning malformed-lsa",
        [UP + [(5, A.update(LSA[:-1]))]],
        [UP + [(5, A.update(wire.lsa(0x020A, 0x01000000, "0001ffff")))]],
    ),
    (
        "warning cleartext-password",
        [neighbors(A.but(password=b"hunter2"), B.but(password=b"hunter2"))],
        [neighbors(A.but(key_id=1), B.but(key_id=1))],
    ),
]


def cases(column):
    return [
        pytest.param(row[0], said, id=f"{row[0]}-{n}")
        for row in CASES
        for n, said in enumerate(row[column])
    ]


def twice(said):
    return said + [(at + 0.001, packet) for at, packet in said]


@pytest.mark.parametrize("alarm, said", cases(1))
def test_a_fault_raises_its_finding_and_no_other(alarm, said):
    assert alarms(summarise(capture(said))) == [alarm]
    assert alarms(summarise(capture(twice(said)))) == [alarm]


@pytest.mark.parametrize("_, said", cases(2))
def test_a_near_miss_raises_nothing(_, said):
    assert alarms(summarise(capture(said))) == []
    assert alarms(summarise(capture(twice(said)))) == []


def on_any_interface(said):
    return alarms(summarise(capture(said, frames.cooked, frames.LINUX_COOKED)))


def test_links_blended_by_tcpdump_i_any_are_not_compared():
    other = dict(area="0.0.0.1", interval=5, dead=20)
    second = A6.but(address="fe80::11", **other)
    assert on_any_interface(neighbors(A6, B6) + neighbors(second, C6.but(**other))) == []
    assert on_any_interface(neighbors(A6, B6) + hellos(second)) == []
    assert on_any_interface(hellos(A6, A6.but(address="fe80::11"))) == []


def test_a_lan_and_a_parallel_point_to_point_link_are_not_taken_for_one():
    lan = on_lan(A6.but(address="fe80::11"), B6.but(address="fe80::12"))
    assert on_any_interface(neighbors(A6, B6) + neighbors(*lan)) == []
    coming_up = hellos(tuple(lan)) + hellos(lan[1], start=90)
    assert on_any_interface(neighbors(A6, B6) + coming_up) == []


def test_unnumbered_links_that_share_an_address_neither_flap_nor_look_one_way():
    hub, left, right = A.but(length=0), B.but(length=0), C.but(length=0)
    assert on_any_interface(neighbors(hub, left) + neighbors(hub, right, start=5)) == []


def test_a_fault_is_found_among_blended_links():
    second = A6.but(address="fe80::11")
    said = neighbors(A6, B6) + hellos(second, C6.but(dead=41))
    assert on_any_interface(said) == ["error dead-interval-mismatch"]


def test_a_fault_that_two_taps_show_is_told_once(tmp_path):
    for name in "ab":
        (tmp_path / name).write_bytes(capture(hellos(A, B.but(dead=41))))
    summary = run_json("ospf-pcap", tmp_path / "a", tmp_path / "b")
    assert alarms(summary) == ["error dead-interval-mismatch"]
    assert len(summary["links"]) == 2


def test_files_that_follow_each_other_are_one_link_and_those_that_overlap_are_not(tmp_path):
    (tmp_path / "1").write_bytes(capture(stuck(A, B)))
    (tmp_path / "2").write_bytes(
        capture(neighbors(A, B, start=100, until=120) + exchange(A, B, 101))
    )
    (tmp_path / "3").write_bytes(capture(hellos(C.but(dead=41))))
    summary = run_json("ospf-pcap", *[tmp_path / name for name in "213"])
    assert alarms(summary) == []
    assert [each["state"] for each in summary["adjacencies"]] == ["full"]


def test_a_link_that_was_captured_earlier_than_another_has_not_gone_down(tmp_path):
    (tmp_path / "1").write_bytes(capture(stuck(A, B)))
    (tmp_path / "2").write_bytes(capture(neighbors(moved(C, 1), moved(D, 1), start=200, until=300)))
    summary = run_json("ospf-pcap", tmp_path / "1", tmp_path / "2")
    assert alarms(summary) == ["error stuck-adjacency"]
    assert [each["state"] for each in summary["adjacencies"]] == ["exstart", "up"]


@pytest.mark.parametrize(
    "state, said",
    [
        ("down", UP + hellos(A, start=100, until=200)),
        ("init", hellos((A, B), B, until=1)),
        ("2-way", hellos(A, B, until=1) + neighbors(A, B, start=10, until=11)),
        ("exstart", UP + exchange(A, B, 95)[:2]),
        ("exchange", UP + exchange(A, B, 95)[:4]),
        ("loading", UP + exchange(A, B, 95) + [(96, A.request(B))]),
        ("full", UP + exchange(A, B, 95) + [(96, A.request(B)), (97, B.update(LSA))]),
        ("up", UP),
    ],
)
def test_an_adjacency_shows_where_it_stopped(state, said):
    assert [each["state"] for each in summarise(capture(said))["adjacencies"]] == [state]


def test_a_lan_shows_its_dr_and_bdr_and_no_adjacency_between_the_others():
    summary = summarise(capture(all_listed(*on_lan(A, B, C, D))))
    (link,) = summary["links"]
    assert (link["subnet"], link["dr"], link["bdr"]) == ("10.0.0.0/24", D.id, C.id)
    pairs = [each["routers"] for each in summary["adjacencies"]]
    assert len(pairs) == 5 and [A.id, B.id] not in pairs


def test_a_neighbor_of_which_no_hello_was_captured_is_shown_on_the_same_link():
    (link,) = summarise(capture(hellos((A, B), until=1) + [(1, B.update(LSA))]))["links"]
    assert [each["id"] for each in link["routers"]] == [A.id, B.id]


def test_files_joined_in_the_wrong_order_raise_no_alarm():
    later = neighbors(A, B, start=500, until=600)
    joined = later + sorted(hellos((B, A), until=200) + hellos(A, until=30))
    assert alarms(summarise(frames.pcap(joined, frames.RAW_IP))) == []


def test_passwords_that_differ_are_not_shown():
    data = capture(hellos(A.but(password=b"hunter2"), B.but(password=b"swordfis")))
    assert "error auth-mismatch" in alarms(summarise(data))
    for words in [], ["--json"]:
        shown = run("ospf-pcap", "-", *words, stdin=data).stdout
        assert "hunter2" not in shown and "swordfis" not in shown


def test_keys_are_tried():
    data = capture(neighbors(A.but(password=b"hunter2"), B.but(password=b"hunter2")))
    assert "warning key-failed" in alarms(summarise(data, "--key", "0:other"))
    right = summarise(data, "--key", "0:hunter2")
    assert "warning key-failed" not in alarms(right)
    assert [each["verified"] for each in right["links"][0]["routers"]] == [10, 10]


@pytest.mark.parametrize("protocol_id, raised", [(b"\0\1", []), (b"\1\0", ["swapped-protocol-id"])])
def test_a_swapped_protocol_id_is_named(protocol_id, raised):
    message = wire.hello(3, options=0x413, checksum=False) + struct.pack("!HHxxHQ", 1, 48, 1, 9)
    packet = wire.signed(message, "sha256", b"secret" + protocol_id, wire.SOURCE[3])
    summary = summarise(capture([(0, frames.ipv6(packet))]), "--key", "1:secret")
    assert [each["code"] for each in summary["findings"]] == raised


def test_absent_authentication_is_only_noted():
    (found,) = summarise(capture(UP))["findings"]
    assert (found["code"], found["severity"]) == ("no-authentication", "info")
    assert found["routers"] == [A.id, B.id]
    assert summarise(capture(with_ah(neighbors(A6, B6))))["findings"] == []


def test_the_mtu_sample_names_both_routers_and_values_and_fails_the_check():
    sample = SAMPLES / "mtu-mismatch.pcap"
    found = run_json("ospf-pcap", "--check", sample, status=1)["findings"][0]
    assert (found["code"], found["routers"]) == ("mtu-mismatch", ["10.255.0.1", "10.255.0.2"])
    assert "1500 and 1400" in found["message"]
    run("ospf-pcap", sample)
    run("ospf-pcap", "--check", "--accept", "mtu-mismatch", sample)
    run("ospf-pcap", "--check", "--at", "+3", sample)


@pytest.mark.parametrize("sample", ["areas.pcapng", "changes.pcapng"])
def test_a_healthy_network_raises_no_alarm_at_any_moment_of_its_start(sample):
    for quarter in range(40):
        assert alarms(run_json("ospf-pcap", SAMPLES / sample, "--at", f"+{quarter / 4}")) == []


def test_a_lan_of_2000_routers_is_judged_and_its_one_odd_router_found():
    routers = [
        Router(f"1.0.{n // 250}.{n % 250}", f"10.0.{n // 250}.{n % 250}") for n in range(2000)
    ]
    listed = b"".join(frames.address(each.id) for each in routers)
    fixed = struct.pack("!IHBBI", 0xFFFF0000, 10, 2, 1, 40) + bytes([10, 0, 0, 1, 10, 0, 0, 2])
    said = [(0, each.packet(1, fixed + listed)) for each in routers]
    summary = summarise(
        capture(said + [(1, Router("9.9.9.9", "10.0.9.9", length=16, dead=1).hello())])
    )
    assert alarms(summary) == ["error dead-interval-mismatch"]
    assert len(summary["adjacencies"]) == 2 * 1998 + 1 + 1


@pytest.mark.parametrize("count, raised", [(50_000, False), (50_001, True)])
def test_past_the_limit_of_interfaces_a_finding_says_so(count, raised):
    ip = A.but(key_id=1).packet(5, b"")
    data = frames.pcap(
        [ip[:24] + struct.pack("!I", n) + ip[28:] for n in range(count)], frames.RAW_IP
    )
    assert ("tracking-limit" in run("ospf-pcap", "-", stdin=data).stdout) == raised
