"""
Networks for real routers, made of namespaces that have no link to the outside. Needs root.

Node N on link K has the interface eK with 10.0.K.N/24, 2001:db8:K::N/64 and fe80::K:N.
"""
import itertools
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

DEADLINE = 90
_serial = itertools.count()


def wait_for(check, what, deadline=DEADLINE):
    """Calls `check` until it neither fails an assertion nor gives something false but None."""
    end, pause = time.monotonic() + deadline, 0.05
    while True:
        try:
            result = check()
            if result or result is None:
                return result
            reason = f"the last answer was {result!r}"
        except AssertionError as error:
            reason = error
        if time.monotonic() > end:
            raise AssertionError(f"waited {deadline} s for {what}: {reason}")
        time.sleep(pause)
        pause = min(pause * 1.5, 1)


def shell(*words, stdin=None):
    done = subprocess.run(list(map(str, words)), input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, f"{words}: {done.stdout}{done.stderr}"
    return done.stdout


@dataclass(frozen=True)
class Key:
    algorithm: str  # "simple", "md5", "hmac-sha-1", "hmac-sha-256" and so on
    secret: str
    id: int = 1


@dataclass(eq=False)
class Link:
    """A subnet, and how routers run OSPF on it."""

    number: int
    kind: str = "broadcast"  # or "point-to-point", "nbma", "point-to-multipoint"
    area: int = 0
    area_type: str = "normal"  # or "stub", "nssa"
    instances: tuple = ("v2", "v3")  # BIRD also has "v3-ipv4"
    keys: tuple = ()
    hello: int = 1
    dead: int = 5
    ttl_security: bool = False  # only BIRD has it
    tunnel: bool = False  # between two nodes, with no link layer
    nodes: list = field(default_factory=list, repr=False)

    @property
    def interface(self):
        return f"e{self.number}"

    @property
    def area_id(self):
        return f"0.0.0.{self.area}"

    def address(self, node, instance="v2"):
        """The address from which node number `node` speaks."""
        return f"10.0.{self.number}.{node}" if instance == "v2" else f"fe80::{self.number}:{node}"


class Process:
    """A program in a namespace. What it writes goes to the files `out` and `err`."""

    def __init__(self, namespace, stem, words, **options):
        self.out, self.err = Path(f"{stem}.out"), Path(f"{stem}.err")
        with open(self.out, "w") as out, open(self.err, "w") as err:
            options = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err} | options
            self.popen = subprocess.Popen(
                ["ip", "netns", "exec", namespace, *map(str, words)], **options
            )

    @property
    def running(self):
        return self.popen.poll() is None

    def text(self):
        return self.err.read_text(errors="replace") + self.out.read_text(errors="replace")

    def wait_to_say(self, words, times=1):
        def said():
            running = self.running
            if self.text().count(words) >= times:
                return True
            if not running:
                raise RuntimeError(f"ended without saying {words!r}:\n{self.text()}")
            return False

        wait_for(said, f"{self.out.stem} to say {words!r}")

    def wait(self):
        return self.popen.wait(DEADLINE)

    def stop(self, by=signal.SIGTERM):
        """Returns the exit status."""
        self.popen.send_signal(by)
        return self.wait()

    def kill(self):
        self.stop(signal.SIGKILL)

    def peak_memory(self):
        """In bytes."""
        if not self.running:
            raise ChildProcessError(f"{self.out.stem} ended with status {self.popen.returncode}")
        status = Path(f"/proc/{self.popen.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024


class Namespace:
    def __init__(self, lab, name, *settings):
        self.lab, self.name, self.folder = lab, f"{lab.name}-{name}", lab.folder / name
        self.folder.mkdir()
        shell("ip", "netns", "add", self.name)
        lab.cleanup.callback(shell, "ip", "netns", "delete", self.name)
        self.run("sysctl", "-qw", *settings)

    def run(self, *words, stdin=None):
        return shell("ip", "netns", "exec", self.name, *words, stdin=stdin)

    def ip(self, *commands):
        return shell("ip", "-n", self.name, "-batch", "-", stdin="\n".join(commands))

    def spawn(self, *words, **options):
        stem = self.folder / f"{Path(words[0]).name}-{next(_serial)}"
        process = Process(self.name, stem, words, **options)
        self.lab.processes.append(process)
        self.lab.cleanup.callback(process.kill)
        return process


class Node(Namespace):
    """A host with an interface on each of `links`. Its number is at most 99."""

    def __init__(self, lab, number, *links):
        super().__init__(
            lab,
            f"n{number}",
            "net.ipv4.conf.all.rp_filter=0",
            "net.ipv4.conf.default.rp_filter=0",
            "net.ipv6.conf.default.accept_dad=0",
            "net.ipv6.conf.default.addr_gen_mode=1",
            "net.ipv6.conf.default.keep_addr_on_down=1",
        )
        self.number, self.links = number, links
        self.ip("link set lo up")
        for link in links:
            self.attach(link)

    def attach(self, link):
        if link.tunnel:
            end = f"t{link.number}n{len(link.nodes)}"
            self.lab.switch.ip(f"link set {end} netns {self.name} name {link.interface} mtu 1476")
        else:
            port = f"p{link.number}n{self.number}"
            self.lab.switch.ip(
                f"link add {port} type veth peer name {link.interface} netns {self.name}",
                f"link set {port} master b{link.number} up",
            )
        link.nodes += [self] * (self not in link.nodes)
        self.bring_up(link)

    def bring_up(self, link):
        self.ip(
            f"link set {link.interface} up",
            f"addr replace {link.address(self.number)}/24 dev {link.interface}",
            f"addr replace {link.address(self.number, 'v3')}/64 dev {link.interface}",
            f"addr replace 2001:db8:{link.number}::{self.number}/64 dev {link.interface}",
        )

    def take_down(self, link):
        self.ip(f"link set {link.interface} down")

    @contextmanager
    def losing(self, percent):
        """Drops that share of the OSPF packets to and from this node."""
        rule = f"meta l4proto 89 numgen random mod 100 < {percent} drop"
        chains = "".join(
            f"chain {hook} {{ type filter hook {hook} priority 0; {rule}; }}\n"
            for hook in ("input", "output")
        )
        self.run("nft", "-f", "-", stdin=f"table inet loss {{\n{chains}}}\n")
        yield
        self.run("nft", "delete table inet loss")


class Capture:
    """Everything that OSPF sends over a link."""

    def __init__(self, lab, link, at_once=True):
        """Otherwise packets reach the file within a second, which disturbs their timing less."""
        self.path = lab.folder / f"link{link.number}-{next(_serial)}.pcap"
        options = ["-Z", "root", "-U", "-i", f"b{link.number}", "-w", self.path]
        options += ["--immediate-mode"] * at_once
        self.process = lab.switch.spawn("tcpdump", "-s", 1600, "-B", 32768, *options, "proto 89")
        self.process.wait_to_say("listening on")

    def packets(self, *fields, only="ospf"):
        """Stops, and gives a tuple of tshark's fields for each packet that passes its filter."""
        self.process.stop()
        columns = [word for name in fields for word in ("-e", name)]
        lines = shell("tshark", "-r", self.path, "-Y", only, "-T", "fields", *columns).splitlines()
        return [tuple(line.split("\t")) for line in lines]


class Lab:
    """A context manager that ends every process and removes every namespace that it made."""

    def __enter__(self):
        self.name = f"ospfkit{os.getpid()}-{next(_serial)}"
        self.links, self.processes = [], []
        with ExitStack() as self.cleanup:
            # Not pytest's own folder, which FRR cannot enter once it has dropped privileges.
            self.folder = Path(tempfile.mkdtemp(prefix="ospfkit-lab-"))
            self.cleanup.callback(shutil.rmtree, self.folder)
            self.folder.chmod(0o755)
            self.switch = Namespace(self, "switch", "net.ipv6.conf.default.disable_ipv6=1")
            self.cleanup = self.cleanup.pop_all()
        return self

    def __exit__(self, *_):
        self.cleanup.close()

    def link(self, kind="broadcast", number=None, **settings):
        link = Link(number or len(self.links) + 1, kind, **settings)
        self.links.append(link)
        if link.tunnel:
            relay = sys.executable, "-I", Path(__file__).with_name("tunnel.py")
            self.switch.spawn(*relay, f"t{link.number}n0", f"t{link.number}n1").wait_to_say("ready")
        else:
            # Forgetting addresses at once makes it a hub, so that a capture sees unicasts too.
            self.switch.ip(f"link add b{link.number} up type bridge mcast_snooping 0 ageing_time 0")
        return link

    def capture(self, link):
        return Capture(self, link)

    def logs(self):
        """The end of what each process wrote."""
        return "\n".join(
            f"--- {path.relative_to(self.folder)}\n" + "\n".join(lines[-40:])
            for process in self.processes
            for path in (process.err, process.out)
            if (lines := path.read_text(errors="replace").splitlines())
        )
