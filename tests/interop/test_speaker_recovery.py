"""Whatever happens to the link, the routers or itself, the speaker's store ends up right."""
import pytest

from kit import run
from kit.bird import Bird
from kit.frr import Frr
from kit.lab import Key, wait_for
from kit.speaker import Speaker


def prefixes(first, count):
    numbers = range(first, first + count)
    return [f"172.16.{n}.0/24" for n in numbers] + [f"2001:db8:e{n:x}::/48" for n in numbers]


def wait_for_externals(router, count):
    def held():
        for instance in router.instances:
            assert sum(lsa.area == "" for lsa in router.database(instance)) == count

    wait_for(held, f"{router.id} to hold {count} externals")


@pytest.mark.parametrize("Router", [Frr, Bird])
def test_recovers_from_loss_and_from_its_interface_going_away(lab, Router):
    link = lab.link("point-to-point", dead=10)
    router = Router(lab, 1, link, externals=prefixes(0, 100)).start()
    speaker = Speaker(lab, link)
    wait_for_externals(router, 100)
    with speaker.losing(20):
        speaker.start()
        speaker.wait_for_full(router)
        router.withdraw(*prefixes(0, 50))
        router.announce(*prefixes(100, 100))
        wait_for_externals(router, 150)
        speaker.wait_to_match(router)

    speaker.take_down(link)
    speaker.process.wait_to_say("e1 is down")
    wait_for(lambda: ("no-adjacency", False) in speaker.gaps(), "the gap to be recorded")
    router.withdraw(*prefixes(50, 10))
    speaker.bring_up(link)
    wait_for_externals(router, 140)
    speaker.wait_to_match(router)

    speaker.ip(f"link delete {link.interface}")
    speaker.process.wait_to_say("e1 is down", times=2)
    router.withdraw(*prefixes(60, 10))
    speaker.attach(link)
    wait_for_externals(router, 130)
    speaker.wait_to_match(router)
    speaker.stop()


@pytest.mark.parametrize("Router, Other", [(Frr, Bird), (Bird, Frr)])
def test_follows_the_death_of_the_designated_router_and_a_restart(lab, Router, Other):
    lan = lab.link()
    elected = Other(lab, 1, lan, externals=prefixes(0, 3)).start()
    speaker = Speaker(lab, lan).start("--json")
    speaker.wait_for_full(elected)
    backup = Router(lab, 2, lan).start()
    speaker.wait_for_full(backup)
    third = Router(lab, 3, lan, externals=prefixes(10, 3)).start()
    wait_for_externals(backup, 6)
    speaker.wait_to_match(backup)
    assert f"{third.id} at {lan.address(3)} is full" not in speaker.process.text()

    gaps = speaker.gaps()
    elected.kill()
    speaker.wait_for_full(third)
    speaker.wait_for_event("router-unreachable", elected.id)
    speaker.process.wait_to_say(f"{lan.address(3)} is full (broadcast, normal area 0.0.0.0")
    speaker.wait_to_match(backup)
    assert speaker.gaps() == gaps, "the backup kept it informed"

    backup.kill()
    third.kill()
    backup.start()
    speaker.wait_for_full(backup)
    wait_for_externals(backup, 0)
    speaker.wait_to_match(backup)
    speaker.stop()


@pytest.mark.parametrize("Router", [Frr, Bird])
def test_after_kill_9_it_records_the_gap_and_retires_what_vanished(lab, Router):
    links = [
        lab.link("point-to-point", instances=("v2",), keys=(Key("md5", "sesame"),), dead=40),
        lab.link("point-to-point", instances=("v3",), keys=(Key("hmac-sha-256", "sesame"),)),
    ]
    router = Router(lab, 1, *links, externals=prefixes(0, 20)).start()
    speaker = Speaker(lab, *links).start("--key", "1:sesame")
    wait_for_externals(router, 20)
    speaker.wait_to_match(router)

    speaker.process.kill()
    assert speaker.query("PRAGMA integrity_check") == [("ok",)]
    router.withdraw(*prefixes(0, 5))
    router.announce(*prefixes(20, 1))
    wait_for_externals(router, 16)

    speaker.start("--key", "1:sesame", "--json")
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)
    speaker.wait_for_event("prefix-added", "172.16.20.0/24")
    speaker.stop()
    assert speaker.gaps("v2") == speaker.gaps("v3") == [("not-running", True)]
    assert "not running" in run("ospf-lsdb", "--log", speaker.db).stdout


def test_takes_100_000_externals_without_losing_the_adjacency(lab):
    link = lab.link("point-to-point", instances=("v2",), dead=20)
    externals = [f"{100 + (n >> 16)}.{n >> 8 & 255}.{n & 255}.0/24" for n in range(100_000)]
    router = Bird(lab, 1, link, externals=externals).start()
    wait_for_externals(router, len(externals))
    speaker = Speaker(lab, link).start()
    speaker.wait_for_full(router)
    speaker.wait_to_match(router)
    speaker.stop()
    assert speaker.gaps() == []
    assert speaker.process.text().count("is full") == 1
    assert "warning" not in speaker.process.text()
    assert len(speaker.process.out.read_text().splitlines()) < 10
