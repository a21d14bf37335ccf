"""What the rows share: generated inputs, timed runs, and the shape of a result."""
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from kit import BUILD

HELPERS = BUILD / "bench"
DATA = HELPERS / "data"
MOST_RUNS = 7
SECONDS_FOR_REPEATS = 6


class Cost(NamedTuple):
    seconds: float
    memory: int | None = None  # peak resident bytes

    def times(self, factor):
        return self._replace(seconds=self.seconds * factor)


class Result(NamedTuple):
    work: str
    ours: Cost
    peer_name: str
    peer: Cost
    goal: float | None  # the least speed-up; below 1, ours may be slower by its inverse


def output_of(*words):
    return subprocess.run(
        list(map(str, words)), check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def one_core():
    """A prefix for a command."""
    return "taskset", "-c", min(os.sched_getaffinity(0))


def run_once(words, out):
    # GNU time is in between, since a child of Python would be charged with Python's memory.
    with tempfile.NamedTemporaryFile("r") as report:
        command = ["/usr/bin/time", "-f", "%M", "-o", report.name, *map(str, words)]
        start = time.perf_counter()
        done = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"{' '.join(command[5:])}: exit {done.returncode}\n{done.stderr}")
        return Cost(seconds, int(report.read()) * 1024)


def measure(*words, prepare=lambda: None, into=os.devnull):
    """The fastest of several runs, with the output written to the file `into`."""
    costs = []
    while len(costs) < MOST_RUNS and sum(cost.seconds for cost in costs) < SECONDS_FOR_REPEATS:
        prepare()
        with open(into, "w") as out:
            costs.append(run_once(words, out))
    return min(costs)


def remove_store(path):
    for suffix in ("", "-wal", "-shm"):
        Path(f"{path}{suffix}").unlink(missing_ok=True)


@dataclass(frozen=True)
class Bench:
    """Is given to each row."""

    scale: int
    version: int

    @property
    def routers(self):
        return 2000 * self.scale

    def generator(self, **sizes):
        """The command that writes a capture, but for its last word."""
        words = [word for name, size in sizes.items() for word in (f"--{name}", str(size))]
        return [HELPERS / "generate", *words, *["--v3"] * (self.version == 3)]

    def capture(self, **sizes):
        """Is kept until the generator changes."""
        command = self.generator(routers=self.routers, **sizes)
        path = DATA / ("-".join(word.lstrip("-") for word in command[1:]) + ".pcap")
        if not path.exists() or path.stat().st_mtime < command[0].stat().st_mtime:
            DATA.mkdir(exist_ok=True)
            output_of(*command, path.with_suffix(".part"))
            path.with_suffix(".part").rename(path)
        return path
