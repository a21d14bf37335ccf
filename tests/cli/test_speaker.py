"""ospf-speaker's flags, configuration file and refusals: all that comes before a socket is open."""
import os
import subprocess

import pytest

from kit import BIN, ROOT, run

CONFIG = """\
; A site with two areas
[speaker]
db = net.db
retention = 30d
area-type = stub

[interface eth0]

[interface gre1]
area-type = nssa
neighbor = 192.0.2.1
neighbor = fe80::1
key = 1:sesame
"""
EFFECT = """\
[speaker]
db = net.db
retention = 30d

[interface eth0]
area-type = stub

[interface gre1]
key = (hidden)
area-type = nssa
neighbor = 192.0.2.1
neighbor = fe80::1
"""


def check(tmp_path, text, *flags, status=0):
    (tmp_path / "a.conf").write_bytes(text if isinstance(text, bytes) else text.encode())
    words = "--config", "a.conf", "--check-config", *flags
    return run("ospf-speaker", *words, status=status, cwd=tmp_path)


@pytest.mark.parametrize(
    "saved",
    [
        CONFIG,
        CONFIG.rstrip(),
        CONFIG.replace("[speaker]\n", ""),
        CONFIG.replace("\n", "\r\n").encode("utf-8-sig"),
        CONFIG.replace("\n", "\r\n").encode("utf-16"),
        CONFIG.replace("\n", "\n\t  "),
        CONFIG.replace(" = ", "\u00a0=\u00a0"),
        CONFIG.replace(" = ", ": "),
        CONFIG.replace("area-type", "Area_Type").replace("[interface ", "[ Interface  "),
        CONFIG.replace("net.db", '"net.db"  # here').replace("30d", "30d ; a month"),
        "#" * 5000 + "\n" + CONFIG,
    ],
    ids=range(11),
)
def test_a_file_means_the_same_however_it_is_typed_or_saved(tmp_path, saved):
    assert check(tmp_path, saved).stdout == EFFECT


def test_flags_win_over_the_file_and_choose_among_its_interfaces(tmp_path):
    flags = "-i", "gre1", "--db", "other.db", "--neighbor", "192.0.2.9"
    assert check(tmp_path, CONFIG, *flags).stdout == (
        "[speaker]\ndb = other.db\nretention = 30d\n\n"
        "[interface gre1]\nkey = (hidden)\narea-type = nssa\nneighbor = 192.0.2.9\n"
    )


@pytest.mark.parametrize(
    "lines, complaint",
    [
        ("aera = 1", 'line 3: there is no setting "aera"'),
        ("just words", "line 3: this is neither NAME = VALUE"),
        ("[interface eth1\narea = 1", "line 3: this is neither NAME = VALUE"),
        ("[eth1]", "line 3: there is no section [eth1]"),
        ("[interface lo]", "line 3: [interface lo] comes a second time"),
        ("\n\nmetrics = 9189", "line 5: metrics cannot be set for one interface"),
        ("area = 1\narea = 2", "line 4: area is set a second time"),
        ("area = 1.2.3", 'line 3: area: "1.2.3" is not an area ID'),
        ("area =", 'line 3: area: "" is not an area ID'),
        ("hello-interval = 10\ndead-interval = 10", "line 4: dead-interval: 10 is not longer"),
        ("allow-unauthenticated = maybe", 'line 3: allow-unauthenticated: "maybe" is neither'),
        ("key-file = nowhere", "line 3: key-file: "),
        ("key = sesame", "line 3: key: a key has no ID"),
        ("key 1:sesame", "line 3: this is neither NAME = VALUE"),
        ("key sesame=", "line 3: this is neither NAME = VALUE"),
        ("key = 1:sesame ;x", "line 3: a comment here could be part of the secret"),
        ("key = 1:" + "sesame" * 40, "line 3: the line is longer than"),
        ("[speaker]\nlisten-only = yes\nkey = 1:sesame", "line 5: key is for peering"),
        ("area = \x1b[2J", r'line 3: area: "\x1b[2J"'),
        ("\n" * 20000, "line 10001: the file is longer than"),
    ],
    ids=lambda text: text[:30].strip(),
)
def test_a_fault_in_the_file_is_named_with_its_line(tmp_path, lines, complaint):
    done = check(tmp_path, f"db = net.db\n[interface lo]\n{lines}\n", status=2)
    assert f"error: a.conf, {complaint}" in done.stderr
    assert "sesame" not in done.stderr


@pytest.mark.parametrize(
    "flag, value",
    [
        ("--router-id", "0.0.0.0"),
        ("--instance", "v4"),
        ("--area-type", "stubby"),
        ("--network", "ptp"),
        ("--hello-interval", "65536"),
        ("--dead-interval", "0"),
        ("--neighbor", "2001:db8::1"),
        ("--interface", "eth0,eth1"),
        ("--retention", "30"),
        ("--retention", "99999999999999999999d"),
        ("--queue-size", "2G"),
        ("--max-lsas", "-1"),
        *(("--metrics", text) for text in ("0", ":9189", "::1:9189", "[]:9189", "host:9189")),
    ],
)
def test_a_bad_value_is_quoted_with_its_flag(flag, value):
    done = run("ospf-speaker", "--check-config", "-i", "lo", "--db", "x", flag, value, status=2)
    assert f'error: {flag}: "{value}" is not' in done.stderr


@pytest.mark.parametrize("endpoint", ["9189", "0.0.0.0:9189", "[::1]:9189"])
def test_metrics_take_a_port_with_or_without_an_address(endpoint):
    done = run("ospf-speaker", "--check-config", "-i", "lo", "--db", "x", "--metrics", endpoint)
    assert f"metrics = {endpoint}\n" in done.stdout


@pytest.mark.parametrize(
    "words, complaint",
    [
        ("", "no interface is named"),
        ("-i lo", "no store is named"),
        ("eth0 net.db", "takes no operand"),
        ("-i lo --db x --once --listen-only --check-config", "exclude each other"),
        (
            "-i no-such-link --db x",
            'there is no interface "no-such-link".\n       This host has: lo',
        ),
        ("--config nowhere.conf", "nowhere.conf"),
    ],
)
def test_bad_usage_says_what_to_do(tmp_path, words, complaint):
    assert complaint in run("ospf-speaker", *words.split(), status=2, cwd=tmp_path).stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("mode", [[], ["--listen-only"]])
def test_without_privilege_it_says_how_to_get_it(tmp_path, mode):
    without = ["setpriv", "--no-new-privs", "--inh-caps=-net_raw"]
    without += ["--bounding-set=-net_raw"] * (os.geteuid() == 0)
    command = [*without, BIN / "ospf-speaker", "-i", "lo", "--db", tmp_path / "net.db", *mode]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert "takes CAP_NET_RAW" in done.stderr and "setcap cap_net_raw=ep" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_example_file_is_valid_also_with_its_comments_taken_up(tmp_path):
    example = (ROOT / "packaging/speaker.conf").read_text()
    assert "[interface eth0]" in check(tmp_path, example).stdout
    (tmp_path / "keys").write_text("1:sesame\n")
    lines = example.replace("/etc/ospfkit/", "").splitlines()
    opened = [line.removeprefix("# ") for line in lines if " = " in line or "[" in line]
    assert "dead-interval = 120" in check(tmp_path, "\n".join(opened)).stdout
