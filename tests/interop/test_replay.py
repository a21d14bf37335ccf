"""ospf-replay against FRR and BIRD."""
import json
import shutil
import signal
from contextlib import nullcontext
from ipaddress import ip_address, ip_network

import pytest
from kit import BIN, SAMPLES, lsas
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Key, Node, wait_for
from kit.lsas import Lsa, write_capture
from kit.router import computed_routes

SOURCE = SAMPLES / "changes.pcapng"  # both versions, one area
TESTED = 99  # no router or subnet of the samples has this number
STAND_IN = int(ip_address("10.254.0.1"))


def replay(host, *words):
    interfaces = [word for link in host.links for word in ("-i", link.interface)]
    return host.spawn(
        "env", "--default-signal", BIN / "ospf-replay", "--inject", *interfaces, *words
    )


def foreign_lsas(router):
    held = (lsa for instance in router.instances for lsa in router.database(instance))
    return {lsa for lsa in held if lsa.router != router.id}


def assert_tables_agree(router, capture, folder):
    def agree():
        for instance in router.instances:
            computed = computed_routes(shutil.copy(capture.path, folder), router.id, instance)
            assert router.routes(instance) == computed
            assert len(computed) > 10

    wait_for(agree, "the tables to agree")


def assert_leaves_it_clean(player, router, by=signal.SIGTERM):
    assert player.stop(by) == 0
    assert "has been flushed" in player.text()
    assert foreign_lsas(router) == set()


def externals(prefixes, **fields):
    return [
        Lsa(2, 5, int(prefix[0]), STAND_IN, lsas.v2_external(prefix, True, 20), lsas.E, **fields)
        for prefix in map(ip_network, prefixes)
    ]


BOUNDARY_ROUTER = Lsa(2, 1, STAND_IN, STAND_IN, lsas.v2_router(lsas.BOUNDARY, []), lsas.E)


@pytest.mark.parametrize("kind", [Bird, Frr])
@pytest.mark.parametrize(
    "network, loss", [("broadcast", 0), ("point-to-point", 0), ("point-to-point", 20)]
)
def test_a_router_takes_a_database_and_is_left_clean(lab, tmp_path, kind, network, loss):
    link = lab.link(network, TESTED, dead=12 if loss else 4)
    router, host, capture = kind(lab, TESTED, link).start(), Node(lab, 98, link), lab.capture(link)
    with host.losing(loss) if loss else nullcontext():
        player = replay(host, "--as", "10.255.0.2", SOURCE)
        player.wait_to_say("has taken the database", times=2)
        assert_tables_agree(router, capture, tmp_path)
        for instance in router.instances:
            recorded = computed_routes(SOURCE, "10.255.0.2", instance)
            assert router.routes(instance).keys() >= recorded.keys()
        assert_leaves_it_clean(player, router)


def test_one_area_of_several_is_played_with_authentication_on_nbma(lab, tmp_path):
    link = lab.link(
        "nbma", TESTED, area=1, instances=("v2",), keys=(Key("hmac-sha-256", "secret"),)
    )
    router, host, capture = Bird(lab, TESTED, link), Node(lab, 98, link), lab.capture(link)
    router.start()
    player = replay(host, "--key", "1:secret", "--area", 1, SAMPLES / "areas.pcapng")
    player.wait_to_say("has taken the database")
    assert_tables_agree(router, capture, tmp_path)
    # RFC 2328 Figure 6: area 1 holds RT1 to RT4.
    routers = {lsa.router for lsa in foreign_lsas(router) if lsa.type == 1}
    assert routers == {f"10.255.0.{number}" for number in (1, 2, 3, 4)}
    assert_leaves_it_clean(player, router)


def test_ipv4_in_ospfv3_is_recorded_on_one_link_and_played_on_another(lab):
    recorded, link = (lab.link("point-to-point", instances=("v3-ipv4",)) for _ in range(2))
    capture = lab.capture(recorded)
    far = Bird(lab, 1, recorded, externals=["172.16.0.0/24"]).start()
    near, router = Bird(lab, 2, recorded).start(), Bird(lab, TESTED, link).start()
    wait_for(lambda: "172.16.0.0/24" in near.routes("v3-ipv4"), f"the route from {far.id}")
    capture.process.stop()
    replay(Node(lab, 98, link), "--as", near.id, capture.path)
    route = wait_for(lambda: router.routes("v3-ipv4").get("172.16.0.0/24", False), "the route")
    assert (route.cost, route.next_hops) == (20, {link.address(98)})


@pytest.mark.parametrize("kind", [Bird, Frr])
def test_the_history_is_played_faster_than_it_was_recorded(lab, tmp_path, kind):
    first, second, third = "172.16.1.0/24", "172.16.2.0/24", "172.16.3.0/24"
    source = write_capture(
        tmp_path / "history.pcap",
        (0, [BOUNDARY_ROUTER, *externals([first, second])]),
        (600, externals([first], age=3600)),
        (1200, externals([third])),
    )
    link = lab.link("point-to-point", instances=("v2",))
    router, host, capture = kind(lab, TESTED, link).start(), Node(lab, 98, link), lab.capture(link)
    player = replay(host, "--json", "--history", "--speed", 400, source)
    player.wait_to_say("history-ended")
    wait_for(lambda: router.routes("v2").keys() == {"10.0.1.0/24", second, third}, "the last table")

    sent = f"ospf.msg == 4 && ip.src == {link.address(98)}"
    updates = capture.packets("frame.time_relative", "ospf.lsa.id", "ospf.lsa.age", only=sent)
    flushed = next(float(time) for time, _, ages in updates if "3600" in ages)
    added = next(float(time) for time, ids, _ in updates if "172.16.3.0" in ids)
    assert flushed < added
    assert_leaves_it_clean(player, router, by=signal.SIGHUP)
    events = [json.loads(line)["event"] for line in player.out.read_text().splitlines()]
    assert events == ["loaded", "history-began", "history-ended", "flushed"]


