"""Routing tables as sets of rows, from real routers' records and from ospf-spf."""
from kit import run_json


def recorded(path):
    """{(instance, router, prefix): (type, cost, type 2 cost, hops)} from a lab's routes file."""
    rows = {}
    for line in path.read_text().splitlines():
        instance, router, prefix, kind, cost, cost2, hops = line.split("\t")
        cost2 = None if cost2 == "-" else int(cost2)
        rows[instance, router, prefix] = kind, int(cost), cost2, sorted(hops.split(","))
    return rows


def hop_text(hop):
    if hop["router"] is None and hop["address"] is None:
        return "direct"
    return f"{hop['router'] or '-'}@{hop['address']}"


def computed(*words):
    """The same from ospf-spf, for all routers."""
    return {
        (table["instance"], table["router"], route["prefix"]): (
            route["type"],
            route["cost"],
            route["type2_cost"],
            sorted(map(hop_text, route["next_hops"])),
        )
        for table in run_json("ospf-spf", "--root", "all", *words)["tables"]
        for route in table["routes"]
    }
