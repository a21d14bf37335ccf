"""What a running router prints for the commands that the programs ask for."""
import re

from kit import run
from kit.frr import Frr
from kit.lab import wait_for

KINDS = "router", "network", "summary", "asbr-summary", "external", "nssa-external"
COMMANDS = [f"show ip ospf database {kind}" for kind in KINDS] + ["show ipv6 ospf6 database detail"]
TYPES = {*KINDS[:5], "nssa", "inter-area-prefix", "inter-area-router", "link", "intra-area-prefix"}


def test_every_type_of_lsa_that_frr_prints_is_proved_by_its_checksum(lab):
    backbone = lab.link()
    ordinary = lab.link("point-to-point", area=1)
    nssa = lab.link("point-to-point", area=2, area_type="nssa")
    border = Frr(lab, 1, backbone, ordinary, nssa).start()
    Frr(lab, 2, backbone).start()
    Frr(lab, 3, ordinary, externals=["172.16.3.0/24", "2001:db8:e:3::/64"]).start()
    Frr(lab, 4, nssa, externals=["172.16.4.0/24", "2001:db8:e:4::/64"]).start()

    def has_every_type():
        held = {lsa.type for instance in ("v2", "v3") for lsa, *_ in border.lsas(instance)}
        return held >= {1, 2, 3, 4, 5, 7, 0x2002, 0x2003, 0x2004, 0x4005, 0x2007}

    wait_for(has_every_type, "every type of LSA")
    text = "".join(f"r1# {command}\n{border.ask(command)}" for command in COMMANDS)
    done = run("ospf-lsdb", "--json", "-", stdin=text.encode())
    count = len(re.findall(r"(?i)checksum:", text))
    assert f"{count} LSAs read, {count} proved" in done.stderr and "warning" not in done.stderr
    assert set(re.findall(r'"type_name":"([\w-]+)"', done.stdout)) == TYPES
