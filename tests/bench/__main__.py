"""Measures each row beside its peer, and prints the table for docs/performance.md."""
import argparse
import os
import re
from pathlib import Path

from bench import rows, speaker_row
from bench.frr_row import frr
from bench.measure import Bench

ROWS = {
    "read": rows.read,
    "store": rows.store,
    "packets": rows.packets,
    "tables": rows.tables,
    "frr": frr,
    "sweep": rows.sweep,
    "sweep-areas": rows.sweep_areas,
    "speaker": speaker_row.speaker,
    "at": rows.at,
}
UNITS = (("h", 3600), ("min", 60), ("s", 1), ("ms", 1e-3), ("µs", 1e-6))


def number_text(number):
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def cost_text(cost):
    unit, size = next((pair for pair in UNITS if cost.seconds >= pair[1]), UNITS[-1])
    memory = f", {number_text(cost.memory / 1e6)} MB" if cost.memory else ""
    return f"{number_text(cost.seconds / size)} {unit}{memory}"


def ratio_text(speed_up):
    if speed_up < 1:
        return f"{number_text(1 / speed_up)}× the time"
    return f"{number_text(speed_up)}× faster"


def row_text(result):
    speed_up = result.peer.seconds / result.ours.seconds
    verdict = "met" if speed_up >= (result.goal or 0) else "**missed**"
    goal = f"{ratio_text(result.goal)}: {verdict}" if result.goal else "none"
    peer = f"{result.peer_name}: {cost_text(result.peer)}"
    return (
        f"| {result.work} | {cost_text(result.ours)} | {peer} | {ratio_text(speed_up)} | {goal} |"
    )


def machine_text():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else os.uname().machine}"


def main():
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"of: {' '.join(ROWS)}")
    parser.add_argument("--scale", type=int, choices=range(1, 11), default=1)
    parser.add_argument("--ospf", type=int, choices=(2, 3), default=2, help="the version")
    args = parser.parse_args()
    if unknown := [name for name in args.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}; choose from: {' '.join(ROWS)}")
    print(f"OSPFv{args.ospf} at scale {args.scale}, on {machine_text()}.\n")
    print("| Work | ospfkit | Peer | Ratio | Goal |\n|---|---|---|---|---|", flush=True)
    for name in args.rows or ROWS:
        for result in ROWS[name](Bench(args.scale, args.ospf)):
            print(row_text(result), flush=True)


main()
