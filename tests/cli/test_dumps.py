"""A router's text as a source."""
import functools
import re

import pytest
from kit import SAMPLES, run, run_json, vendors

FRR = vendors.SAMPLE.read_text()
BIRD = (SAMPLES / "areas-bird.txt").read_text()


def as_bytes(text):
    return text if isinstance(text, bytes) else text.encode()


def read(text, *words, status=0):
    return run("ospf-lsdb", "-", *words, stdin=as_bytes(text), status=status).stderr


def tables(text, *words):
    return run_json("ospf-spf", "--root", "all", "-", *words, stdin=as_bytes(text))["tables"]


def lsas(text, *words):
    return run_json("ospf-lsdb", "-", *words, stdin=as_bytes(text))["lsas"]


def is_complete(text):
    return all(table["complete"] for table in tables(text))


@functools.cache
def captured():
    return run_json("ospf-spf", "--root", "all", SAMPLES / "areas.pcapng")["tables"]


def without(command, text=FRR):
    return re.sub(rf"r\d+# show ip ospf database {command}\n[^#]*\n", "", text)


def test_text_gives_the_tables_that_a_capture_of_the_same_network_gives():
    assert tables(FRR) == captured()


@pytest.mark.parametrize("vendor", vendors.LAYOUTS)
def test_each_vendor_is_known_and_its_lsas_proved_by_their_checksums(vendor):
    text, count = vendors.LAYOUTS[vendor](), len(vendors.database())
    totals = f"{count} LSAs read, {count} proved by checksum"
    assert re.fullmatch(rf"note: [^:]*: {vendor}( \(process \w+\))?: {totals}.\n", read(text))
    assert tables(text) == captured()


@pytest.mark.parametrize(
    "text",
    [
        vendors.ios("OSPF Router with ID (10.255.0.5) (Process ID core, VRF red)"),
        re.sub("OSPF Router with.*", "", vendors.arista()),
    ],
    ids=["ios-xr-vrf", "arista"],
)
def test_bits_that_are_not_printed_are_settled_without_a_prompt_to_name_the_vendor(text):
    assert "warning" not in read(text) and tables(text) == captured()


def test_vendors_may_follow_each_other_in_one_file():
    text = "".join(layout() for layout in (vendors.junos, vendors.ios, vendors.nokia))
    text += vendors.openbsd() + vendors.huawei()
    count = 5 * len(vendors.database())
    assert f"{count} LSAs read, {count} proved" in read(text)


def test_both_versions_of_ospf_are_read_from_one_file():
    text = (SAMPLES / "flat-frr.txt").read_text()
    count = len(re.findall(r"(?i)checksum:", text))
    assert f"{count} LSAs read, {count} proved" in read(text)
    assert {table["instance"] for table in tables(text)} == {"v2", "v3"}


def paged(prompt):
    return lambda text: "".join(
        prompt * (n % 23 == 22) + line for n, line in enumerate(text.splitlines(True))
    )


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


ARRIVALS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "telnet": lambda text: text.replace("\n", "\r\0\r\n"),
    "double-spaced": lambda text: text.replace("\n", "\n\n"),
    "bom": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-without-bom": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: ("Accès réservé\n" + text.replace("  ", " \xa0")).encode("latin-1"),
    "non-breaking": lambda text: text.replace(" ", "\xa0"),
    "tabs": lambda text: text.replace(": ", ":\t"),
    "no-indentation": each_line(str.strip),
    "upper-case": str.upper,
    "colour": each_line(lambda line: re.sub(r"[\d.]{7,}", "\x1b[1;32m\\g<0>\x1b[0m", line)),
    "timestamps": each_line(lambda line: f"[2026-01-05 10:00:00.123] {line}"),
    "bare-timestamps": each_line(lambda line: f"10:00:00.123: {line}"),
    "securecrt": each_line(lambda line: f"10:00:00$ {line}"),
    "syslog-timestamps": each_line(lambda line: f"Jan  5 10:00:00 {line}"),
    "rancid": each_line(lambda line: f"!{line}"),
    "spelled-cr": each_line(lambda line: f"{line}^M"),
    "quoted-in-mail": each_line(lambda line: f"> {line}"),
    "putty": lambda text: "=~=~=~= PuTTY log 2026.01.05 10:00:00 =~=~=~=\nlogin as: a\n" + text,
    "more": paged(" --More-- " + "\b" * 9 + " " * 8 + "\b" * 9),
    "more-pasted": paged(" --More--         "),
    "more-junos": paged("---(more 12%)---\r" + " " * 40 + "\r"),
    "more-huawei": paged("  ---- More ----\x1b[42D" + " " * 42 + "\x1b[42D"),
    "more-nokia": paged("Press any key to continue (Q to quit)\r" + " " * 38 + "\r"),
}


