"""ospf-speaker joins real routers, learns what they know, and changes nothing for them."""
import re

import pytest

from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Key, wait_for
from kit.router import computed_routes
from kit.speaker import Speaker

INSTANCES = "v2", "v3"
EXTERNALS = "172.16.1.0/24", "2001:db8:e1::/48"
HELLO, DD, REQUEST, UPDATE, ACKNOWLEDGMENT = "12345"


def tables(*routers):
    return {(r.id, instance): r.routes(instance) for r in routers for instance in INSTANCES}


def converged_tables(lab, *routers):
    """In a tree, where a prefix has only one route, a table is final once it has them all."""
    subnets = [(f"10.0.{k.number}.0/24", f"2001:db8:{k.number}::/64") for k in lab.links]

    def converged():
        found = tables(*routers)
        for router in routers:
            externals = [] if router.externals else [EXTERNALS]
            for instance, prefixes in zip(INSTANCES, zip(*subnets, *externals)):
                assert set(found[router.id, instance]) == set(prefixes)
        return found

    return wait_for(converged, "the routers to converge")


def wait_for_tables(expected, *routers):
    def unchanged():
        assert tables(*routers) == expected

    wait_for(unchanged, "the routes to be as they were")


def by_next_router(routes):
    """Link-local addresses are in link-LSAs, which only those on that link are sent."""
    return {
        prefix: route._replace(next_hops={re.split("[.:]", hop)[-1] for hop in route.next_hops})
        for prefix, route in routes.items()
    }


def wait_for_computed_tables(speaker, *routers):
    def equal():
        for (router, instance), routes in tables(*routers).items():
            compared = dict if instance == "v2" else by_next_router
            assert compared(computed_routes(speaker.db, router, instance)) == compared(routes)

    wait_for(equal, "the tables computed from the store to equal the routers'")


def kernel_routes(node):
    return node.ip("route show table all") + node.run("ip", "-6", "route", "show", "table", "all")


def wait_until_gone(router, link):
    def gone():
        states = [s for i in INSTANCES for (on, _), s in router.neighbors(i).items() if on == link]
        assert "Full" not in states

    wait_for(gone, f"{router.id} to end the adjacency")


@pytest.mark.parametrize("kind", ["broadcast", "point-to-point"])
@pytest.mark.parametrize("Router", [Frr, Bird])
def test_joins_without_settings_and_changes_no_route(lab, Router, kind):
    ours, core, beyond = lab.link(kind), lab.link("point-to-point"), lab.link(area=1)
    near = Router(lab, 1, ours, core).start()
    far = Router(lab, 2, core, beyond, externals=EXTERNALS).start()
    speaker = Speaker(lab, ours)
    before, own_routes = converged_tables(lab, near, far), kernel_routes(speaker)

    capture = lab.capture(ours)
    speaker.start("--json")
    own_id = speaker.wait_for_full(near)
    speaker.wait_to_match(near)
    wait_for_computed_tables(speaker, near)
    wait_for_tables(before, near, far)

    far.announce("172.16.2.0/24", "2001:db8:e2::/48")
    speaker.wait_for_event("prefix-added", "172.16.2.0/24")
    speaker.wait_for_event("prefix-added", "2001:db8:e2::/48")
    far.withdraw("172.16.2.0/24", "2001:db8:e2::/48")
    speaker.wait_for_event("prefix-withdrawn", "172.16.2.0/24")
    speaker.wait_to_match(near)
    wait_for_tables(before, near, far)
    assert all(lsa.router != own_id for i in INSTANCES for lsa in far.database(i))
    assert kernel_routes(speaker) == own_routes

    speaker.stop()
    wait_until_gone(near, ours.interface)
    wait_for_tables(before, near, far)
    assert "warning" not in speaker.process.text()

    fields = "version", "msg", "hello.router_priority", "hello.active_neighbor", "advrouter"
    mine = f"ip.src == {ours.address(99)} || ipv6.src == {ours.address(99, 'v3')}"
    assert capture.packets("ospf.msg", only=f"({mine}) && (ip.ttl != 1 || ipv6.hlim != 1)") == []
    sent = capture.packets(*(f"ospf.{name}" for name in fields), only=mine)
    for version in "23":
        packets = [packet[1:] for packet in sent if packet[0] == version]
        assert {type for type, *_ in packets} == {HELLO, DD, REQUEST, ACKNOWLEDGMENT}
        assert {priority for type, priority, *_ in packets if type == HELLO} == {"0"}
        assert {described for type, *_, described in packets if type == DD} == {""}
        assert packets[-1] == (HELLO, "0", "", ""), "the goodbye"


def test_attached_at_two_places_it_is_no_shortcut(lab):
    left, right = lab.link(), lab.link("point-to-point")
    hops = [lab.link("point-to-point") for _ in range(3)]
    routers = [
        Frr(lab, 1, left, hops[0]).start(),
        Bird(lab, 2, hops[0], hops[1], externals=EXTERNALS).start(),
        Frr(lab, 3, hops[1], hops[2]).start(),
        Bird(lab, 4, hops[2], right).start(),
    ]
    speaker = Speaker(lab, left, right)
    before, capture = converged_tables(lab, *routers), lab.capture(right)

    speaker.start()
    speaker.wait_for_full(routers[0])
    speaker.wait_for_full(routers[3])
    speaker.wait_to_match(routers[0], routers[3])
    wait_for_computed_tables(speaker, routers[0], routers[3])
    wait_for_tables(before, *routers)

    speaker.stop()
    wait_until_gone(routers[0], left.interface)
    wait_until_gone(routers[3], right.interface)
    wait_for_tables(before, *routers)
    senders = capture.packets("ospf.srcrouter", only=f"ospf.msg == {UPDATE}")
    assert set(senders) == {(routers[3].id,)}


def secured(algorithm, *instances):
    key = Key(algorithm, "sesame" + algorithm[-2:], len(algorithm))
    return {"keys": (key,), "instances": instances}


COMMON_LINKS = [
    {"kind": "broadcast"},
    {"kind": "point-to-point", "tunnel": True},
    {"area_type": "stub"},
    {"area_type": "nssa"},
    secured("simple", "v2"),
    secured("md5", "v2"),
]
LINKS = {
    Frr: [
        *COMMON_LINKS,
        {"kind": "nbma", "instances": ("v2",)},
        {"kind": "point-to-multipoint", "instances": ("v2",)},
        secured("md5", "v3"),
        secured("hmac-sha-256", "v3"),
    ],
    Bird: [
        *COMMON_LINKS,
        {"kind": "nbma"},
        {"kind": "point-to-multipoint"},
        {"instances": ("v2", "v3", "v3-ipv4")},
        {"ttl_security": True},
        *(secured(f"hmac-sha-{bits}", "v2", "v3") for bits in (1, 256, 384, 512)),
    ],
}


@pytest.mark.parametrize("Router", [Frr, Bird])
def test_peers_on_every_kind_of_link_area_and_authentication_at_once(lab, Router):
    links = [lab.link(area=area, **settings) for area, settings in enumerate(LINKS[Router])]
    router = Router(lab, 1, *links, externals=EXTERNALS)
    speaker = Speaker(lab, *links)
    speaker.config.write_text(
        "".join(
            f"[interface {link.interface}]\n"
            + "".join(f"key = {key.id}:{key.secret}\n" for key in link.keys)
            for link in links
        )
    )
    router.start()
    speaker.start()
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)
    speaker.stop()
    assert "sesame" not in speaker.process.text()
    assert b"sesame" not in speaker.db.read_bytes()
