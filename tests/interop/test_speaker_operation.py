"""Running the speaker: its diagnoses, modes, metrics, reloading and privileges."""
import os
import pwd
import re
import shutil
import sys
from pathlib import Path

import pytest

from kit import BIN, ROOT, run_json
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Key, shell, wait_for
from kit.speaker import METRICS_PORT, Speaker

V2 = {"instances": ("v2",)}
EXTERNALS = "172.16.1.0/24", "2001:db8:e1::/48"
NOBODY = pwd.getpwnam("nobody")
HOLD_CONNECTIONS = """
import socket, sys, time
held = [socket.create_connection(("127.0.0.1", int(sys.argv[1]))) for _ in range(100)]
print("holding", flush=True)
time.sleep(600)
"""


def wait_for_diagnosis(speaker, link, code):
    pattern = rf"warning: {link.interface}\b.*\[{code}\]\n +\w"
    wait_for(lambda: bool(re.search(pattern, speaker.process.text())), f"the diagnosis {code}")


def test_says_why_it_cannot_peer_and_peers_once_that_is_mended(lab):
    key = Key("hmac-sha-256", "sesame", 7)
    links = {
        "key-needed": lab.link("point-to-point", keys=(key,), **V2),
        "wrong-key": lab.link("point-to-point", keys=(key,), **V2),
        "mtu": lab.link("point-to-point", **V2),
        "no-address": lab.link("point-to-point", **V2),
        "mismatch": lab.link("point-to-point", **V2),
        "id-in-use": lab.link("point-to-point", **V2),
    }
    silent = lab.link(**V2)
    router = Bird(lab, 1, *links.values()).start()
    speaker = Speaker(lab, *links.values(), silent)
    speaker.ip("link set e3 mtu 1400", "address flush dev e4")
    rest = "[interface e3]\n[interface e4]\n"
    speaker.config.write_text(
        f"[interface e1]\n[interface e2]\nkey = 7:barley\n{rest}[interface e5]\narea = 9\n"
        f"[interface e6]\nrouter-id = {router.id}\n[interface e7]\n"
    )
    speaker.start()
    for code, link in [*links.items(), ("silence", silent)]:
        wait_for_diagnosis(speaker, link, code)
    assert "Full" not in router.neighbors("v2").values()

    speaker.reload("area = everywhere\n" + rest, "the settings stay as they were")
    assert f"{speaker.config}, line 1: area" in speaker.process.text()
    speaker.ip("link set e3 mtu 1500")
    speaker.bring_up(links["no-address"])
    speaker.reload(
        f"json = yes\n[interface e1]\nkey = 7:sesame\n[interface e2]\nkey = 7:sesame\n{rest}"
        "[interface e5]\n[interface e6]\n"
    )
    assert "the change to json takes a restart" in speaker.process.text()
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)

    speaker.reload(rest)
    wait_for(
        lambda: list(router.neighbors("v2").values()) == ["Full"] * 2, "it to leave four links"
    )
    speaker.stop()


def test_keys_roll_over_without_losing_the_adjacency(lab):
    old, new = Key("hmac-sha-256", "sesame", 1), Key("hmac-sha-512", "barley", 2)
    link = lab.link("point-to-point", keys=(old,))
    router = Bird(lab, 1, link, externals=EXTERNALS).start()
    speaker = Speaker(lab, link)
    speaker.config.write_text("interface = e1\nkey = 1:sesame\n")
    speaker.start()
    speaker.wait_for_full(router)

    speaker.reload("interface = e1\nkey = 1:sesame\nkey = 2:barley\n")
    capture = lab.capture(link)
    link.keys = new, old
    router.announce("172.16.2.0/24", "2001:db8:e2::/48")
    speaker.wait_to_match(router)
    link.keys = (new,)
    router.reconfigure()
    speaker.reload("interface = e1\nkey = 2:barley\n")
    router.announce("172.16.3.0/24", "2001:db8:e3::/48")
    speaker.process.wait_to_say("172.16.3.0/24")
    speaker.wait_to_match(router)
    speaker.stop()
    assert "warning" not in speaker.process.text()
    assert capture.packets("ospf.auth.crypt.key_id", only=f"ip.src == {link.address(99)}")[-1] == (
        "2",
    )