@pytest.mark.parametrize("arrival", ARRIVALS)
@pytest.mark.parametrize("text", [FRR, BIRD], ids=["frr", "bird"])
def test_text_is_taken_as_it_arrives(text, arrival):
    wanted = run("ospf-lsdb", "-v", "-", stdin=text.encode())
    found = run("ospf-lsdb", "-v", "-", stdin=as_bytes(ARRIVALS[arrival](text)))
    assert (found.stdout, found.stderr.lower()) == (wanted.stdout, wanted.stderr.lower())


def test_log_messages_amid_an_lsa_do_no_harm():
    assert "warning" not in read(paged("*Jan  5 10:00:00: %SYS-5-CONFIG_I: Configured\n")(FRR))


def line_of(words, text):
    return text[: text.index(words)].count("\n") + 1


def line_of_lsa_with(words, text):
    return text[: text.rindex("LS age", 0, text.index(words))].count("\n") + 1


def test_a_changed_value_is_used_with_a_warning():
    text = vendors.ios().replace("TOS 0 Metrics: 8", "TOS 0 Metrics: 9", 1)
    assert f"checksum does not fit (line {line_of_lsa_with('Metrics: 9', text)})" in read(text)
    assert lsas(text)[0]["body"]["links"][0]["metric"] == 9


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("Number of Links: 2", "Number of Links: 3", "has a link count of 3 but shows 2"),
        ("TOS 0 Metrics: 8", "TOS 0 Metrics: 8O", 'not understood: "TOS 0 Metrics: 8O"'),
        ("TOS 0 Metrics: 8", "TOS 0 Metrics: 65536", "has a metric beyond 65535"),
        ("Router: 10.255.0.3", "Router: core3.example.net", "shows no advertising router"),
        ("Type: Router Links", "Type: Group Membership", "of a type that is not read"),
    ],
)
def test_an_lsa_that_is_not_understood_is_reported_with_its_line(old, new, cause):
    text = vendors.ios().replace(old, new, 1)
    assert re.search(f":{line_of_lsa_with(old, vendors.ios())}: this LSA .*{cause}", read(text))
    assert not is_complete(text)


def test_an_lsa_that_lost_whole_links_is_used_until_a_whole_copy_comes():
    whole = vendors.junos()
    text = re.sub(r"  id .*Stub.*\n.*\n", "", whole, count=1)
    assert "1 used though cut short" in read(text) and "count of 3 but shows 2" in read(text)
    assert len(lsas(text)) == len(lsas(whole)) and not is_complete(text)
    assert tables(text + whole) == tables(whole + text) == captured()
    assert not is_complete(whole + text.replace("0x8000", "0x8001", 1))
    routes = [table["routes"] for table in tables(text, SAMPLES / "areas.pcapng")]
    assert routes == [table["routes"] for table in captured()]


@pytest.mark.parametrize("vendor", ["Cisco IOS", "Junos", "Huawei VRP", "Nokia SR OS"])
def test_no_lost_line_changes_an_lsa_in_silence(vendor):
    lines = vendors.LAYOUTS[vendor]().splitlines(True)
    whole = [lsa["checksum_value"] for lsa in lsas("".join(lines))]
    for n in [*range(6, 30), *range(len(lines) - 16, len(lines))]:
        text = "".join(lines[:n] + lines[n + 1 :])
        done = run("ospf-lsdb", "--json", "-", stdin=text.encode())
        found = re.findall(r'"checksum_value": ?"(\w+)"', done.stdout)
        assert "warning" in done.stderr or found == whole, lines[n]


def test_a_number_that_lost_digits_at_the_end_of_the_text_is_not_believed():
    text = vendors.ios()
    text = text[: re.search(r"Metric: \d\d\n", text).end() - 2]
    assert "is cut off in its last line" in read(text)


@pytest.mark.parametrize(
    "command, kind",
    [
        ("router", "router"),
        ("network", "network"),
        ("summary", "summary"),
        ("asbr-summary", "asbr-summary"),
        ("external", "external"),
    ],
)
def test_text_that_lacks_a_type_of_lsa_gets_the_commands_to_run(command, kind):
    text = without(command)
    assert re.search(f"lacks a full listing of {kind} LSAs", read(text))
    assert f" show ip ospf database {command}\n" in read(text)
    areas = run_json("ospf-lsdb", "-", stdin=text.encode())["areas"]
    assert not all(area["complete"] for area in areas)


def test_files_make_up_for_each_other(tmp_path):
    paths = [tmp_path / "routers.txt", tmp_path / "rest.txt"]
    paths[0].write_text(without("network"))
    paths[1].write_text(without("router"))
    done = run("ospf-spf", "--root", "all", *paths)
    assert done.stderr.count("note:") == 2 and "warning" not in done.stderr


