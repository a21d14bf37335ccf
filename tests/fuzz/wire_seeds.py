"""Seeds for two fuzz targets. usage: wire_seeds.py packet|encode CORPUS"""
import json
import sys
import tempfile
from pathlib import Path

from kit import SAMPLES
from kit.specimens import SPECIMENS
from kit.wire import decode, encode, hello, lls, read_payloads, tlv, write_capture


def made_payloads():
    block = lls(tlv(1, "00000001") + tlv(2, "00" * 20))
    yield from (specimen.packet() for specimen in SPECIMENS.values())
    yield hello(2, auth_type=1, auth=b"sesame\0\0")
    yield hello(2, 0x12, auth_type=2, auth=bytes.fromhex("00000110 00000001")) + bytes(16) + block
    yield hello(2, auth_type=3, auth=bytes.fromhex("0000001c 00000001")) + bytes(28)
    yield hello(3, 0x613) + block + bytes.fromhex("00010030") + bytes(44)


def main(target, corpus):
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder, "seeds.pcap")
        real = {
            (each["version"], each["type"], each["length"]): {**each, "link": ""}
            for sample in ("areas.pcapng", "changes.pcapng")
            for each in decode(SAMPLES / sample)
        }
        encode(scratch, real.values())
        seeds = [*read_payloads(scratch), *made_payloads()]
        if target == "encode":
            seeds = [json.dumps(each).encode() for each in decode(write_capture(scratch, *seeds))]
    for number, seed in enumerate(seeds):
        Path(corpus, f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main(*sys.argv[1:])
