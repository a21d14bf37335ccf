"""The files that hold frames: pcap, pcapng, compression, and damage to them."""
import gzip
import resource

import pytest
from kit import SAMPLES, run, run_json, run_json_lines
from kit.captures import CAPPED, FRAME, GOOD, NG, V3, packets, zstd
from kit.frames import RAW_IP, START, Pcapng, pcap
from kit.scene import summarise


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("nanoseconds", [False, True])
def test_pcap_is_read_in_either_byte_order_and_resolution(order, nanoseconds):
    (packet,) = packets(pcap([(0.25, FRAME)], order=order, nanoseconds=nanoseconds))
    assert packet["time"].startswith("2023-11-14T22:13:20.25")


def test_pcap_times_last_beyond_2038():
    assert packets(pcap([(2**31 - START, FRAME)]))[0]["time"].startswith("2038-01-19T03:14:08")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    "clock, ticks",
    [
        ({}, START * 10**6 + 250_000),
        ({"resolution": 9}, START * 10**9 + 250_000_000),
        ({"resolution": 2}, START * 100 + 25),
        ({"resolution": 0x80 | 20}, START * 2**20 + 2**18),
        ({"resolution": 18, "offset": START}, 25 * 10**16),
    ],
)
def test_pcapng_is_read_in_either_byte_order_and_any_resolution(order, clock, ticks):
    ng = Pcapng(order)
    (packet,) = packets(ng.section() + ng.interface(**clock) + ng.packet(FRAME, ticks=ticks))
    assert packet["time"].startswith("2023-11-14T22:13:20.25")


def test_sections_and_every_kind_of_block_are_numbered_as_wireshark_does():
    little, big = Pcapng("<"), Pcapng(">")
    blocks = [
        little.section(),
        little.interface(),
        little.packet(FRAME),
        little.block(4, bytes(4)),
        little.block(0xBAD, bytes(8)),
        little.block(3, little.pack("I", len(FRAME)) + FRAME),
        big.section(),
        big.interface(RAW_IP),
        big.block(2, big.pack("HHQII", 0, 5, 0, len(V3), len(V3)) + V3),
    ]
    assert [each["frame"] for each in packets(b"".join(blocks))] == [1, 3, 4]


@pytest.mark.parametrize("sample", ["areas.pcapng", "mtu-mismatch.pcap"])
@pytest.mark.parametrize("compress", [gzip.compress, zstd])
def test_compression_changes_nothing_even_in_several_members(sample, compress):
    data = (SAMPLES / sample).read_bytes()
    assert summarise(compress(data[:1001]) + compress(data[1001:])) == summarise(data)


@pytest.mark.parametrize("compress", [gzip.compress, zstd])
def test_a_file_that_expands_without_end_is_stopped_at_the_limit(compress):
    data = compress(pcap([FRAME])) + compress(pcap([bytes(200_000)] * 10)[24:]) * 5000
    done = run("ospf-pcap", "-", stdin=data, **CAPPED)
    assert "more than 250 times its size" in done.stderr
    assert "1 OSPF packet" in done.stdout


@pytest.mark.parametrize("sample", ["areas.pcapng", "mtu-mismatch.pcap"])
@pytest.mark.parametrize("prepare", [bytes, gzip.compress])
def test_a_cut_off_file_is_reported_and_used(sample, prepare):
    data = (SAMPLES / sample).read_bytes()
    done = run("ospf-pcap", "-", stdin=prepare(data)[:-30])
    assert "cut off" in done.stderr
    cut = summarise(prepare(data)[:-30])
    assert cut["damaged_files"] == 1 and 0 < summarise(data)["frames"] - cut["frames"] < 5


@pytest.mark.parametrize(
    "data, words, count",
    [
        (
            GOOD + NG.packet(FRAME, interface=9) + NG.packet(FRAME),
            "frame 2 has a damaged header",
            2,
        ),
        (GOOD + NG.pack("III", 6, 13, 0), "impossible length", 1),
        (GOOD + NG.pack("III", 6, 1 << 30, 0), "limit of 16 MiB", 1),
        (GOOD + NG.packet(FRAME)[:-4] + bytes(4), "does not end where", 1),
        (GOOD + NG.interface(resolution=99), "time resolution", 1),
        (GOOD + NG.interface() * 4096, "limit of 4096 interfaces", 1),
        (pcap([FRAME]) + b"\xff" * 40, "frame 2 has a damaged header", 1),
        (pcap([FRAME]) + bytes(4096), "after frame 1, it is filled with zeros", 1),
        (pcap([FRAME]) * 2, "after frame 1, another file begins", 1),
    ],
    ids=range(9),
)
def test_damage_to_a_file_is_named_and_the_rest_used(data, words, count):
    done = run("ospf-pcap", "-", stdin=data)
    assert words in done.stderr and f"\n{count} OSPF packet" in done.stdout


@pytest.mark.parametrize(
    "data, words",
    [
        (b"", "is empty"),
        (b"hello, world\n", "not a pcap or pcapng capture"),
        (b"\xfd7zXZ\0", "xz -dc"),
        (b"BZh11AY&SY", "bzip2 -dc"),
        (pcap([])[:10], "cut off"),
        (b"\x1f\x8b" + bytes(20), "gzip data is damaged"),
    ],
)
def test_what_is_not_a_capture_is_refused(data, words):
    assert words in run("ospf-pcap", "-", stdin=data, status=2).stderr


def test_a_missing_file_and_a_directory_are_refused(tmp_path):
    assert "No such file" in run("ospf-pcap", tmp_path / "gone", status=2).stderr
    assert "is a directory" in run("ospf-pcap", tmp_path, status=2).stderr


def test_more_files_are_read_than_may_usually_be_open(tmp_path):
    def lower_limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (32, 200))

    for n in range(100):
        (tmp_path / str(n)).write_bytes(pcap([(n, FRAME)]))
    assert run_json("ospf-pcap", *tmp_path.iterdir(), preexec_fn=lower_limit)["packets"] == 100


def test_several_files_merge_by_time(tmp_path):
    for name, times in {"a": (0, 3), "b": (1, 2, 5), "c": (4,)}.items():
        (tmp_path / name).write_bytes(pcap([(at, FRAME) for at in times]))
    merged = run_json_lines("ospf-pcap", "--packets", *[tmp_path / name for name in "cab"])
    assert [each["time"][17:19] for each in merged] == [str(20 + n) for n in range(6)]