def test_a_command_that_prints_nothing_shows_that_there_is_nothing():
    text = vendors.ios().partition("\t\tType-5")[0]
    assert "lacks a full listing of external" in read(text)
    assert "warning" not in read(text + "r5#sh ip os da ex\n")
    assert "lacks" in read(text + "r5#sh ip os da ex\n% Invalid input detected\n")


@pytest.mark.parametrize("words", ["self-originate", "adv-router 10.255.0.5", "| include Link"])
def test_a_filtered_listing_is_not_taken_for_the_whole(words):
    assert not is_complete(FRR.replace("database external", f"database external {words}"))


SHORT_LISTINGS = {
    "show ip ospf database network": """
        OSPF Router with ID (10.0.0.1) (Process ID 1)
        Router Link States (Area 0)
        Link ID    ADV Router   Age   Seq#       Checksum Link count
        10.0.0.1   10.0.0.1     10    0x80000002 0x00A1B2 2""",
    "show ospfv3 database prefix": """
        OSPFv3 1 address-family ipv6 (router-id 10.0.0.1)
        Router Link States (Area 0)
        ADV Router   Age   Seq#        Fragment ID  Link count  Bits
        10.0.0.1     10    0x80000002  0            1           None""",
    "show ip ospf database detail": """
        OSPF Router with ID (10.0.0.1) (Process ID core VRF default)
        Router Link States (Area 0.0.0.0)
        10.0.0.1   10.0.0.1     10    0x80000002 0xa1b2   2""",
    "show ipv6 ospf6 database detail": """
        Area Scoped Link State Database (Area 0.0.0.0)
        Type LSId      AdvRouter   Age   SeqNum    Payload
        Rtr  0.0.0.0   10.0.0.1     10   80000002  10.0.0.2/0.0.0.2""",
    "ospfctl show database router": """
        gw$ ospfctl show database
        Router Link States (Area 0.0.0.0)
        10.0.0.1   10.0.0.1     10    0x80000002 0xa1b2""",
    "show ospf database detail | no-more": vendors.junos(detail=False),
    "display ospf lsdb network": """
        OSPF Process 1 with Router ID 10.0.0.1
        Area: 0.0.0.0
        Router    10.0.0.1    10.0.0.1    10  36    80000002       1""",
    "show router ospf database detail": """
        Rtr Base OSPFv2 Instance 0 Link State Database (type: All)
        Router  0.0.0.0   10.0.0.1   10.0.0.1   10   0x80000002 0xa1b2""",
    "birdc show ospf state all": """
        BIRD 2.0.12 ready.
        Area 0.0.0.0
        0001  10.0.0.1   10.0.0.1   80000002    10    a1b2""",
}


@pytest.mark.parametrize("command", SHORT_LISTINGS)
def test_a_listing_of_one_line_for_each_lsa_gets_that_vendor_s_commands(command):
    message = read(SHORT_LISTINGS[command], status=2)
    assert "listed on one line" in message and f" {command}\n" in message


def test_a_short_listing_beside_the_details_does_no_harm():
    text = vendors.junos(detail=False) + vendors.junos()
    assert "warning" not in read(text) and is_complete(text)


def process(viewer, name, octet):
    """The sample's network with other router IDs."""
    top = f"OSPF Router with ID (10.{octet}.0.{viewer}) (Process ID {name})"
    return vendors.ios(top).replace("10.255.", f"10.{octet}.")


def domains(text, *words):
    return {(lsa["instance"], lsa["advertising_router"][3:6]) for lsa in lsas(text, *words)}


def test_processes_and_vrfs_are_kept_apart_and_can_be_chosen():
    text = process(5, "1", 255) + process(5, "2", 254) + process(5, "1, VRF red", 253)
    assert "1 as v2, 2 as v2/1, 1/red as v2/2." in read(text)
    assert domains(text) == {("v2", "255"), ("v2/1", "254"), ("v2/2", "253")}
    assert domains(text, "--process", "1") == {("v2", "255")}
    for name in "red", "1/red":
        assert domains(text, "--process", name) == {("v2", "253")}
    assert domains(text, "--process", "1,2") == {("v2", "255"), ("v2", "254")}
    assert "choices for --process are: 1, 2, 1/red." in read(text, "--process", "3", status=2)


def test_routers_of_one_network_merge_whatever_their_process_ids():
    assert "several" not in read(process(5, "1", 255) + process(6, "100", 255))


def test_two_processes_of_one_router_stay_apart_though_they_share_router_ids():
    found = tables(process(5, "1", 255) + process(5, "2", 255))
    assert found == captured() + [table | {"instance": "v2/1"} for table in captured()]


def test_more_processes_than_there_are_instances_for_are_named():
    assert "Left out: 33, 34." in read("".join(process(5, n, 255) for n in range(1, 35)))


