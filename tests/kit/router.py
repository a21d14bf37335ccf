"""What FRR and BIRD have in common: how a test describes a router, and what it can ask one."""
from typing import NamedTuple

from kit import run_json
from kit.lab import Node, wait_for

MAX_AGE = 3600
DIRECT = "direct"


class Lsa(NamedTuple):
    area: str  # "" for AS scope
    type: int
    id: str
    router: str
    sequence: int
    checksum: int


class Route(NamedTuple):
    type: str  # "intra", "inter", "ext1" or "ext2"
    cost: int
    type2_cost: int | None
    next_hops: frozenset  # addresses, or DIRECT


class Router(Node):
    """
    Runs OSPF on each of its links as the link says, and redistributes the prefixes `externals`.
    Its ID is 10.255.0.N. Make every node of a non-broadcast link before starting its routers.

    Each kind of router has start(), announce() and withdraw() for externals, and for an instance:
      neighbors()  {(interface, router ID): "Init", "2-Way", "ExStart", ... "Full"}
      lsas()       (Lsa, age, interface or None) for all that it holds
      routes()     {prefix: Route}
    """

    def __init__(self, lab, number, *links, externals=(), priority=1):
        super().__init__(lab, number, *links)
        self.id = f"10.255.0.{number}"
        self.externals, self.priority, self.daemons = list(externals), priority, []

    @property
    def instances(self):
        return sorted({instance for link in self.links for instance in link.instances})

    def links_in(self, instance):
        return [link for link in self.links if instance in link.instances]

    def areas_in(self, instance):
        return {link.area_id: link.area_type for link in self.links_in(instance)}

    def externals_in(self, instance):
        return [prefix for prefix in self.externals if (":" in prefix) == (instance == "v3")]

    def others_on(self, link):
        return [node for node in link.nodes if node is not self]

    def kill(self):
        """Dies without a goodbye."""
        while self.daemons:
            self.daemons.pop().kill()

    def wait_for_full(self, router_id, *links):
        """On the links given, or on all, and in each of their instances."""

        def full():
            for instance in self.instances:
                states = self.neighbors(instance)
                for link in set(links or self.links) & set(self.links_in(instance)):
                    assert states.get((link.interface, router_id)) == "Full", (instance, states)

        wait_for(full, f"{self.id} to be Full with {router_id}")

    def database(self, instance, *links):
        """The live LSAs: all, or those that a neighbor on these links is told."""
        links = [link for link in links or self.links if instance in link.instances]
        areas = {link.area_id for link in links}
        areas |= {"" for link in links if link.area_type == "normal"}
        interfaces = {None} | {link.interface for link in links}
        return {
            lsa
            for lsa, age, interface in self.lsas(instance)
            if age < MAX_AGE and lsa.area in areas and interface in interfaces
        }


def computed_routes(source, router_id, instance):
    """
    The table that ospf-spf works out, in the shape of Router.routes. A next hop whose address the
    source does not show is given as a router ID.
    """
    (table,) = run_json("ospf-spf", "--instance", instance, "--root", router_id, source)["tables"]
    return {
        route["prefix"]: Route(
            route["type"],
            route["cost"],
            route.get("type2_cost"),
            frozenset(hop["address"] or hop["router"] or DIRECT for hop in route["next_hops"]),
        )
        for route in table["routes"]
    }
