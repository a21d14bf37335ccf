"""BIRD 2 in a lab, with one protocol for each instance."""
import re

from kit.lab import shell, wait_for
from kit.router import DIRECT, Lsa, Route, Router

NETWORK_TYPES = {"point-to-point": "ptp", "point-to-multipoint": "ptmp"}
ROUTE_TYPES = {"I": "intra", "IA": "inter", "E1": "ext1", "E2": "ext2"}


def protocol_name(instance):
    return "ospf_" + instance.replace("-", "_")


def key_lines(key):
    if key.algorithm == "simple":
        return f'authentication simple; password "{key.secret}";'
    algorithm = "keyed md5" if key.algorithm == "md5" else key.algorithm.replace("-sha-", " sha")
    password = f'password "{key.secret}" {{ id {key.id}; algorithm {algorithm}; }};'
    return f"authentication cryptographic; {password}"


class Bird(Router):
    def interface_block(self, instance, link):
        lines = [
            f"type {NETWORK_TYPES.get(link.kind, link.kind)}; priority {self.priority}; cost 10;",
            f"hello {link.hello}; poll {link.hello}; dead {link.dead}; wait 2; retransmit 2;",
            f"ttl security {'yes' if link.ttl_security else 'no'};",
            *map(key_lines, link.keys),
        ]
        if link.kind in ("nbma", "point-to-multipoint"):
            lines.append("neighbors {")
            for node in self.others_on(link):
                eligible = " eligible" if isinstance(node, Router) and node.priority else ""
                lines.append(f"{link.address(node.number, instance)}{eligible};")
            lines.append("};")
        return f'interface "{link.interface}" {{ {" ".join(lines)} }};'

    def protocol_block(self, instance):
        family = "ipv6" if instance == "v3" else "ipv4"
        export = "where source = RTS_STATIC" if self.externals else "none"
        lines = [
            f"protocol ospf {instance[:2]} {protocol_name(instance)} {{",
            f"merge external yes; {family} {{ import all; export {export}; }};",
        ]
        for area, kind in self.areas_in(instance).items():
            links = [link for link in self.links_in(instance) if link.area_id == area]
            lines.append(f"area {area} {{" + ("" if kind == "normal" else f"{kind}; summary yes;"))
            lines += [*(self.interface_block(instance, link) for link in links), "};"]
        return "\n".join([*lines, "}"])

    def write_configuration(self):
        lines = [f"router id {self.id};", "log stderr all;", "protocol device { scan time 1; }"]
        for family, instance in (("ipv4", "v2"), ("ipv6", "v3")):
            routes = (f"route {prefix} blackhole;" for prefix in self.externals_in(instance))
            lines += [f"protocol static static_{family} {{ {family};", *routes, "}"]
        lines += map(self.protocol_block, self.instances)
        (self.folder / "bird.conf").write_text("\n".join(lines) + "\n")

    def start(self):
        self.write_configuration()
        files = ["-c", self.folder / "bird.conf", "-s", self.folder / "bird.ctl"]
        self.daemons.append(self.spawn("bird", "-f", *files))
        self.daemons[0].wait_to_say("Started")
        wait_for(lambda: self.ask("show status"), "BIRD to answer")
        return self

    def reconfigure(self):
        """Takes up changes to the router and its links."""
        self.write_configuration()
        answer = self.ask("configure")
        assert "Reconfigur" in answer, answer

    def announce(self, *prefixes):
        """The router must have been made with some externals."""
        self.externals += prefixes
        self.reconfigure()

    def withdraw(self, *prefixes):
        self.externals = [prefix for prefix in self.externals if prefix not in prefixes]
        self.reconfigure()

    def ask(self, command):
        return shell("birdc", "-s", self.folder / "bird.ctl", command)

    def neighbors(self, instance):
        shown = self.ask(f"show ospf neighbors {protocol_name(instance)}")
        rows = re.findall(r"^([\d.]+)\s+\d+\s+([\w-]+)/\S+\s+\S+\s+(\S+)", shown, re.M)
        return {(interface, router): state for router, state, interface in rows}

    def lsas(self, instance):
        area_of = {link.interface: link.area_id for link in self.links}
        area = interface = None
        for line in self.ask(f"show ospf lsadb {protocol_name(instance)}").splitlines():
            match line.split():
                case ["Global"]:
                    area, interface = "", None
                case ["Area", name]:
                    area, interface = name, None
                case ["Link", name]:
                    area, interface = area_of[name], name
                case [kind, ls_id, router, sequence, age, checksum] if age.isdigit():
                    numbers = int(sequence, 16), int(checksum, 16)
                    yield Lsa(area, int(kind, 16), ls_id, router, *numbers), int(age), interface

    def routes(self, instance):
        shown, routes = self.ask(f"show route protocol {protocol_name(instance)}"), {}
        head = r"^(\S+)\s+unicast \[.*?\][ *!]*(\w+) \(\d+/(\d+)(?:/(\d+))?\).*\n((?:\t.*\n)+)"
        for prefix, kind, cost, second, rest in re.findall(head, shown, re.M):
            hops = frozenset(via or DIRECT for via in re.findall(r"\t(?:via (\S+)|dev )", rest))
            routes[prefix] = Route(
                ROUTE_TYPES[kind], int(cost), int(second) if second else None, hops
            )
        return routes
