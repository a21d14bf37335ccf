"""usage: capture_seeds.py capture|frame CORPUS. Makes seeds from the cases of the tests."""
import gzip
import struct
import sys
from pathlib import Path

import test_peering
from kit import SAMPLES, frames, wire
from kit.captures import LSA, TRUNK, V2, V3, WRAPPINGS, zstd
from kit.scene import capture

SCENES = [said for _, *groups in test_peering.CASES for group in groups for said in group]


def captures():
    files = [path.read_bytes()[:6000] for path in sorted(SAMPLES.glob("*.pcap*"))]
    files += [TRUNK, gzip.compress(files[0]), zstd(files[0])]
    return files + [capture(said) for said in SCENES[::4]]


def record(link_type, frame, seconds=0):
    return struct.pack("!HHB", link_type, len(frame), seconds) + frame


def frame_series():
    for link_type, wrap, _ in WRAPPINGS.values():
        yield record(link_type, wrap(V2)) + record(link_type, wrap(V3))
    for version in 2, 3:
        pieces = frames.fragments(version * 2, wire.update(version, LSA), 16)
        yield b"".join(record(frames.RAW_IP, piece) for piece in pieces)
    for said in map(sorted, SCENES):
        gaps = [int(b[0]) - int(a[0]) for a, b in zip(said[:1] + said, said)]
        yield b"".join(record(frames.RAW_IP, ip, min(gap, 255)) for gap, (_, ip) in zip(gaps, said))


for number, seed in enumerate(captures() if sys.argv[1] == "capture" else frame_series()):
    Path(sys.argv[2], f"seed-{number}").write_bytes(seed)
