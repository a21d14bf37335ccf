"""FRR in a lab: zebra, with ospfd for OSPFv2 and ospf6d for OSPFv3."""
import json
import re
import shutil

from kit.lab import shell, wait_for
from kit.router import DIRECT, Lsa, Route, Router

DAEMONS = {"v2": "ospfd", "v3": "ospf6d"}
NETWORK_TYPES = {"nbma": "non-broadcast"}
V2_TYPES = {
    "routerLinkStates": 1,
    "networkLinkStates": 2,
    "summaryLinkStates": 3,
    "asbrSummaryLinkStates": 4,
    "asExternalLinkStates": 5,
    "nssaExternalLinkStates": 7,
    "areaLocalOpaqueLsa": 10,
}
V2_ROUTES = {"N": "intra", "N IA": "inter", "N E1": "ext1", "N E2": "ext2"}
V3_TYPES = {
    "Router": 0x2001,
    "Network": 0x2002,
    "Inter-Prefix": 0x2003,
    "Inter-Router": 0x2004,
    "AS-External": 0x4005,
    "NSSA": 0x2007,
    "Link": 0x0008,
    "Intra-Prefix": 0x2009,
}
V3_ROUTES = {
    "Intra-Area": "intra",
    "Inter-Area": "inter",
    "External-1": "ext1",
    "External-2": "ext2",
}


def key_lines(instance, key):
    if instance == "v3":
        return [f"authentication key-id {key.id} hash-algo {key.algorithm} key {key.secret}"]
    if key.algorithm == "simple":
        return ["authentication", f"authentication-key {key.secret}"]
    return ["authentication message-digest", f"message-digest-key {key.id} md5 {key.secret}"]


class Frr(Router):
    def interface_lines(self, instance, link):
        settings = [
            f"area {link.area_id}",
            f"network {NETWORK_TYPES.get(link.kind, link.kind)}",
            f"hello-interval {link.hello}",
            f"dead-interval {link.dead}",
            f"priority {self.priority}",
            "retransmit-interval 3",
            "cost 10",
            *(line for key in link.keys for line in key_lines(instance, key)),
        ]
        prefix = "ip ospf" if instance == "v2" else "ipv6 ospf6"
        return [f"interface {link.interface}", *(f" {prefix} {line}" for line in settings)]

    def configuration(self, instance):
        name, links = DAEMONS[instance][:-1], self.links_in(instance)
        lines = [line for link in links for line in self.interface_lines(instance, link)]
        lines += [f"router {name}", f" {name} router-id {self.id}", " log-adjacency-changes"]
        lines += [" redistribute kernel"] if self.externals else []
        lines += [" capability opaque", " router-info area"] if instance == "v2" else []
        lines += [f" area {a} {t}" for a, t in self.areas_in(instance).items() if t != "normal"]
        for link in (link for link in links if link.kind == "nbma"):
            for node in self.others_on(link):
                lines.append(f" neighbor {link.address(node.number)} poll-interval {link.hello}")
        return "\n".join(lines) + "\n"

    def start_daemon(self, name, configuration):
        stem = self.folder / name
        stem.with_suffix(".conf").write_text(configuration)
        stem.with_suffix(".vty").unlink(missing_ok=True)
        files = ["-f", f"{stem}.conf", "-i", f"{stem}.pid", "-z", self.folder / "zserv"]
        options = ["-P", 0, "--vty_socket", self.folder, "--log", "stdout", "--log-level", "info"]
        daemon = self.spawn(f"/usr/lib/frr/{name}", *files, *options)
        self.daemons.append(daemon)
        # Each daemon makes this for its crash log, and leaves it behind when it is killed.
        self.lab.cleanup.callback(shutil.rmtree, f"/var/tmp/frr/{name}.{daemon.popen.pid}", True)
        wait_for(stem.with_suffix(".vty").exists, f"{name} to start")

    def start(self):
        shutil.chown(self.folder, "frr", "frr")
        self.run("sysctl", "-qw", "net.ipv4.ip_forward=1", "net.ipv6.conf.all.forwarding=1")
        self.announce(*self.externals)
        self.start_daemon("zebra", "")
        for instance in self.instances:
            self.start_daemon(DAEMONS[instance], self.configuration(instance))
        return self

    def announce(self, *prefixes):
        """The router must have been made with some externals."""
        self.ip(*(f"route replace blackhole {prefix}" for prefix in prefixes))

    def withdraw(self, *prefixes):
        self.ip(*(f"route delete blackhole {prefix}" for prefix in prefixes))

    def ask(self, *commands):
        words = [word for command in commands for word in ("-c", command)]
        return shell("vtysh", "--vty_socket", self.folder, *words)

    def show(self, instance, what):
        prefix = "show ip ospf" if instance == "v2" else "show ipv6 ospf6"
        return json.loads(self.ask(f"{prefix} {what} json") or "{}")

    def neighbors(self, instance):
        listed = self.show(instance, "neighbor").get("neighbors", {})
        if instance == "v3":
            return {
                (n["interfaceName"], n["neighborId"]): n["state"].replace("Twoway", "2-Way")
                for n in listed
            }
        return {
            (n["ifaceName"].split(":")[0], router): n["nbrState"].split("/")[0]
            for router, adjacencies in listed.items()
            for n in adjacencies
        }

    def lsas(self, instance):
        return self.lsas_v2() if instance == "v2" else self.lsas_v3()

    def lsas_v2(self):
        shown = self.show("v2", "database")
        for area, lists in [*shown.get("areas", {}).items(), ("", shown)]:
            for name, kind in V2_TYPES.items():
                for lsa in lists.get(name, []):
                    numbers = int(lsa["sequenceNumber"], 16), int(lsa["checksum"], 16)
                    found = Lsa(area, kind, lsa["lsId"], lsa["advertisedRouter"], *numbers)
                    yield found, lsa["lsaAge"], None

    def lsas_v3(self):
        for scopes in self.show("v3", "database detail").values():
            for scope in scopes:
                for lsa in scope["lsa"]:
                    names = V3_TYPES[lsa["type"]], lsa["linkStateId"], lsa["advertisingRouter"]
                    numbers = lsa["lsSequenceNumber"], lsa["checksum"]
                    found = Lsa(scope.get("areaId", ""), *names, *numbers)
                    yield found, lsa["age"], scope.get("interface")

    def routes(self, instance):
        return dict(self.routes_v2() if instance == "v2" else self.routes_v3())

    def routes_v2(self):
        for prefix, route in self.show("v2", "route").items():
            if kind := V2_ROUTES.get(route["routeType"]):
                hops = frozenset(hop.get("ip", "").strip() or DIRECT for hop in route["nexthops"])
                yield prefix, Route(kind, route["cost"], route.get("type2cost"), hops)

    def routes_v3(self):
        # The text, since the JSON keeps only one of the entries for a prefix.
        for entry in self.ask("show ipv6 ospf6 route detail").split("Destination: ")[1:]:
            if re.search(r"type: Network.*Flags?: \S*B", entry, re.S):
                kind = V3_ROUTES[re.search(r"Path Type: (\S+)", entry)[1]]
                cost, second = map(int, re.search(r"Metric: (\d+) \((\d+)\)", entry).groups())
                addresses = re.findall(r"^ +(\S*::\S*) \S+$", entry, re.M)
                hops = frozenset(DIRECT if address == "::" else address for address in addresses)
                yield entry.split()[0], Route(kind, cost, second if kind == "ext2" else None, hops)
