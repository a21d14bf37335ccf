"""The sample's database, printed again in the layouts of other vendors.

The LSAs and their checksums are those of real FRR routers, taken from the sample's text without
the programs' help. So each layout is read rightly only if those checksums fit.
"""
import ipaddress
import re
from dataclasses import dataclass

from kit import SAMPLES

SAMPLE = SAMPLES / "areas-frr.txt"
ROUTER, NETWORK, SUMMARY, ASBR, EXTERNAL = range(5)
SECTIONS = ["Router", "Net", "Summary", "ASBR-Summary", "AS External"]
LINK_WORDS = ["point", "Transit", "Stub", "Virtual"]


@dataclass
class Lsa:
    kind: int
    area: str
    text: str

    def __getitem__(self, name):
        return re.search(rf"\b{name}: +/?([\w.]+)", self.text)[1]

    @property
    def mask(self):
        return ipaddress.ip_network(f"0.0.0.0/{self['Network Mask']}").netmask

    @property
    def flags(self):
        return int(re.search(r"\n +Flags: (\w+)", self.text)[1], 16)

    @property
    def attached(self):
        return re.findall(r"Attached Router: (\S+)", self.text)

    @property
    def links(self):
        """Each as its type from 0, ID, data and metric."""
        found = re.findall(r"to: (.*)\n.*: (\S+)\n.*: (\S+)\n.*\n.*: (\d+)", self.text)
        return [([word in to for word in LINK_WORDS].index(True), *rest) for to, *rest in found]

    def flag_words(self, *words):
        return [word for bit, word in enumerate(words) if self.flags >> bit & 1]


def database():
    """Each live LSA once, by area and type; externals last."""
    found = {}
    parts = re.split(r" {8,}(.+) Link States(?: \(Area (\S+)\))?", SAMPLE.read_text())
    for name, area, section in zip(parts[1::3], parts[2::3], parts[3::3]):
        for text in section.split("LS age")[1:]:
            lsa = Lsa(SECTIONS.index(name), area, "LS age" + text)
            if lsa["age"] != "3600":
                found[area or "z", lsa.kind, lsa["State ID"], lsa["Advertising Router"]] = lsa
    return [found[key] for key in sorted(found)]


def printed(heading, body, by=lambda lsa: (lsa.area, lsa.kind)):
    lines, section = [], None
    for lsa in database():
        if by(lsa) != section:
            section = by(lsa)
            lines += ["", *heading(lsa), ""]
        lines += body(lsa)
    return "\n".join(lines) + "\n"


def classic(top, sections, types, links, options, roles, link_lines=None):
    def heading(lsa):
        area = f" (Area {lsa.area})" if lsa.area else ""
        return [top, f"\t\t{sections[lsa.kind]} Link States{area}"]

    def body(lsa):
        yield f"\n  LS age: {lsa['age']}\n  Options: {options}\n  LS Type: {types[lsa.kind]}"
        for name in "Link State ID", "Advertising Router", "LS Seq Number", "Checksum", "Length":
            yield f"  {name}: {lsa[name]}"
        if lsa.kind == ROUTER:
            yield from roles(lsa)
            yield f"  Number of Links: {len(lsa.links)}"
            for kind, *values in lsa.links:
                yield f"\n    Link connected to: {links[kind]}"
                yield (link_lines or IOS_LINK).format(*values)
            return
        yield f"  Network Mask: /{lsa['Network Mask']}"
        yield from (f"\tAttached Router: {router}" for router in lsa.attached)
        if lsa.kind in (SUMMARY, ASBR):
            yield f"\tMTID: 0 \tMetric: {lsa['Metric']}"
        if lsa.kind == EXTERNAL:
            for name in "Metric Type", "Metric", "Forward Address", "External Route Tag":
                yield f"\t{name}: {lsa[name]}"

    return printed(heading, body)


IOS_SECTIONS = ["Router", "Net", "Summary Net", "Summary ASB", "Type-5 AS External"]
IOS_TYPES = ["Router Links", "Network Links", "Summary Links(Network)"]
IOS_TYPES += ["Summary Links(AS Boundary Router)", "AS External Link"]
IOS_LINKS = ["another Router (point-to-point)", "a Transit Network", "a Stub Network"]
IOS_LINKS += ["a Virtual Link"]
IOS_LINK = """\
     (Link ID) Neighboring Router ID: {}
     (Link Data) Router Interface address: {}
      Number of MTID metrics: 0
       TOS 0 Metrics: {}"""


