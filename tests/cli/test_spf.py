"""ospf-spf's tables and paths, and what every reading command says about bad input."""
import csv
import gzip
import io
import subprocess

import pytest
from kit import BIN, SAMPLES, run, run_json
from kit.extended import extended, rewritten
from kit.tables import computed, recorded

AREAS = SAMPLES / "areas.pcapng"
CHANGES = SAMPLES / "changes.pcapng"
RT4 = "10.255.0.4"


@pytest.fixture
def names(tmp_path):
    path = tmp_path / "hosts"
    path.write_text(
        "10.255.0.4 rt4 four\n10.255.0.5 =cmd(x)\n10.255.0.12 rt12\n"
        "10.255.0.1 twin\n10.255.0.2 twin\n"
    )
    return path


def test_tables_equal_those_that_frr_held():
    assert computed(AREAS) == recorded(SAMPLES / "areas-routes.tsv")


def test_the_main_job_goes_through_a_store(tmp_path):
    run("ospf-pcap", "--db", tmp_path / "net.db", AREAS)
    assert computed(tmp_path / "net.db") == recorded(SAMPLES / "areas-routes.tsv")


def test_instances_are_apart_and_extended_lsas_count_like_legacy_ones(tmp_path):
    def in_two_instances(area, lsa):
        return [lsa, extended(lsa)._replace(instance=5)]

    tables = computed(*rewritten(CHANGES, tmp_path, in_two_instances))
    legacy = computed("--instance", "v3", CHANGES)
    assert legacy and tables == legacy | {("v3/5", *key[1:]): row for key, row in legacy.items()}


def test_a_compressed_capture_on_standard_input_is_a_source():
    piped = run("ospf-spf", "--root", RT4, "-", stdin=gzip.compress(AREAS.read_bytes()))
    assert piped.stdout == run("ospf-spf", AREAS, "--root", RT4).stdout


def test_text_is_aligned():
    lines = run("ospf-spf", "--root", RT4, AREAS).stdout.splitlines()
    assert "  Prefix          Type   Area     Cost  Next hop    Address" in lines
    assert "  10.9.0.0/16     inter  0.0.0.0    36  10.255.0.5  10.200.2.5" in lines  # Table 13


def test_ranges_and_border_routers_are_not_among_the_routes():
    (table,) = run_json("ospf-spf", "--root", "10.255.0.11", AREAS)["tables"]
    assert [entry["prefix"] for entry in table["discards"]] == ["10.9.0.0/16"]
    assert {entry["router"] for entry in table["border_routers"] if entry["asbr"]} == {
        "10.255.0.5",
        "10.255.0.7",
    }


@pytest.mark.parametrize("root", ["rt4", "FOUR", "10.0.3.4"])
def test_a_root_is_an_id_a_name_or_an_address(root, names):
    (table,) = run_json("ospf-spf", "--names", names, "--root", root, AREAS)["tables"]
    assert (table["router"], table["name"]) == (RT4, "rt4")


def test_csv_has_a_row_for_each_hop_and_no_formulas(names):
    text = run("ospf-spf", "--csv", "--names", names, "--root", "all", AREAS).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert (
        len(rows) == sum(len(row[3]) for row in recorded(SAMPLES / "areas-routes.tsv").values()) + 1
    )
    assert {row["name"] for row in rows if row["router"] == "10.255.0.5"} == {"'=cmd(x)"}


def test_brief_totals_add_up():
    routes = recorded(SAMPLES / "areas-routes.tsv")
    for table in run_json("ospf-spf", "--brief", "--root", "all", AREAS)["tables"]:
        own = [row for key, row in routes.items() if key[1] == table["router"]]
        assert table["totals"]["routes"] == len(own)
        assert table["totals"]["cost_sum"] == sum(row[1] for row in own)
        assert table["totals"]["multipath"] == sum(len(row[3]) > 1 for row in own)


def test_a_setting_for_one_router_beats_the_one_for_all():
    rows = computed(
        "--max-paths",
        "10.255.0.1=2",
        "--max-paths",
        "1",
        "--instance",
        "v2",
        CHANGES,
        "--at",
        "+30",
    )
    assert {key[1] for key, row in rows.items() if len(row[3]) > 1} == {"10.255.0.1"}


