"""Real routers that are configured not to peer, and what ospf-pcap makes of their packets."""
from dataclasses import replace

import pytest
from kit import run_json
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Key, wait_for

# A link's settings, those that the second router has instead, and the errors that follow.
LINKS = [
    ({}, {}, None),
    ({"kind": "point-to-point", "hello": 2, "dead": 8, "area": 5}, {}, None),
    ({}, {"hello": 2}, "hello-interval-mismatch"),
    ({}, {"dead": 6}, "dead-interval-mismatch"),
    ({}, {"area": 1}, "area-mismatch"),
    ({"area": 2}, {"area_type": "nssa"}, "area-type-mismatch"),
    ({}, {"keys": (Key("hmac-sha-256", "secret"),)}, "auth-mismatch"),
    (
        {"keys": (Key("md5", "one"),), "instances": ("v2",)},
        {"keys": (Key("md5", "two"),)},
        "auth-mismatch",
    ),
    ({}, {"kind": "point-to-point"}, "network-type-mismatch"),
    ({}, {}, "mtu-mismatch"),
    ({}, {}, "one-way-hello"),
    ({}, {}, "stuck-adjacency"),
]


def break_the_last_links(router, links):
    small, deaf, filtered = (link.interface for link in links[-3:])
    router.ip(f"link set {small} mtu 1400")
    rules = f"iifname {deaf} meta l4proto 89 drop; "
    rules += f"iifname {filtered} meta l4proto 89 meta pkttype host drop;"
    chain = f"chain input {{ type filter hook input priority 0; {rules} }}"
    router.run("nft", "-f", "-", stdin=f"table inet broken {{\n{chain}\n}}\n")


def errors(path):
    found = run_json("ospf-pcap", path)["findings"]
    return sorted((each["code"], each["instance"]) for each in found if each["severity"] == "error")


@pytest.mark.parametrize("first, second", [(Frr, Bird), (Bird, Frr)])
def test_each_misconfigured_link_raises_its_finding_in_both_versions(lab, first, second):
    links = [lab.link(**settings) for settings, _, _ in LINKS]
    taps = [lab.capture(link) for link in links]
    changed = [replace(link, **changes) for link, (_, changes, _) in zip(links, LINKS)]
    routers = first(lab, 1, *links), second(lab, 2, *changed)
    break_the_last_links(routers[1], links)
    for router in routers:
        router.start()

    def diagnosed():
        for tap, link, (_, _, code) in zip(taps, links, LINKS):
            assert errors(tap.path) == [(code, instance) for instance in link.instances if code]

    wait_for(diagnosed, "each fault to be found")