def test_a_junos_instance_is_known_by_its_command():
    text = "a@r5> show ospf database detail\n" + vendors.junos()
    text += "a@r5> show ospf database detail instance red\n" + vendors.junos()
    assert "default as v2, red as v2/1." in read(text)


def test_bird_s_text_gives_costs_and_neighbors_but_no_addresses():
    """RFC 2328 Table 13."""
    routes = {route["prefix"]: route for route in tables(BIRD)[3]["routes"]}
    for prefix, kind, cost, hop in [
        ("10.0.1.0/24", "intra", 4, 1),
        ("10.0.6.0/24", "inter", 15, 5),
    ]:
        route = routes[prefix]
        assert (route["type"], route["cost"]) == (kind, cost)
        assert route["next_hops"] == [
            {"router": f"10.255.0.{hop}", "address": None, "interface": None}
        ]


@pytest.mark.parametrize(
    "old, new", [("stubnet", "stubnt"), ("/24 metric", "/ metric"), ("distance 0", "distance")]
)
def test_a_line_of_bird_s_that_is_not_understood_is_reported(old, new):
    text = BIRD.replace(old, new, 1)
    assert f":{line_of(old, BIRD)}: this line is not understood" in read(text)
    assert not is_complete(text)


def test_a_last_metric_of_bird_s_that_may_have_lost_digits_is_reported():
    assert "may have lost digits" in read(BIRD[: BIRD.rindex("metric ") + len("metric 1")])


def test_bird_s_topology_without_prefixes_gets_the_command_to_run():
    text = re.sub(r"\t\t(stubnet|xnetwork|xrouter|external).*\n", "", BIRD)
    assert " birdc show ospf state all\n" in read(text.replace("state all", "topology"))


def test_prefixes_of_one_address_from_one_bird_router_are_all_kept():
    prefixes = ["172.16.0.0/16", "172.16.0.0/24", "172.16.0.0/32", "172.16.0.255/32"]
    text = "area 0.0.0.0\nrouter 10.0.0.1\ndistance 0\nrouter 10.0.0.2 metric 1\n"
    text += "router 10.0.0.2\ndistance 1\nrouter 10.0.0.1 metric 1\n"
    text += "".join(f"external {prefix} metric 5\n" for prefix in prefixes)
    assert [route["prefix"] for route in tables(text)[0]["routes"]] == prefixes


@pytest.mark.parametrize(
    "text, seems",
    [
        ("hostname r1\nrouter ospf 1\n network 10.0.0.0 0.0.0.255 area 0\n", "configuration"),
        ("Neighbor ID  Pri  State    Dead Time\n10.0.0.2  1  FULL/DR  00:00:31\n", "neighbors"),
        ("Codes: L - local, C - connected\n", "routing table"),
        ("10:00:00.1 IP 10.0.0.1 > 224.0.0.5: OSPFv2, Hello, length 48\n", "tcpdump"),
        ("Dear all,\nthe database is attached.\n", "holds no OSPF database."),
    ],
)
def test_other_text_is_refused_for_what_it_is(text, seems):
    message = read(text, status=2)
    assert seems in message and "show ospf state all" in message


def test_opaque_lsas_alone_are_counted_and_get_the_commands_to_run():
    text = """
        OSPF database, Area 0.0.0.0
        OpaqArea 1.0.0.1  10.0.0.1  0x80000001  10  0x22 0x1234  28
        """
    assert "1 opaque skipped" in read(text) and " show ospf database detail" in read(text)
    assert lsas(text) == []


def test_a_line_without_end_is_refused():
    assert "the line is longer than" in read("x" * 2**21, status=2)


def test_an_lsa_under_a_garbled_heading_is_not_put_in_the_area_before():
    text = vendors.ios().replace("Router Link States (Area 0.0.0.2)", "Router Link States (Ar")
    assert "no heading names the area" in read(text)


def test_ospfv3_that_carries_ipv4_is_an_instance_of_its_own():
    text = """
        OSPFv3 1 address-family ipv4 (router-id 10.0.0.1)
        Type-7 AS External Link States (Area 1)
        LS age: 5 (DoNotAge)
        LS Type: AS External Link
        Link State ID: 3
        Advertising Router: 10.0.0.1
        LS Seq Number: 80000001
        Length: 32
        Prefix Address: 172.16.0.0
        Prefix Length: 16, Options: P
        Metric Type: 1 (Comparable directly to link state metric)
        Metric: 70000
        """
    (lsa,) = lsas(text)
    assert (lsa["instance"], lsa["area"], lsa["type"]) == ("v3-ipv4", "0.0.0.1", 0x2007)
    assert (lsa["body"]["prefix"], lsa["body"]["metric"]) == ("172.16.0.0/16", 70000)
