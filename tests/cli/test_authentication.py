"""Digests made here from the RFCs' text must verify, and --encode must make the same ones."""
import hashlib
import struct

import pytest

from kit import run
from kit.wire import SOURCE, decode, encode, hello, read_payloads, signed, write_capture

HASHES = ["sha1", "sha256", "sha384", "sha512"]
SEQUENCE = 0xFEDCBA9876543210


def size_of(algorithm):
    return hashlib.new(algorithm).digest_size


def v2_hello(size, options=0x02):
    return hello(2, options, auth_type=2, auth=struct.pack("!HBBI", 0, 7, size, 9), checksum=False)


def md5_signed(message, key):
    return message + hashlib.md5(message + key[:16].ljust(16, b"\0")).digest()


def keyed_md5(_, key):
    return md5_signed(v2_hello(16), key)


def keyed_md5_with_lls(_, key):
    block = struct.pack("!HHHHIHHI", 0, 9, 1, 4, 1, 2, 20, 9)
    return md5_signed(v2_hello(16, 0x12), key) + md5_signed(block, key)


def hmac_sha(algorithm, key, **habits):
    return signed(v2_hello(size_of(algorithm)), algorithm, key, **habits)


def extended(algorithm, key):
    header = struct.pack("!II", 8 + size_of(algorithm), 7)
    message = hello(2, auth_type=3, auth=header, checksum=False) + struct.pack("!Q", SEQUENCE)
    return signed(message, algorithm, key + b"\0\3", SOURCE[2])


def trailer(algorithm, key, protocol=b"\0\1", options=0x413, block=b""):
    start = struct.pack("!HHHHQ", 1, 16 + size_of(algorithm), 0, 7, SEQUENCE)
    message = hello(3, options, checksum=False) + block + start
    return signed(message, algorithm, key + protocol, SOURCE[3])


def trailer_after_lls(algorithm, key):
    return trailer(algorithm, key, options=0x613, block=struct.pack("!HHHHI", 0, 3, 1, 4, 1))


FORMS = [(keyed_md5, None), (keyed_md5_with_lls, None), (trailer_after_lls, "sha256")]
FORMS += [(form, algorithm) for form in (hmac_sha, extended, trailer) for algorithm in HASHES]


@pytest.mark.parametrize("secret", ["a:b c", "long-key" * 7, "longer-than-a-block" * 7], ids=len)
def test_digests_verify_with_their_key_alone_and_are_made_alike(tmp_path, secret):
    payloads = [form(algorithm, secret.encode()) for form, algorithm in FORMS]
    path = write_capture(tmp_path / "in.pcap", *payloads)
    for words, verdict in ([], None), (["--key", "8:x"], None), (["--key", "7:wrong"], False):
        assert {shown["auth"]["verified"] for shown in decode(path, *words)} == {verdict}
    packets = decode(path, "--key", "7:wrong", "--key", f"7:{secret}")
    assert [shown["auth"]["verified"] for shown in packets] == [True] * len(FORMS)
    assert packets[1]["lls"]["verified"] is True

    for shown in packets:
        del shown["auth"]["digest"]
    packets[1]["lls"]["tlvs"][1].update(digest="00" * 16, sequence=0)
    encode(tmp_path / "out.pcap", packets, "--key", f"7:{secret}")
    assert read_payloads(tmp_path / "out.pcap") == payloads


def test_a_long_key_verifies_as_plain_hmac_would_use_it_too(tmp_path):
    path = write_capture(tmp_path / "in.pcap", hmac_sha("sha1", b"k" * 30, hash_long_key=False))
    assert decode(path, "--key", "7:" + "k" * 30)[0]["auth"]["verified"] is True


def test_a_protocol_id_in_the_wrong_byte_order_is_named(tmp_path):
    path = write_capture(tmp_path / "in.pcap", trailer("sha256", b"key", protocol=b"\1\0"))
    assert decode(path, "--key", "7:key")[0]["auth"]["swapped_protocol_id"] is True
    assert "byte order" in run("ospf-pcap", "--packets", "--key", "7:key", path).stderr


def test_the_md5_trailer_of_frr_8_4_verifies_and_is_made_alike(tmp_path):
    """As FRR sent it from fe80::1:1."""
    payload = bytes.fromhex(
        "030100240aff0001000000000000000000000002010004130001000500000000"
        "0000000000010020000000010000000300000001c8c930adf78383f7d2e1047417a9289b"
    )
    [packet] = decode(write_capture(tmp_path / "in.pcap", payload))
    packet["source"] = "fe80::1:1"
    encode(tmp_path / "out.pcap", [packet])
    [packet] = decode(tmp_path / "out.pcap", "--key", "1:sesame")
    assert packet["auth"].pop("digest") and packet["auth"]["verified"] is True
    encode(tmp_path / "out.pcap", [packet], "--key", "1:sesame")
    assert read_payloads(tmp_path / "out.pcap") == [payload]


def test_a_password_is_checked_against_every_key(tmp_path):
    path = write_capture(tmp_path / "in.pcap", hello(2, auth_type=1, auth=b"sesame\0\0"))
    assert decode(path, "--key", "1:x", "--key", "2:sesame")[0]["auth"]["verified"] is True
    assert decode(path, "--key", "1:sesam")[0]["auth"]["verified"] is False


@pytest.mark.parametrize(
    "line, verdict",
    [("7:k#y", True), ("7/hex:6B2379", True), ("7/hmac-sha-1:k#y", True), ("7/md5:k#y", False)],
)
def test_keys_come_from_a_file(tmp_path, line, verdict):
    path = write_capture(tmp_path / "in.pcap", hmac_sha("sha1", b"k#y"))
    (tmp_path / "keys").write_text(f"# routers\r\n\r\n1:other\r\n {line} \r\n")
    assert decode(path, "--key-file", tmp_path / "keys")[0]["auth"]["verified"] is verdict


@pytest.mark.parametrize("key", ["sesame", "sesame:x", "1/sesame:x", "1/hex:sesame", "1:"])
def test_a_bad_key_is_refused_without_being_quoted(tmp_path, key):
    path = write_capture(tmp_path / "in.pcap", hello(2))
    (tmp_path / "keys").write_text(f"1:fine\n{key}\n")
    for words, place in (["--key", key], "--key"), (["--key-file", tmp_path / "keys"], "line 2"):
        said = run("ospf-pcap", "--packets", path, *words, status=2).stderr
        assert place in said and "sesame" not in said.replace(str(tmp_path), "")