def test_at_takes_three_forms_of_time():
    forms = "2026-12-21T11:11:31.188197Z", "1797851491.188197", "+30"
    answers = [run("ospf-spf", "--root", "all", "--at", at, CHANGES).stdout for at in forms]
    assert (
        answers[0] == answers[1] == answers[2] != run("ospf-spf", "--root", "all", CHANGES).stdout
    )


def test_a_capture_that_starts_late_says_what_it_lacks(tmp_path):
    late = tmp_path / "late.pcapng"
    subprocess.run(["editcap", "-A", "2026-12-21T11:11:35Z", CHANGES, late], check=True)
    tables = run_json("ospf-spf", "--root", "all", late)["tables"]
    assert tables and not any(table["complete"] for table in tables)
    assert all(table["missing"][0]["advice"] for table in tables)
    assert any(table["routes"] for table in tables)


def test_paths_cross_areas_and_end_at_the_network(names):
    (trace,) = run_json("ospf-spf", "--root", RT4, "--to", "10.9.10.1", AREAS)["traces"]
    (path,) = trace["paths"]
    assert path["outcome"] == "delivered"
    assert [hop["router"].split(".")[3] for hop in path["hops"]] == "4 5 6 10 11 12".split()
    by_name = run("ospf-spf", "--names", names, "--root", "rt4", "--to", "rt12", AREAS).stdout
    assert "Path 1: delivered" in by_name


def test_a_black_hole_is_named():
    text = run("ospf-spf", "--root", RT4, "--to", "10.9.200.1", AREAS).stdout
    assert "black hole: discarded by an area range" in text


def test_the_rivals_of_a_route_say_why_they_lost():
    (trace,) = run_json("ospf-spf", "--root", RT4, "--to", "10.0.8.1", AREAS)["traces"]
    verdicts = {(c["router"], c["area"]): c["verdict"] for c in trace["candidates"]}
    assert verdicts["10.255.0.7", "0.0.0.0"] == "chosen"  # Table 13
    assert verdicts["10.255.0.10", "0.0.0.0"] == "higher-cost"
    assert verdicts["10.255.0.3", "0.0.0.1"] == "not-backbone"


@pytest.mark.parametrize(
    "words, says",
    [
        (["--root", "9.9.9.9", AREAS], "It has 12 routers: twin, twin, 10.255.0.3,"),
        (["--root", "twin", AREAS], "2 routers are named 'twin'"),
        (["--root", "\033[2J", AREAS], "\\x1b[2J"),
        (["--root", RT4], "no source was given"),
        (["--root", RT4, "--at", "noon", AREAS], "'noon' is not a time"),
        (["--root", RT4, "--at", "2001-01-01T00:00Z", AREAS], "before the source begins"),
        (["--root", RT4, "--instance", "v3", AREAS], "It has: v2."),
        (["--root", RT4, "--area", "9", AREAS], "no area 0.0.0.9"),
        (["--root", RT4, "--to", "2001:db8::1", AREAS], "runs no instance that could carry"),
        (["--root", RT4, "--rfc1583", "yes", AREAS], "takes off or on"),
        (["--root", RT4, "--rfc1583", "9.9.9.9=on", AREAS], "no router-LSA from 9.9.9.9"),
        (["--to", "10.0.0.1", AREAS], "--to needs --root"),
        (["--frobnicate=secret", AREAS], "there is no option --frobnicate."),
        ([AREAS, "--root"], "--root needs a value"),
    ],
)
def test_mistakes_are_explained(words, says, names):
    done = run("ospf-spf", "--names", names, *words, status=2)
    assert says in done.stderr and done.stdout == ""


@pytest.mark.parametrize("program", [["ospf-spf"], ["ospf-lsdb"], ["ospf-diff", "--from", "+0"]])
@pytest.mark.parametrize(
    "content, says",
    [
        (None, "No such file"),
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "of another kind"),
        (bytes.fromhex("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000000"), "capture"),
    ],
)
def test_an_unusable_source_is_named_with_what_was_found(program, content, says, tmp_path):
    source = tmp_path / "source"
    if content is not None:
        source.write_bytes(content)
    message = run(*program, source, status=2).stderr
    assert str(source) in message and says in message


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [BIN / "ospf-spf", "--root", "all", AREAS], stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 2 and b"output" in done.stderr


@pytest.mark.parametrize("program", sorted(path.name for path in BIN.glob("ospf-*")))
def test_help_has_examples_and_version_has_a_number(program):
    assert "Examples:\n  " in run(program, "--help").stdout
    assert run(program, "--version").stdout.split()[1][0].isdigit()
