"""The speaker, FRR and BIRD, each taking the same externals from a BIRD. Needs root."""
import sys
import time
from pathlib import Path

from bench.measure import Cost, Result
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Capture, Lab, wait_for
from kit.speaker import Speaker

DESCRIPTION = "ospf.msg == 2 && ospf.advrouter"
REQUEST = "ospf.msg == 3"
PATIENCE = 1800
RUNS = 5


def externals(bench):
    numbers = range(100_000 * bench.scale)
    if bench.version == 3:
        return [f"2001:db8:{0x100 + (n >> 16):x}:{n & 0xFFFF:x}::/64" for n in numbers]
    return [f"{100 + (n >> 16)}.{n >> 8 & 255}.{n & 255}.0/24" for n in numbers]


def wait_until_idle(process):
    def ticks():
        fields = Path(f"/proc/{process.popen.pid}/stat").read_text().rsplit(")", 1)[1].split()
        return int(fields[11]) + int(fields[12])

    def idle():
        before = ticks()
        time.sleep(2)
        return ticks() - before < 10

    wait_for(idle, "its work to end", PATIENCE)


def synchronise(bench, start):
    """
    The time on the wire from the first LSA described to the last one requested, which leaves out
    waiting for Hellos; and the peak memory of the taker's OSPF process, once it has come to rest.
    """
    instance = f"v{bench.version}"
    with Lab() as lab:
        link = lab.link("point-to-point", instances=(instance,), dead=120)
        giver = Bird(lab, 1, link, externals=externals(bench)).start()
        wait_until_idle(giver.daemons[0])
        capture = Capture(lab, link, at_once=False)
        taker = start(lab, link)
        wait_for(lambda: "Full" in giver.neighbors(instance).values(), "Full", PATIENCE)
        wait_until_idle(taker)
        memory = taker.peak_memory()
        packets = capture.packets("frame.time_epoch", only=f"({DESCRIPTION}) || {REQUEST}")
    return Cost(float(packets[-1][0]) - float(packets[0][0]), memory)


def router_cost(bench, Router):
    return synchronise(bench, lambda lab, link: Router(lab, 2, link).start().daemons[-1])


def speaker_cost(bench):
    flags = "--max-lsas", 200_000 * bench.scale
    return synchronise(bench, lambda lab, link: Speaker(lab, link).start(*flags).process)


def speaker(bench):
    """The speaker and BIRD are close, so they take turns, and the fastest run of each counts."""
    work = f"The speaker taking {100_000 * bench.scale:,} externals from BIRD"
    ours, bird = [], []
    for _ in range(RUNS):
        ours.append(speaker_cost(bench))
        try:
            bird.append(router_cost(bench, Bird))
        except ChildProcessError as death:  # BIRD 2.0.12 crashes while taking a million
            print(f"note: {death}", file=sys.stderr)
            break
    if bird:
        yield Result(work, min(ours), "BIRD in its place", min(bird), goal=1)
    yield Result(work, min(ours), "FRR in its place", router_cost(bench, Frr), goal=1)