def test_stays_off_an_occupied_link_where_listening_still_works(lab):
    link = lab.link("point-to-point")
    speaker, listener = Speaker(lab, link), Speaker(lab, link, number=98)
    capture = lab.capture(link)
    listener.start("--listen-only", "--json", "--metrics", METRICS_PORT)
    first = Frr(lab, 1, link).start()
    second = Bird(lab, 2, link, externals=EXTERNALS).start()
    first.wait_for_full(second.id)

    speaker.start()
    wait_for_diagnosis(speaker, link, "link-occupied")
    listener.wait_to_match(first)
    second.announce("172.16.2.0/24")
    listener.wait_for_event("prefix-added", "172.16.2.0/24")
    listener.wait_to_match(first)
    assert listener.metrics()['packets_received_total{interface="e1",type="ls-update"}'] > 0
    shell("promtool", "check", "metrics", stdin=listener.fetch()[1])
    speaker.stop()
    assert set(capture.packets("ospf.srcrouter")) == {(first.id,), (second.id,)}

    listener.ip("link delete e1")
    assert listener.process.wait() == 2
    assert "error: cannot capture on e1" in listener.process.text()


@pytest.mark.parametrize("Router", [Frr, Bird])
def test_stays_silent_on_a_host_that_is_a_router_itself(lab, Router):
    link = lab.link()
    host, other = Router(lab, 1, link).start(), Bird(lab, 2, link).start()
    host.wait_for_full(other.id)
    capture = lab.capture(link)
    process = host.spawn(BIN / "ospf-speaker", "-i", "e1", "--db", lab.folder / "net.db")
    process.wait_to_say("[host-runs-ospf]", times=len(link.instances))
    assert {router for (router,) in capture.packets("ospf.srcrouter")} <= {host.id, other.id}

    host.kill()
    other.wait_for_full(link.address(1))
    host.start()
    for instance in link.instances:
        wait_for(lambda: other.neighbors(instance) == {("e1", host.id): "Full"}, "it to give way")


def test_a_second_speaker_on_an_interface_leaves_it_to_the_first(lab):
    link = lab.link("point-to-point")
    router = Bird(lab, 1, link).start()
    speaker = Speaker(lab, link).start("--instance", "v2")
    speaker.process.wait_to_say("is full")
    second = speaker.spawn(BIN / "ospf-speaker", "-i", "e1", "--db", speaker.folder / "second.db")
    second.wait_to_say("e1 v2: Another program on this host")
    second.wait_to_say(f"e1 v3: {router.id} at {link.address(1, 'v3')} is full")
    speaker.stop()
    assert "warning" not in speaker.process.text()


def test_once_saves_a_whole_database_and_exits(lab):
    link, silent = lab.link(), lab.link()
    router = Frr(lab, 1, link, externals=EXTERNALS).start()
    speaker = Speaker(lab, link, silent)
    assert speaker.launch("-i", "e1", "--once").wait() == 0
    for instance in link.instances:
        assert {lsa for lsa in router.database(instance) if not lsa.area} < speaker.database(
            instance
        )
    tables = run_json("ospf-spf", "--root", router.id, speaker.db)["tables"]
    assert [table["complete"] for table in tables] == [True, True]

    assert speaker.launch("-i", "e1", "-i", "e2", "--once", "--timeout", 5).wait() == 2
    assert "error: the database was not synchronised within 5 s" in speaker.process.text()


def test_a_router_that_waits_is_spoken_to(lab):
    link = lab.link("point-to-multipoint", **V2)
    router = Bird(lab, 1, link)
    speaker = Speaker(lab, link)
    router.others_on = lambda _: []
    router.start()
    timers = "--hello-interval", link.hello, "--dead-interval", link.dead
    speaker.start("--neighbor", link.address(1), "--network", link.kind, *timers)
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)


def listening_on(node):
    return [line.split()[3] for line in node.run("ss", "-Hltn").splitlines()]


