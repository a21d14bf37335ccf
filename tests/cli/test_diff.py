"""ospf-diff and ospf-lsdb --log, on a recording of three known changes.

In changes.pcapng the link 10.0.16.0/24 fails at about +39, router 10 raises a cost from 20 to 95 at
+56, and router 12 dies at +78.
"""
import pytest
from kit import SAMPLES, run, run_json, run_json_lines
from kit.tables import computed, hop_text

CHANGES = SAMPLES / "changes.pcapng"
R1 = "10.255.0.1"


def test_the_log_has_one_event_for_each_cause():
    events = run_json_lines("ospf-lsdb", "--log", "--instance", "v2", CHANGES)
    assert [event["event"] for event in events] == [
        "synchronised",
        "link-down",
        "cost-changed",
        "router-unreachable",
    ]
    assert "cost 20 → 95: 10.255.0.10 to 10.255.0.11" in run("ospf-lsdb", "--log", CHANGES).stdout


@pytest.mark.parametrize(
    "words, expected",
    [
        (["--from", "+50", "--at", "+70"], ["cost-changed"] * 2),
        (["--router", "10.255.0.5"], ["link-down"] * 2),
        (["--prefix", "10.0.16.1"], ["link-down"]),
    ],
)
def test_the_log_can_be_narrowed(words, expected):
    assert [
        event["event"] for event in run_json_lines("ospf-lsdb", "--log", *words, CHANGES)
    ] == expected


def test_the_log_of_a_store_is_that_of_its_capture(tmp_path):
    run("ospf-pcap", "--db", tmp_path / "net.db", CHANGES)
    assert (
        run("ospf-lsdb", "--log", tmp_path / "net.db").stdout
        == run("ospf-lsdb", "--log", CHANGES).stdout
    )


def test_ages_and_the_kind_of_source_are_no_difference():
    assert "No difference." in run("ospf-diff", "--from", "+25", "--to", "+35", CHANGES).stdout
    assert not run_json("ospf-diff", SAMPLES / "areas.pcapng", SAMPLES / "areas-frr.txt")[
        "different"
    ]


def test_two_sources_compare_like_two_moments(tmp_path):
    for at in 50, 70:
        (tmp_path / f"{at}.json").write_text(
            run("ospf-lsdb", "--json", "--at", f"+{at}", CHANGES).stdout
        )
    words = "--root", R1, "--instance", "v2"
    sources = run("ospf-diff", *words, tmp_path / "50.json", tmp_path / "70.json", status=1).stdout
    assert (
        sources
        == run("ospf-diff", *words, "--from", "+50", "--to", "+70", CHANGES, status=1).stdout
    )
    assert "cost 20 → 95" in sources


def test_a_what_if_foretells_what_then_happened():
    words = "--instance", "v2", CHANGES
    foretold = run_json(
        "ospf-diff", "--at", "+50", "--set-cost", "10.255.0.10,10.0.10.0/24=95", *words, status=1
    )
    happened = run_json("ospf-diff", "--from", "+50", "--to", "+70", *words, status=1)
    assert foretold["tables"] == happened["tables"] != []
    assert [e["message"] for e in foretold["events"]] == [e["message"] for e in happened["events"]]


def test_the_steps_of_a_history_add_up_to_the_last_table():
    table = {}
    for step in run_json_lines("ospf-diff", "--history", "--root", R1, CHANGES, status=1):
        assert step["initial"] or step["causes"]
        for change in step["routes"]:
            key, after = (step["instance"], R1, change["prefix"]), change["after"]
            assert (key in table) == (change["before"] is not None)
            table.pop(key, None)
            if after:
                table[key] = (
                    after["type"],
                    after["cost"],
                    after["type2_cost"],
                    sorted(map(hop_text, after["next_hops"])),
                )
    assert table == {key: row for key, row in computed(CHANGES).items() if key[1] == R1}


def test_one_routes_history_names_the_lsa_behind_each_change():
    words = "--history", "--root", R1, "--from", "+60", "--to", "10.255.0.12", CHANGES
    first, *rest = run_json_lines("ospf-diff", *words, status=1)
    assert first["initial"] and rest[-1]["routes"][0]["change"] == "removed"
    assert {cause["type"] for step in rest for cause in step["causes"]} <= {1, 2}


@pytest.mark.parametrize(
    "words, says",
    [
        ([CHANGES], "nothing to compare"),
        (["--history", CHANGES], "needs --root"),
        (["--history", "--root", "9.9.9.9", CHANGES], "no router-LSA from 9.9.9.9"),
        (["--from", "+50", "--to", "+20", CHANGES], "after the later moment"),
        (["--from", "+1", SAMPLES / "areas-frr.txt"], "no times"),
    ],
)
def test_mistakes_are_explained(words, says):
    assert says in run("ospf-diff", *words, status=2).stderr
