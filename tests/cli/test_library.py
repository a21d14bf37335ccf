"""The examples of docs/library.md, built as a user would build them."""
import os
import re
import shlex
import subprocess

import pytest

from kit import BUILD, ROOT
from kit.wire import decode, encode, lsa, update, write_capture

INCLUDE = ROOT / "libospfwire" / "include"
READING, WRITING = re.findall(r"```c\n(.*?)```", (ROOT / "docs" / "library.md").read_text(), re.S)
STRICT = ["-Wall", "-Werror", f"-I{INCLUDE}"]


def build(folder, source):
    """With the compiler and flags of the library, which may have sanitizers in it."""
    (folder / "example.c").write_text(source)
    compiler = shlex.split(os.environ.get("CC", "cc") + " " + os.environ.get("CFLAGS", ""))
    libraries = [BUILD / "lib" / "libospfwire.a", "-lcrypto", "-lpcap"]
    subprocess.run([*compiler, *STRICT, "example.c", *libraries], cwd=folder, check=True)
    return folder / "a.out"


def test_the_example_of_thirty_lines_prints_a_router_s_links(tmp_path):
    assert len(READING.splitlines()) <= 30
    payload = update(2, lsa(1, 0x01010101, "00000001 02020202 0a000001 0100000a"))
    encode(tmp_path / "ethernet.pcap", decode(write_capture(tmp_path / "raw.pcap", payload)))
    said = subprocess.check_output([build(tmp_path, READING), tmp_path / "ethernet.pcap"])
    assert said == b"1.1.1.1 -> 2.2.2.2 cost 10\n"


def test_the_writing_example_makes_a_signed_update(tmp_path):
    source = """
        #include <ospfwire/ospfwire.h>
        #include <stdio.h>
        int main(void) {
            uint32_t router = 1;
            ow_bytes secret = {(const uint8_t *)"key", 3};
            ow_address source = ow_ipv4(1), destination = ow_ipv4(2);
    """
    source += WRITING.replace("return ", "fwrite(buffer, 1, out.size, stdout); return !") + "}"
    payload = subprocess.check_output([build(tmp_path, source)])
    [shown] = decode(write_capture(tmp_path / "out.pcap", payload), "--key", "1:key")
    assert shown["auth"]["verified"] and shown["lsas"][0]["body"]["prefix"] == "10.0.0.0/8"


@pytest.mark.parametrize("compiler, language", [("cc", "c"), ("c++", "c++")])
def test_each_header_compiles_alone(compiler, language):
    headers = sorted(INCLUDE.glob("ospfwire/*.h"))
    flags = [*STRICT, "-Wextra", "-Wpedantic", f"-std={language}11", "-fsyntax-only"]
    subprocess.run([compiler, *flags, "-x", language, *headers], check=True)
