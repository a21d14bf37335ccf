"""--fail-link, --fail-router, --set-cost and --sweep. AREAS is RFC 2328 Figure 6."""
import pytest
from kit import SAMPLES, run, run_json

AREAS = SAMPLES / "areas.pcapng"
CHANGES = SAMPLES / "changes.pcapng"


def routes(root, *words):
    (table,) = run_json("ospf-spf", "--root", f"10.255.0.{root}", *words, AREAS)["tables"]
    return {route["prefix"]: route for route in table["routes"]}


# RT1 reaches N6 at 16 through RT4 and RT5 (Table 6), and else at 17 through RT3.
@pytest.mark.parametrize(
    "words",
    [
        ("--fail-link", "10.200.2.0/24"),
        ("--fail-link", "10.200.2.4/24"),
        ("--fail-link", "10.255.0.4,10.255.0.5"),
        ("--fail-link", "10.255.0.5,10.200.2.0/24"),
        ("--fail-link", "10.255.0.4,10.0.3.0/24"),
        ("--fail-router", "10.255.0.4"),
        ("--set-cost", "10.255.0.4,10.200.2.0/24=100"),
        ("--set-cost", "10.255.0.4,10.255.0.5=100"),
        ("--set-cost", "10.255.0.4,10.255.0.5,10.255.0.4=100"),
    ],
)
def test_border_routers_announce_the_new_costs(words):
    route = routes(1, *words)["10.0.6.0/24"]
    assert (route["cost"], [hop["router"] for hop in route["next_hops"]]) == (17, ["10.255.0.3"])


def test_changes_combine():
    words = ("--fail-router", "10.255.0.4", "--set-cost", "10.255.0.6,10.255.0.10=17")
    assert routes(1, *words)["10.0.6.0/24"]["cost"] == 1 + 8 + 6 + 6 + 1
    assert "10.0.6.0/24" not in routes(1, *words, "--fail-link", "10.200.1.0/24")


def test_the_answer_says_what_was_changed_and_assumed():
    words = ("--root", "10.255.0.1", "--fail-router", "10.255.0.4", AREAS)
    report = run_json("ospf-spf", *words)["what_if"]
    assert report["changes"] == ["router 10.255.0.4 fails"]
    assert [item["code"] for item in report["assumptions"]] == ["range", "virtual-link"]
    text = run("ospf-spf", *words).stdout
    assert all(item["message"] in text for item in report["assumptions"])


def test_a_change_applies_only_where_it_matches():
    words = ("--root", "all", "--brief", CHANGES)
    before = run_json("ospf-spf", *words)["tables"]
    after = run_json("ospf-spf", "--fail-link", "2001:db8:0:1::/64", *words)["tables"]
    assert {old["instance"] for old, new in zip(before, after) if old != new} == {"v3"}


@pytest.mark.parametrize(
    "option, value, advice",
    [
        ("--fail-link", "10.77.0.0/24", "matches no link"),
        ("--fail-link", "10.200.2.0/30", "Did you mean 10.200.2.0/24?"),
        ("--fail-link", "10.200.2.4", "Did you mean 10.200.2.0/24?"),
        ("--fail-link", "10.255.0.1,10.255.0.12", "matches no link"),
        ("--fail-link", "10.255.0.1,10.255.0.1", "matches no link"),
        ("--fail-link", "10.255.0.1,10.200.2.0/24", "10.255.0.1 has no interface on"),
        ("--fail-link", "10.255.0.1,", "ROUTER,ROUTER"),
        ("--fail-link", "", "ROUTER,ROUTER"),
        ("--fail-link", "a,b,c,d", "ROUTER,ROUTER"),
        ("--fail-router", "10.255.0.99", "10.255.0.99"),
        ("--set-cost", "10.255.0.4,10.255.0.5", "ROUTER,LINK=COST"),
        ("--set-cost", "10.200.2.0/24=5", "ROUTER,LINK=COST"),
        ("--set-cost", "10.255.0.4,10.255.0.5=65536", "65535"),
        ("--set-cost", "10.255.0.1,10.255.0.4,10.255.0.5=5", "not at an end"),
    ],
)
def test_a_change_that_cannot_be_made_is_an_error(option, value, advice):
    done = run("ospf-spf", "--root", "all", option, value, AREAS, status=2)
    assert advice in done.stderr and not done.stdout


@pytest.mark.parametrize(
    "link, errors",
    [
        ("10.200.2.0/24", set()),  # RT4 leaves the backbone, and RT3 serves its area
        ("10.200.5.0/24", {"area-partitioned:0.0.0.0,10.255.0.10"}),
        ("10.255.0.8,10.0.6.0/24", {"area-partitioned:0.0.0.2,10.255.0.8"}),
        ("10.255.0.11,10.9.9.0/24", {"area-cut-off:0.0.0.3"}),
    ],
)
def test_a_prediction_has_errors_only_if_it_cuts_routers_off(link, errors):
    found = run_json("ospf-spf", "--fail-link", link, AREAS)["findings"]
    assert {f"{f['code']}:{f['subject']}" for f in found if f["severity"] == "error"} == errors


def sweep(*words):
    (found,) = run_json("ospf-spf", "--sweep", *words, AREAS)["sweeps"]
    return found


def test_the_sweep_lists_every_failure_worst_first():
    failures = sweep()["failures"]
    kinds = [failure["kind"] for failure in failures]
    counts = {kind: kinds.count(kind) for kind in kinds}
    assert counts == {"router": 12, "link": 5, "network": 4, "interface": 4 + 3 + 3}
    harms = [(failure["routes_lost"], failure["routes_moved"]) for failure in failures]
    assert harms == sorted(harms, reverse=True)


def what_if_for(failure):
    if failure["kind"] == "router":
        return "--fail-router", failure["routers"][0]
    only = failure["routers"] if failure["kind"] == "interface" else []
    return "--fail-link", ",".join([*only, failure["subnet"]])


def all_routes(*words):
    tables = run_json("ospf-spf", "--root", "all", *words, AREAS)["tables"]
    return {(table["router"], r["prefix"]): r for table in tables for r in table["routes"]}


def test_the_sweep_agrees_with_the_what_if_of_each_failure():
    before = all_routes()
    for failure in sweep()["failures"]:
        after = all_routes(*what_if_for(failure))
        losses = failure["losses"]
        lost = {(r, p) for loss in losses for r in loss["routers"] for p in loss["prefixes"]}
        moved = [key for key in before.keys() & after.keys() if before[key] != after[key]]
        assert lost <= before.keys() - after.keys() and len(lost) == failure["routes_lost"]
        rise = max((after[key]["cost"] - before[key]["cost"] for key in moved), default=0)
        assert (failure["worst_rise"] or {"by": 0})["by"] == max(rise, 0), failure


def test_a_sweep_can_be_cut_short_narrowed_or_follow_a_what_if():
    assert sweep("--top", 3)["failures"] == sweep()["failures"][:3]
    assert sweep("--area", 3)["failures_tried"] == 3 + 1 + 3
    assert sweep("--fail-router", "10.255.0.6")["failures_tried"] == 31 - 1 - 3
    text = run("ospf-spf", "--sweep", "--top", 1, AREAS).stdout
    assert "router 10.255.0.10" in text and "And 30 more" in text
