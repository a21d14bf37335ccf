"""The rows that need no router. A row is a function that takes a Bench and yields Results."""
import json
import subprocess
from functools import cache

from bench.measure import DATA, HELPERS, Cost, Result, measure, one_core, output_of, remove_store
from kit import BIN

TSHARK_SAMPLE = 300_000
TSHARK_JSON_SAMPLE = 20_000
PERIODS_FOR_TEN_MILLION = 455


def history(bench):
    return bench.capture(externals=20_000 * bench.scale, periods=40)


@cache
def packets_in(capture):
    return int(output_of(HELPERS / "bare_pcap", capture))


def describe(capture):
    return f"{packets_in(capture):,} packets, {capture.stat().st_size / 1e6:,.0f} MB"


def read(bench):
    capture = history(bench)
    ours, peer = measure(BIN / "ospf-pcap", capture), measure(HELPERS / "bare_pcap", capture)
    yield Result(f"`ospf-pcap`: {describe(capture)}", ours, "a bare libpcap loop", peer, 1 / 2)


def store(bench):
    capture, path = history(bench), DATA / "written.db"
    ours = measure(BIN / "ospf-pcap", "--db", path, capture, prepare=lambda: remove_store(path))
    remove_store(path)
    sample = min(packets_in(capture), TSHARK_SAMPLE)
    peer = measure("tshark", "-n", "-r", capture, "-c", sample).times(packets_in(capture) / sample)
    yield Result("`ospf-pcap --db`: the same", ours, "tshark's one-line summary", peer, 3)


def packets(bench):
    capture, sample = history(bench), DATA / "sample.pcap"
    ours = measure(BIN / "ospf-pcap", "--packets", "--json", capture)
    # From the middle, since the first packets are the large ones of the database exchange.
    middle = packets_in(capture) // 2
    output_of("editcap", "-r", capture, sample, f"{middle + 1}-{middle + TSHARK_JSON_SAMPLE}")
    peer = measure("tshark", "-n", "-r", sample, "-T", "ek")
    peer = peer.times(packets_in(capture) / TSHARK_JSON_SAMPLE)
    yield Result("`ospf-pcap --packets --json`: the same", ours, "`tshark -T ek`", peer, 50)


@cache
def dijkstra(capture):
    """For one root: with a call of its own, and as one of many in a call."""
    runs = [output_of(HELPERS / "igraph_dijkstra", capture).split() for _ in range(3)]
    return [Cost(min(map(float, column))) for column in zip(*runs)]


def beside_igraph(work, ours, capture, trees, goal):
    alone, batched = (cost.times(trees) for cost in dijkstra(capture))
    yield Result(work, ours, "igraph's Dijkstra, a call for each root", alone, goal)
    yield Result("The same", ours, "igraph's Dijkstra, many roots to a call", batched, None)


def tables(bench):
    capture = bench.capture()
    ours = measure(*one_core(), BIN / "ospf-spf", "--root", "all", "--brief", capture)
    work = f"`ospf-spf --root all --brief`, one core, for each of {bench.routers:,} roots"
    yield from beside_igraph(work, ours.times(1 / bench.routers), capture, 1, 4)


def sweep(bench):
    capture = bench.capture()
    failures = 4 * bench.routers
    ours = measure(BIN / "ospf-spf", "--sweep", capture)
    work = f"`ospf-spf --sweep`: {failures:,} failures, {bench.routers:,} roots"
    yield from beside_igraph(work, ours, capture, failures * bench.routers, 2000)


def sweep_areas(bench):
    """No graph library knows areas, so the peer is this program's own what-if."""
    capture = bench.capture(areas=10, lans=100 * bench.scale, externals=2000)
    answer = DATA / "sweep.json"
    ours = measure(BIN / "ospf-spf", "--sweep", "--json", "--top", 1, capture, into=answer)
    failures = json.loads(answer.read_text())["sweeps"][0]["failures_tried"]
    what_if = ("--fail-router", "172.16.0.1", "--root", "all", "--brief")
    peer = measure(BIN / "ospf-spf", *what_if, capture).times(failures)
    work = f"`ospf-spf --sweep`: 11 areas, 2,000 externals, {failures:,} failures"
    yield Result(work, ours, "`--fail-router` for each", peer, None)


def at(bench):
    """The store's size is the same at every scale."""
    long, fresh, snapshot = DATA / "long.db", DATA / "fresh.db", DATA / "snapshot.json"
    remove_store(long)
    remove_store(fresh)
    generator = bench.generator(externals=20_000, periods=PERIODS_FOR_TEN_MILLION)
    with subprocess.Popen([*generator, "-"], stdout=subprocess.PIPE) as source:
        ingest = [BIN / "ospf-pcap", "--db", long, "-"]
        subprocess.run(ingest, stdin=source.stdout, stdout=subprocess.DEVNULL, check=True)
    moment = ("--at", f"+{PERIODS_FOR_TEN_MILLION * 1800 * 3 // 4}")
    snapshot.write_text(output_of(BIN / "ospf-lsdb", "--json", *moment, long))
    output_of(BIN / "ospf-pcap", "--db", fresh, snapshot)
    ours, peer = measure(BIN / "ospf-lsdb", *moment, long), measure(BIN / "ospf-lsdb", fresh)
    remove_store(long)
    work = "`ospf-lsdb --at` in a store of ten million instances"
    yield Result(work, ours, "the same database in a fresh store", peer, 1 / 3)