def ios_roles(lsa):
    return lsa.flag_words("  Area Border Router", "  AS Boundary Router", "  Virtual Link Endpoint")


def ios(top="OSPF Router with ID (10.255.0.5) (Process ID 1)"):
    options = "(No TOS-capability, No DC)"
    return classic(top, IOS_SECTIONS, IOS_TYPES, IOS_LINKS, options, ios_roles)


def ios_xr():
    return "RP/0/RP0/CPU0:r5#show ospf database router\nMon Jan  5 10:00:00.123 UTC\n" + ios()


def nx_os():
    return classic(
        "OSPF Router with ID (10.255.0.5) (Process ID core VRF default)",
        ["Router", "Network", "Summary Network", "Summary ASBR", "Type-5 AS External"],
        ["Router Links", "Network Links", "Network Summary", "ASBR Summary", "Type-5 AS-External"],
        ["a Router (point-to-point)", *IOS_LINKS[1:]],
        "0x2 (No TOS-capability, No DC)",
        lambda lsa: lsa.flag_words(
            "Area border router", "AS border router", "Virtual link endpoint"
        ),
    )


def arista():
    """With no word of a router's roles, which its checksum must then tell."""
    return classic(
        "OSPF Router with ID(10.255.0.5) (Instance ID 1) (VRF default)",
        ["Router", "Network", "Summary", "ASBR Summary", "Type-5 AS External"],
        ["Router Links", "Network Links", "Summary Links", "Summary Links", "AS External Links"],
        ["a Point-to-point Network", *IOS_LINKS[1:]],
        "(E)",
        lambda lsa: [],
        IOS_LINK.replace("Router Interface address:", ""),
    )


def openbsd():
    return classic(
        "",
        ["Router", "Net", "Summary Net", "Summary Router", "Type-5 AS External"],
        ["Router", "Network", "Summary (Network)", "Summary (Router)", "AS External"],
        ["Point-to-Point", "Transit Network", "Stub Network", "Virtual Link"],
        "*|*|-|-|-|-|E|*",
        lambda lsa: ["Flags: *|*|*|*|*|" + "|".join(lsa.flag_words("B", "E", "V"))],
        "    Link ID (Network ID): {}\n    Link Data (Network Mask): {}\n    Metric: {}",
    )


def junos(detail=True):
    def heading(lsa):
        scope = f"database, Area {lsa.area}" if lsa.area else "AS SCOPE link state database"
        return [f"    OSPF {scope}", " Type    ID    Adv Rtr    Seq    Age  Opt  Cksum  Len"]

    def body(lsa):
        kind = ["Router  *", "Network  ", "Summary  ", "ASBRSum *", "Extern   "][lsa.kind]
        yield (
            f"{kind}{lsa['State ID']}  {lsa['Advertising Router']}  0x{lsa['Seq Number']}"
            f"  {lsa['age']}  0x2  {lsa['Checksum']}  {lsa['Length']}"
        )
        if detail:
            yield from details(lsa)
            yield "  Aging timer 00:59:00"

    def details(lsa):
        if lsa.kind == ROUTER:
            yield f"  bits {lsa.flags:#x}, link count {len(lsa.links)}"
            for kind, link_id, data, metric in lsa.links:
                word = ["PointToPoint", "Transit", "Stub", "Virtual"][kind]
                yield f"  id {link_id}, data {data}, Type {word} ({kind + 1})"
                yield f"    Topology count: 0, Default metric: {metric}"
            yield "  Topology default (ID 0)\n    Type: Transit, Node ID: 10.0.0.1"
            yield "      Metric: 7, Bidirectional"
            return
        yield f"  mask {lsa.mask}"
        yield from (f"  attached router {router}" for router in lsa.attached)
        if lsa.kind in (SUMMARY, ASBR):
            yield f"  Topology default (ID 0) -> Metric: {lsa['Metric']}"
        if lsa.kind == EXTERNAL:
            tag = ipaddress.ip_address(int(lsa["Tag"]))
            yield f"  Topology default (ID 0)\n    Type: {lsa['Metric Type']}, " + (
                f"Metric: {lsa['Metric']}, Fwd addr: {lsa['Forward Address']}, Tag: {tag}"
            )

    return printed(heading, body, by=lambda lsa: lsa.area)