def test_thirty_thousand_lsas_are_played_and_flushed(lab, tmp_path):
    prefixes = [f"172.16.{number >> 8}.{number & 255}/32" for number in range(30_000)]
    source = write_capture(tmp_path / "large.pcap", (0, [BOUNDARY_ROUTER, *externals(prefixes)]))
    link = lab.link("point-to-point", instances=("v2",), dead=20)
    router = Bird(lab, TESTED, link).start()
    player = replay(Node(lab, 98, link), source)
    player.wait_to_say("has taken the database")
    wait_for(lambda: router.routes("v2").keys() >= set(prefixes), "every route")
    assert_leaves_it_clean(player, router)


def test_dozens_of_parallel_links_are_all_next_hops(lab, tmp_path):
    source = write_capture(
        tmp_path / "s.pcap", (0, [BOUNDARY_ROUTER, *externals(["172.16.0.0/24"])])
    )
    links = [lab.link("point-to-point", instances=("v2",), dead=20) for _ in range(24)]
    router, capture = Frr(lab, TESTED, *links), lab.capture(links[0])
    router.run("sysctl", "-qw", "net.ipv4.igmp_max_memberships=100")
    router.start()
    player = replay(Node(lab, 98, *links), source)
    player.wait_to_say("has taken the database", times=len(links))
    hops = {link.address(98) for link in links}

    def uses_every_link():
        route = router.routes("v2").get("172.16.0.0/24")
        assert route and route.next_hops == hops

    wait_for(uses_every_link, "24 next hops")
    assert_tables_agree(router, capture, tmp_path)


@pytest.mark.parametrize("kind", [Bird, Frr])
def test_what_a_killed_run_left_is_outbid_or_flushed(lab, tmp_path, kind):
    kept, dropped = "172.16.1.0/24", "172.16.2.0/24"
    old = [BOUNDARY_ROUTER, *externals([kept, dropped], sequence=0x80000100)]
    link = lab.link("point-to-point", instances=("v2",))
    router, host = kind(lab, TESTED, link).start(), Node(lab, 98, link)
    player = replay(host, write_capture(tmp_path / "old.pcap", (0, old)))
    player.wait_to_say("has taken the database")
    player.kill()

    source = write_capture(tmp_path / "new.pcap", (0, [BOUNDARY_ROUTER, *externals([kept])]))
    player = replay(host, "--allow-other-routers", source)

    def outbid():
        held = {(lsa.id, lsa.sequence) for lsa in foreign_lsas(router) if lsa.type == 5}
        assert held == {("172.16.1.0", 0x80000101)}

    wait_for(outbid, "the new instance alone")
    assert_leaves_it_clean(player, router)


def test_a_router_with_another_neighbor_is_refused_and_sent_no_lsa(lab):
    ours, theirs = lab.link("point-to-point"), lab.link("point-to-point")
    router, other = Bird(lab, TESTED, ours, theirs).start(), Bird(lab, 97, theirs).start()
    router.wait_for_full(other.id, theirs)
    capture = lab.capture(ours)
    player = replay(Node(lab, 98, ours), SOURCE)
    assert player.wait() == 2
    assert f"holds an LSA of router {other.id}" in player.text()
    assert "--allow-other-routers" in player.text()
    assert {lsa.router for lsa in foreign_lsas(router)} == {other.id}
    sent = capture.packets("ospf.msg", "ospf.advrouter", only=f"ospf.srcrouter != {router.id}")
    assert ("2", "") in sent and not any(
        kind in "45" or named for kind, named in sent if kind != "3"
    )


def test_a_border_router_is_refused_although_it_is_alone_in_the_area(lab):
    ours, theirs = lab.link("point-to-point", area=1), lab.link("point-to-point")
    router = Bird(lab, TESTED, ours, theirs).start()
    wait_for(lambda: any(lsa.type == 3 for lsa in router.database("v2", ours)), "a summary")
    player = replay(Node(lab, 98, ours), "--instance", "v2", SOURCE)
    assert player.wait() == 2
    assert "holds summaries of another area" in player.text()
    assert foreign_lsas(router) == set()


def test_nothing_is_sent_without_the_flag(lab):
    link = lab.link("point-to-point")
    router, host, capture = Bird(lab, TESTED, link).start(), Node(lab, 98, link), lab.capture(link)
    player = host.spawn(BIN / "ospf-replay", "-i", link.interface, SOURCE)
    assert player.wait() == 2
    assert "--inject" in player.text()
    wait_for(lambda: capture.path.stat().st_size > 200, "the router's Hellos")
    assert set(capture.packets("ospf.srcrouter")) == {(router.id,)}
