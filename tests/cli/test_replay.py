"""What ospf-replay does before it opens a socket, and what ospf-speaker is spared."""
import subprocess

import pytest
from kit import BIN, BUILD, SAMPLES, run

AREAS = SAMPLES / "areas.pcapng"
NOWHERE = ["-i", "no-such-link"]


def functions_of(path):
    listed = subprocess.run(["nm", "--defined-only", path], capture_output=True, check=True)
    rows = (line.split() for line in listed.stdout.decode().splitlines())
    return {row[2] for row in rows if len(row) == 3 and row[1] == "T"}


def test_the_speaker_links_nothing_of_the_sending_half():
    sending_half = functions_of(BUILD / "lib/libreplay.a")
    assert {"updates_send", "updates_serve", "catalog_work"} <= sending_half
    assert "replay_new" in functions_of(BIN / "ospf-replay") & sending_half
    speaker = functions_of(BIN / "ospf-speaker")
    assert "machine_receive" in speaker
    assert speaker & (sending_half | {"machine_plug"}) == set()


@pytest.mark.parametrize(
    "words, said",
    [
        # RFC 2328 Figure 6: RT1 is only in area 1, RT3 also in the backbone.
        (["--as", "10.255.0.1"], "standing in for 10.255.0.1 in area 0.0.0.1"),
        (["--as", "10.255.0.3"], "standing in for 10.255.0.3 in area 0.0.0.0"),
        (["--as", "10.255.0.3", "--area", "1"], "standing in for 10.255.0.3 in area 0.0.0.1"),
        ([], "in area 0.0.0.0"),
        (["--history", "--from", "+0"], "changes over"),
    ],
)
def test_without_the_flag_it_only_says_what_it_would_play(words, said):
    done = run("ospf-replay", *NOWHERE, *words, AREAS, status=2)
    assert said in done.stderr
    assert "nothing was sent" in done.stderr and "--inject" in done.stderr


@pytest.mark.parametrize(
    "words, said",
    [
        ([AREAS], "no interface was given"),
        (NOWHERE, "no source was given"),
        ([*NOWHERE, "--inject", AREAS], "no-such-link"),
        ([*NOWHERE, "--as", "192.0.2.1", AREAS], "Choose one of: 10.255.0.1,"),
        ([*NOWHERE, "--as", "10.255.0.1", "--area", "0", AREAS], "no router-LSA in that area"),
        ([*NOWHERE, "--speed", "2", AREAS], "need --history"),
        ([*NOWHERE, "--history", "--speed", "0", AREAS], "'0' is not a factor"),
        ([*NOWHERE, "--history", "--speed", "nan", AREAS], "'nan' is not a factor"),
        ([*NOWHERE, "--cost", "0", AREAS], "--cost"),
        ([*NOWHERE, "--network", "ring", AREAS], "point-to-multipoint"),
        ([*NOWHERE, "--router-id", "192.0.2.1", AREAS], "--router-id"),
    ],
)
def test_a_mistake_is_explained(words, said):
    assert said in run("ospf-replay", *words, status=2).stderr
