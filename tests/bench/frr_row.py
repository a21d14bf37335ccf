"""One table beside FRR's own account of its SPF. Needs root, for the namespaces."""
import os
import re
import sys
import time

from bench.measure import HELPERS, Cost, Result, output_of
from kit import BIN
from kit.frr import Frr
from kit.lab import Lab, Node, wait_for

RUNS = 3
PAUSE = 7  # longer than MinLSInterval
COMMANDS = {"v2": ("show ip ospf", "router ospf"), "v3": ("show ipv6 ospf6", "router ospf6")}


def last_spf_seconds(router, instance):
    shown = re.search(r"Last SPF duration (.*)", router.ask(COMMANDS[instance][0]))[1]
    parts = re.findall(r"([\d.]+) ?(usec|s)", shown)
    return sum(float(number) * (1e-6 if unit == "usec" else 1) for number, unit in parts)


def spf_seconds(capture, instance, routers):
    with Lab() as lab:
        link = lab.link("point-to-point", instances=(instance,), dead=40)
        router = Frr(lab, 1, link).start()
        Node(lab, 9, link).spawn(BIN / "ospf-replay", "--inject", "-i", link.interface, capture)
        wait_for(lambda: len(router.routes(instance)) >= 4 * routers, "FRR to have all routes", 900)
        durations = []
        for run in range(RUNS):
            # Flips its E-bit: a whole SPF that changes no route, and so installs none.
            toggle = "no " * (run % 2) + "redistribute static"
            router.ask("configure", COMMANDS[instance][1], toggle)
            time.sleep(PAUSE)
            durations.append(last_spf_seconds(router, instance))
        return min(durations)


def frr(bench):
    if os.geteuid() != 0:
        print("The row frr is left out: it needs root.", file=sys.stderr)
        return
    capture = bench.capture()
    peer = Cost(spf_seconds(capture, f"v{bench.version}", bench.routers))
    runs = [output_of(HELPERS / "one_table", capture).split() for _ in range(RUNS)]
    graph, table = (min(map(float, column)) for column in zip(*runs))
    peer_name = "FRR's reported SPF time"
    yield Result(
        f"One table of {bench.routers:,} routers, from cold", Cost(table), peer_name, peer, 20
    )
    yield Result("The same, with building the graph", Cost(graph + table), peer_name, peer, None)