def huawei():
    def heading(lsa):
        area = [f"\t\t Area: {lsa.area}"] if lsa.area else []
        return ["\t OSPF Process 1 with Router ID 10.255.0.5", *area, "\t\t Link State Database"]

    def fields(lsa):
        roles = lsa.flag_words("ABR", "ASBR", "VIRTUAL") if lsa.kind == ROUTER else []
        yield "Type", ["Router", "Network", "Sum-Net", "Sum-Asbr", "External"][lsa.kind]
        yield from [("Ls id", lsa["State ID"]), ("Adv rtr", lsa["Advertising Router"])]
        yield from [("Ls age", lsa["age"]), ("Len", lsa["Length"])]
        yield "Options", "  ".join([*roles, "E"])
        yield from [("seq#", lsa["Seq Number"]), ("chksum", lsa["Checksum"])]
        if lsa.kind == ROUTER:
            yield "Link count", len(lsa.links)
            for kind, link_id, data, metric in lsa.links:
                yield from [(" * Link ID", link_id), ("   Data", data)]
                yield "   Link Type", ["P-2-P", "TransNet", "StubNet", "Virtual"][kind]
                yield from [("   Metric", metric), ("   Priority", "Low")]
            return
        yield "Net mask", lsa.mask
        yield from (("   Attached Router", router) for router in lsa.attached)
        if lsa.kind != NETWORK:
            yield "Tos 0  metric", lsa["Metric"]
        if lsa.kind == EXTERNAL:
            yield from [("E type", lsa["Metric Type"]), ("Tag", lsa["Tag"])]
            yield "Forwarding Address", lsa["Forward Address"]

    return printed(heading, lambda lsa: [f"  {name:10}: {value}" for name, value in fields(lsa)])


def nokia():
    def rows(lsa):
        yield ("Area Id", lsa.area or "N/A"), ("Adv Router Id", lsa["Advertising Router"])
        yield [("Link State Id", f"{lsa['State ID']} (1)")]
        yield [("LSA Type", ["Router", "Network", "Summary", "AS Summ", "AS Ext"][lsa.kind])]
        yield ("Sequence No", f"0x{lsa['Seq Number']}"), ("Checksum", lsa["Checksum"])
        yield ("Age", lsa["age"]), ("Length", lsa["Length"])
        yield [("Options", "E")]
        if lsa.kind == ROUTER:
            roles = " ".join(lsa.flag_words("ABR", "ASBR", "VLink")) or "None"
            yield ("Flags", roles), ("Link Count", len(lsa.links))
            for n, (kind, link_id, data, metric) in enumerate(lsa.links, 1):
                word = ["Point To Point", "Transit Network", "Stub Network", "Virtual Link"][kind]
                first = ["Nbr Rtr Id", "DR Rtr Id", "Network", "Nbr Rtr Id"][kind]
                second = "Mask" if first == "Network" else "I/F Address"
                yield [(f"Link Type ({n})", word)]
                yield (f"{first} ({n})", link_id), (f"{second} ({n})", data)
                yield (f"No of TOS ({n})", 0), (f"Metric-0 ({n})", metric)
        elif lsa.kind == NETWORK:
            yield ("Network Mask", lsa.mask), ("No of Adj Rtrs", len(lsa.attached))
            yield [(f"Router Id ({n})", router) for n, router in enumerate(lsa.attached, 1)]
        elif lsa.kind == EXTERNAL:
            yield ("Network Mask", lsa.mask), ("Fwding Address", lsa["Forward Address"])
            yield ("Metric Type", f"Type {lsa['Metric Type']}"), ("Metric-0", lsa["Metric"])
            yield [("Ext Route Tag", hex(int(lsa["Tag"])))]
        else:
            yield ("Network Mask", lsa.mask), ("Metric-0", lsa["Metric"])

    def body(lsa):
        yield "-" * 79
        yield from ("".join(f"{name:17}: {value!s:21}" for name, value in row) for row in rows(lsa))

    return printed(lambda lsa: ["OSPFv2 (0) Link State Database (Type : All) (Detailed)"], body)


LAYOUTS = {
    "Cisco IOS": ios,
    "Cisco IOS XR": ios_xr,
    "Cisco NX-OS": nx_os,
    "Arista EOS": arista,
    "OpenBSD": openbsd,
    "Junos": junos,
    "Huawei VRP": huawei,
    "Nokia SR OS": nokia,
}
