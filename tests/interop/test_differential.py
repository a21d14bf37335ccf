"""
Real routers and ospf-spf on generated databases. For more seeds:

    OSPFKIT_SEEDS=0-299 make interop PYTEST_FLAGS='-k differential'

Three ospf-replays, each standing in for one gateway on a link of its own, share out the LSAs, so
that the router has next hops to choose among. ospf-spf reads a capture taken at the router.
"""
import os
import shutil
from ipaddress import ip_address

import pytest
from kit import BIN
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Node, wait_for
from kit.lsas import write_capture
from kit.oddities import GATEWAYS, Oddities
from kit.router import computed_routes

FIRST, LAST = map(int, os.environ.get("OSPFKIT_SEEDS", "0-3").split("-"))
INSTANCES = {"v2": 2, "v3": 3}

# Oddities on which a router departs from the RFCs: (router, instance, only in an NSSA, oddity).
# docs/replay.md says how. Each is still tried on the other router, unless both are listed.
MISHANDLED = [
    (Bird, "v2", False, "two network-LSAs"),
    (Bird, "v2", False, "forwarding to a contested prefix"),
    (Bird, "v3", False, "forwarding to a contested prefix"),
    (Bird, "v3", False, "crossed one-way links"),
    (Bird, "v3", False, "no R-bit at a border"),
    (Frr, "v2", False, "two network-LSAs"),
    (Frr, "v2", True, "forwarding to another area"),
    (Frr, "v2", True, "forwarding to a contested prefix"),
    (Frr, "v3", False, "crossed one-way links"),
    (Frr, "v3", False, "prefix on three routers"),
    (Frr, "v3", False, "split router-LSA"),
    (Frr, "v3", False, "forwarding address"),
    (Frr, "v3", True, "contested external"),
]


def database_for(kind, instance, seed, nssa):
    without = {odd for *who, only, odd in MISHANDLED if who == [kind, instance] and nssa >= only}
    return Oddities(seed, INSTANCES[instance], nssa, without).lsas


def play_shares(host, lsas):
    players = []
    for gateway, link in zip(GATEWAYS, host.links):
        owned = [
            lsa for lsa in lsas if gateway == (GATEWAYS[0], lsa.router)[lsa.router in GATEWAYS]
        ]
        source = write_capture(host.folder / f"{link.interface}.pcap", (0, owned))
        words = ["--allow-other-routers", "--as", ip_address(gateway), "-i", link.interface, source]
        players.append(host.spawn(BIN / "ospf-replay", "--inject", *words))
    for player in players:
        player.wait_to_say("has taken the database", times=len(INSTANCES))


def is_alike(theirs, ours, loses_hops):
    if loses_hops and theirs and ours and theirs.next_hops and theirs.next_hops < ours.next_hops:
        theirs = theirs._replace(next_hops=ours.next_hops)
    return theirs == ours


def differences(router, instance, ours):
    theirs = router.routes(instance)
    loses_hops = isinstance(router, Frr) and instance == "v3"  # some of equal cost, in 8.4
    return [
        f"{prefix}: the router has {theirs.get(prefix)}, ospf-spf {ours.get(prefix)}"
        for prefix in sorted({*theirs, *ours})
        if not is_alike(theirs.get(prefix), ours.get(prefix), loses_hops)
    ]


@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
@pytest.mark.parametrize("kind", [Bird, Frr])
def test_router_and_ospf_spf_agree_on_an_odd_database(lab, tmp_path, kind, seed):
    nssa = seed % 4 == 3
    area = {"area": 1, "area_type": "nssa"} if nssa else {}
    links = [lab.link("point-to-point", dead=20, **area) for _ in GATEWAYS]
    router, host = kind(lab, 1, *links), Node(lab, 9, *links)
    capture = router.folder / "seen.pcap"
    options = ["-Z", "root", "-U", "--immediate-mode", "-B", 16384, "-s", 2000, "-i", "any"]
    router.spawn("tcpdump", *options, "-w", capture, "proto 89").wait_to_say("listening on")
    router.start()
    databases = {instance: database_for(kind, instance, seed, nssa) for instance in INSTANCES}
    play_shares(host, [lsa for lsas in databases.values() for lsa in lsas])

    def agree(instance):
        kept = shutil.copy(capture, tmp_path)
        ours = computed_routes(kept, router.id, instance)
        differing = differences(router, instance, ours)
        assert not differing, "\n".join([f"{instance}, from {kept}", *differing])
        assert sum(route.type != "intra" for route in ours.values()) >= 5

    for instance, lsas in databases.items():
        wait_for(lambda: agree(instance), "the tables to agree")
        held = {(lsa.type, lsa.id, lsa.router) for lsa in router.database(instance)}
        assert held >= {lsa.name for lsa in lsas}
