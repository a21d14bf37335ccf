"""The JSON that only a live adjacency brings out is what schemas/ says it is."""
import json

from kit import BIN, SAMPLES
from kit.bird import Bird
from kit.lab import Node
from kit.schemas import validate
from kit.speaker import Speaker


def test_the_replay_s_and_the_speaker_s_lines_fit_their_schemas(lab):
    played, watched = (lab.link("point-to-point", number) for number in (97, 98))
    Bird(lab, 90, played, watched).start()
    words = ["--json", "--inject", "-i", played.interface, SAMPLES / "changes.pcapng"]
    player = Node(lab, 91, played).spawn(BIN / "ospf-replay", *words)
    player.wait_to_say("has taken the database", times=2)
    speaker = Speaker(lab, watched).start("--json")
    speaker.process.wait_to_say('"event"')
    speaker.stop()
    assert player.stop() == 0
    validate("event", *speaker.events())
    validate("replay", *map(json.loads, player.out.read_text().splitlines()))
