"""Writes pieces of every layout into a corpus, each with the start of its text."""
import sys
from pathlib import Path

from kit import SAMPLES, vendors

PIECE = 2000

texts = [layout() for layout in vendors.LAYOUTS.values()]
texts += [path.read_text() for path in sorted(SAMPLES.glob("*.txt"))]
for number, text in enumerate(texts):
    for start in range(0, len(text), 2 * PIECE):
        piece = text[:200] + "\n" + text[start : start + PIECE]
        Path(sys.argv[1], f"{number}-{start}").write_bytes(piece.encode())
Path(sys.argv[1], "wide").write_bytes(("--More--\b\x1b[1m\n" + texts[0][:PIECE]).encode("utf-16"))
