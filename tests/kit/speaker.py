"""ospf-speaker in a lab."""
import json
import signal
import sqlite3
import sys
from contextlib import closing

from kit import BIN
from kit.lab import Node, wait_for
from kit.router import Lsa

METRICS_PORT = 9189
FETCH = """
import http.client, sys
server = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]), timeout=60)
server.request(*sys.argv[2:])
answer = server.getresponse()
print(answer.status, answer.read().decode(), end="")
"""


class Speaker(Node):
    def __init__(self, lab, *links, number=99):
        super().__init__(lab, number, *links)
        self.db = self.folder / "net.db"
        self.config = self.folder / "speaker.conf"

    def launch(self, *flags, prefix=(), **options):
        self.process = self.spawn(*prefix, BIN / "ospf-speaker", "--db", self.db, *flags, **options)
        return self.process

    def start(self, *flags, **options):
        """On all its links, unless there is a configuration file."""
        interfaces = [word for link in self.links for word in ("-i", link.interface)]
        where = ["--config", self.config] if self.config.exists() else interfaces
        self.launch(*where, *flags, **options).wait_to_say("listening on")
        return self

    def reload(self, text, answer="the settings are reloaded"):
        times = self.process.text().count(answer)
        self.config.write_text(text)
        self.process.popen.send_signal(signal.SIGHUP)
        self.process.wait_to_say(answer, times + 1)

    def stop(self):
        """Ends it as a service manager would, and checks that it leaves a sound store."""
        assert self.process.stop() == 0, self.process.text()
        assert self.query("PRAGMA integrity_check") == [("ok",)]

    def query(self, sql, *values):
        with closing(sqlite3.connect(f"file:{self.db}?mode=ro", uri=True, timeout=60)) as store:
            return store.execute(sql, values).fetchall()

    def database(self, instance):
        sql = "SELECT area, type_code, id, router, sequence, checksum FROM lsas WHERE instance = ?"
        return {
            Lsa(area or "", *names, int(sequence, 16), int(checksum, 16))
            for area, *names, sequence, checksum in self.query(sql, instance)
        }

    def gaps(self, instance="v2"):
        """The cause of each, and whether it has ended."""
        return self.query("SELECT cause, ended NOT NULL FROM gaps WHERE instance = ?", instance)

    def events(self):
        """With --json."""
        return [json.loads(line) for line in self.process.out.read_text().split("\n")[:-1]]

    def wait_for_event(self, kind, words):
        def printed():
            return any(e["event"] == kind and words in e["message"] for e in self.events())

        wait_for(printed, f"an event {kind} about {words}")

    def wait_to_match(self, *routers):
        """Until the store holds just what these routers hold for the speaker's links."""

        def matches():
            for instance in sorted({each for link in self.links for each in link.instances}):
                theirs = set()
                for router in routers:
                    shared = [link for link in self.links if link in router.links_in(instance)]
                    theirs |= router.database(instance, *shared) if shared else set()
                ours = self.database(instance)
                assert theirs, f"the routers hold nothing in {instance}"
                assert ours == theirs, f"{instance}: {len(ours)} LSAs, they have {len(theirs)}"
            assert not self.query("SELECT * FROM gaps WHERE ended IS NULL")

        wait_for(matches, "the store to equal the routers' database")

    def wait_for_full(self, router, *links):
        """As the router sees it. Returns the speaker's router ID."""
        known = {node.id for link in router.links for node in link.nodes if hasattr(node, "id")}

        def full():
            for link in links or [link for link in self.links if link in router.links]:
                for instance in link.instances:
                    states = router.neighbors(instance).items()
                    ours = [
                        (n, s) for (i, n), s in states if i == link.interface and n not in known
                    ]
                    assert [state for _, state in ours] == ["Full"], (link, instance, ours)
            return ours[0][0]

        return wait_for(full, f"{router.id} to be Full with the speaker")

    def fetch(self, method="GET", path="/metrics"):
        """The status and the body, from the speaker's own loopback."""
        answer = self.run(sys.executable, "-c", FETCH, METRICS_PORT, method, path)
        status, body = answer.split(" ", 1)
        return int(status), body

    def metrics(self):
        """Each series, without the common prefix, and its value."""
        lines = [line for line in self.fetch()[1].splitlines() if not line.startswith("#")]
        pairs = (line.removeprefix("ospf_speaker_").rsplit(" ", 1) for line in lines)
        return {series: int(value) for series, value in pairs}
