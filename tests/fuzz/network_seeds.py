"""Each instance's history, as network.c reads it. usage: network_seeds.py CORPUS CAPTURE..."""
import sys
import tempfile
from pathlib import Path

from kit.store import ingest, query

DIALECTS = {"v2": 0, "v3": 1, "v3-ipv4": 2}
HISTORY = """
    SELECT area, hex, unixepoch(time) - lag(unixepoch(time)) OVER (ORDER BY time, serial) > 5
    FROM history WHERE instance = '{}' AND event <> 'refreshed' ORDER BY time, serial
"""


def seed_of(store, instance):
    for area, text, paused in query(store, HISTORY.format(instance)):
        number = int((area or "0").split(".")[-1]) & 7
        yield bytes([DIALECTS[instance] | number << 2 | (2 << 5 if paused else 0)])
        yield bytes.fromhex(text)


def main(corpus, *captures):
    for number, capture in enumerate(captures):
        with tempfile.TemporaryDirectory() as folder:
            ingest(Path(folder, "net.db"), capture)
            for instance in DIALECTS:
                if seed := b"".join(seed_of(Path(folder, "net.db"), instance)):
                    Path(corpus, f"seed-{number}-{instance}").write_bytes(seed)


if __name__ == "__main__":
    main(*sys.argv[1:])