def test_metrics_are_on_loopback_pass_promtool_and_cover_the_alerts(lab):
    link = lab.link("point-to-point")
    router = Bird(lab, 1, link, externals=EXTERNALS).start()
    speaker = Speaker(lab, link).start()
    assert listening_on(speaker) == []
    speaker.stop()

    speaker.start("--metrics", METRICS_PORT, prefix=("prlimit", "--nofile=64"))
    assert listening_on(speaker) == [f"127.0.0.1:{METRICS_PORT}"]
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)
    page, metrics = speaker.fetch()[1], speaker.metrics()
    shell("promtool", "check", "metrics", stdin=page)
    labels = f'interface="e1",ospf_instance="v2",area="0.0.0.0",router="{router.id}"'
    assert metrics[f'neighbor_state{{{labels},address="10.0.1.1"}}'] == 6
    assert metrics['area_synchronised{ospf_instance="v3",area="0.0.0.0"}'] == 1
    assert metrics['lsas{ospf_instance="v2",area="0.0.0.0",scope="area",type="router"}'] == 1
    assert metrics['packets_sent_total{interface="e1",type="ls-update"}'] == 0
    for name in re.findall(r"ospf_speaker_\w+", (ROOT / "packaging/alerts.yml").read_text()):
        assert f"\n{name}" in page
    assert speaker.fetch(path="/")[0] == 404
    assert speaker.fetch(method="POST")[0] >= 400

    rival = speaker.spawn(BIN / "ospf-speaker", "-i", "e1", "--db", "x", "--metrics", METRICS_PORT)
    assert rival.wait() == 2
    assert "Address already in use" in rival.text()

    crowd = speaker.spawn(sys.executable, "-c", HOLD_CONNECTIONS, METRICS_PORT)
    crowd.wait_to_say("holding")
    speaker.ip("address add 10.9.9.9/24 dev e1")
    router.announce("172.16.2.0/24")
    speaker.process.wait_to_say("172.16.2.0/24")
    assert len(os.listdir(f"/proc/{speaker.process.popen.pid}/fd")) < 56
    crowd.kill()
    assert speaker.metrics()['adjacencies_lost_total{interface="e1"}'] == 0
    speaker.stop()


def test_alert_rules_fire_when_they_should():
    shell("promtool", "test", "rules", Path(__file__).with_name("alerts_test.yml"))


def assert_unprivileged(process, user):
    for task in Path(f"/proc/{process.popen.pid}/task").iterdir():
        status = dict(line.split(":", 1) for line in (task / "status").read_text().splitlines())
        assert set(status["Uid"].split()) == {str(user)}
        assert [int(status[f"Cap{kind}"], 16) for kind in ("Prm", "Eff", "Amb")] == [0, 0, 0]
        assert int(status["NoNewPrivs"]) == 1


def test_needs_only_cap_net_raw_and_gives_up_all_that_it_has(lab):
    link = lab.link("point-to-point")
    router = Bird(lab, 1, link).start()
    speaker = Speaker(lab, link).start("--key", "1:sesame", "--allow-unauthenticated")
    assert_unprivileged(speaker.process, 0)
    assert "sesame" not in Path(f"/proc/{speaker.process.popen.pid}/cmdline").read_text()
    speaker.stop()

    speaker.db.unlink()
    speaker.db = speaker.folder / "theirs" / "net.db"
    speaker.db.parent.mkdir()
    shutil.chown(speaker.db.parent, NOBODY.pw_uid)
    assert speaker.launch("-i", "e1", "--user", "daemon").wait() == 2
    assert f"may not write in {speaker.db.parent}" in speaker.process.text()
    speaker.start()
    assert_unprivileged(speaker.process, NOBODY.pw_uid)
    speaker.stop()
    assert speaker.db.stat().st_uid == NOBODY.pw_uid

    program = shutil.copy(BIN / "ospf-speaker", speaker.folder)  # where that user can reach it
    ids = f"--reuid={NOBODY.pw_uid}", f"--regid={NOBODY.pw_gid}", "--clear-groups"
    only = "--inh-caps=-all,+net_raw", "--ambient-caps=+net_raw"
    speaker.process = speaker.spawn("setpriv", *ids, *only, program, "-i", "e1", "--db", speaker.db)
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)
    assert_unprivileged(speaker.process, NOBODY.pw_uid)
    speaker.stop()


def test_keeps_to_its_limit_of_lsas(lab):
    link = lab.link("point-to-point", **V2)
    router = Bird(lab, 1, link, externals=[f"172.16.{n}.0/24" for n in range(50)]).start()
    speaker = Speaker(lab, link).start("--max-lsas", 20)
    wait_for_diagnosis(speaker, link, "lsa-limit")
    wait_for(lambda: "Full" not in router.neighbors("v2").values(), "the speaker to leave")
    speaker.stop()
    assert len(speaker.database("v2")) <= 20

    listener = Speaker(lab, link, number=98).start("--listen-only", "--max-lsas", 10)
    speaker.start()
    listener.process.wait_to_say("limit of 10 LSAs")
    listener.stop()
    assert len(listener.database("v2")) == 10
