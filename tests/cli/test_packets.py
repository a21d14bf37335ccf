"""ospf-pcap --packets."""
import pytest

from kit import SAMPLES, run
from kit.specimens import SPECIMENS
from kit.wire import decode, hello, lls, lsa, packet, tlv, update, write_capture

SUMMARY = lsa(3, 0x0A000000, "ff000000 0000000a")


def part_like(actual, wanted):
    """`actual`, less the members that `wanted` does not mention."""
    if isinstance(wanted, dict):
        return {name: part_like(actual.get(name), value) for name, value in wanted.items()}
    if isinstance(wanted, list) and len(wanted) == len(actual):
        return list(map(part_like, actual, wanted))
    return actual


@pytest.fixture
def capture(tmp_path):
    return lambda *payloads: write_capture(tmp_path / "in.pcap", *payloads)


def text(path, *words):
    return run("ospf-pcap", "--packets", path, *words).stdout


@pytest.mark.parametrize("name", SPECIMENS)
def test_each_field_of_an_lsa_is_named(capture, name):
    specimen = SPECIMENS[name]
    [shown] = decode(capture(specimen.packet()))
    [found] = shown["lsas"]
    assert (shown["checksum"], found["checksum"]) == ("good", "good")
    assert part_like(found["body"], specimen.fields) == specimen.fields
    assert "'error'" not in str(shown) and "'extra'" not in str(shown)


def test_the_header_s_bits_are_told_apart(capture):
    old = update(2, lsa(0x8103, 0, "00000000 0000000a", age=0x8005))
    new = update(3, lsa(0xC0FF, 0, ""), lsa(0x40FF, 0, ""))
    first, second, third = (each for shown in decode(capture(old, new)) for each in shown["lsas"])
    assert (first["age"], first["do_not_age"], first["options"]) == (5, True, ["T", "DN"])
    assert (second["type"], second["u_bit"], second["scope"]) == (0xC0FF, True, "as")
    assert (third["u_bit"], third["scope"]) == (False, "link")


@pytest.mark.parametrize("version, l_bit", [(2, 0x10), (3, 0x200)])
def test_an_lls_block_is_read_only_with_the_l_bit(capture, version, l_bit):
    block = lls(tlv(1, "00000003"))
    with_bit = hello(version, l_bit)
    good, unannounced, cut = decode(
        capture(with_bit + block, hello(version) + block, with_bit + block[:-4])
    )
    assert (good["lls"]["checksum"], good["lls"]["tlvs"][0]["options"]) == ("good", ["LR", "RS"])
    assert "lls" not in unannounced and unannounced["trailing"] == block.hex()
    assert (cut["lls"]["error"]["code"], cut["neighbors"]) == ("bad-lls-length", ["2.2.2.2"])


@pytest.mark.parametrize(
    "payload, error",
    [
        (b"", ("truncated", 0, 0)),
        (b"\x09" + hello(2)[1:], ("bad-version", 0, 9)),
        (packet(2, 6, b""), ("bad-packet-type", 1, 6)),
        (packet(3, 5, bytes(21)), ("bad-packet-length", 2, 37)),
        (hello(2)[:-1], ("truncated", 2, 48)),
        (packet(2, 4, b"\0\0\0\2" + SUMMARY), ("bad-lsa-count", 24, 2)),
        (update(2, SUMMARY, SUMMARY[:-1]), ("bad-lsa-length", 74, 28)),
    ],
)
def test_an_error_has_a_code_an_offset_and_a_value(capture, payload, error):
    path = capture(payload)
    [shown] = decode(path)
    assert tuple(shown["error"][name] for name in ("code", "offset", "value")) == error
    assert shown["hex"] == payload.hex()
    assert shown["error"]["message"] in text(path)


def test_a_bad_lsa_does_not_hide_the_good_ones(capture):
    [shown] = decode(capture(update(2, SUMMARY[:-1] + b"\x0b", lsa(1, 0, "00000009"), SUMMARY)))
    faults = [each.get("error", {}).get("code") for each in shown["lsas"]]
    assert faults == ["bad-lsa-checksum", "bad-item-count", None]
    assert [each["checksum"] for each in shown["lsas"]] == ["bad", "good", "good"]


def test_a_bad_tlv_spoils_neither_its_neighbors_nor_its_lsa(capture):
    [shown] = decode(capture(update(2, lsa(9, 3 << 24, tlv(1, "0078") + tlv(2, "01")))))
    [found] = shown["lsas"]
    short, sound = found["body"]["tlvs"]
    assert "error" not in found and (short["error"]["code"], short["hex"]) == ("truncated", "0078")
    assert sound["reason"] == "software-restart"


def test_text_names_every_field_and_is_safe_for_a_terminal(capture):
    hostile = update(2, lsa(10, 4 << 24, tlv(7, b"\x1b[2J\n".hex())))
    shown = text(capture(hello(2), hostile), "-v")
    assert "mask 255.255.255.0, hello interval 10, options E, priority 1" in shown
    assert "type 7 (host-name)" in shown and "\x1b" not in shown


def test_passwords_are_masked_in_text_even_in_damaged_packets(capture):
    sound = hello(2, auth_type=1, auth=b"sesame\0\0")
    path = capture(sound, sound[:-1], sound[:22], b"\x09" + sound[1:])
    for words in [], ["-v"], ["--json", "--mask-passwords"]:
        shown = text(path, *words).replace(" ", "")
        assert "sesa" not in shown and b"sesa".hex() not in shown
    assert 'password "sesame"' in text(path, "-v", "--show-passwords")
    assert decode(path)[0]["auth"]["password"] == "sesame"


@pytest.mark.parametrize(
    "words, keeps",
    [
        (["--type", "dd,ls-ack"], lambda p: p["type"] in ("dd", "ls-ack")),
        (["--router", "10.255.0.4"], lambda p: p["router"] == "10.255.0.4"),
        (["--area", "1"], lambda p: p["area"] == "0.0.0.1"),
    ],
)
def test_filters_keep_what_they_name(words, keeps):
    everything = decode(SAMPLES / "areas.pcapng")
    wanted = list(filter(keeps, everything))
    assert 0 < len(wanted) < len(everything)
    assert decode(SAMPLES / "areas.pcapng", *words) == wanted
    assert len(text(SAMPLES / "areas.pcapng", *words).splitlines()) == len(wanted)


def test_a_span_of_time_includes_both_its_ends(capture):
    shown = decode(capture(*[hello(2)] * 5), "--from", "+1", "--to", "2023-11-14T22:13:23Z")
    assert [each["frame"] for each in shown] == [2, 3, 4]


def test_a_filter_that_is_wrong_or_matches_nothing_says_so(capture):
    path = capture(hello(2))
    assert "ls-update" in run("ospf-pcap", "--packets", "--type", "lsu", path, status=2).stderr
    assert "none of 1 OSPF packet" in run("ospf-pcap", "--packets", "--type", "dd", path).stderr
