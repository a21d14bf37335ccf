"""What every Python test needs: where things are, and a way to run the programs."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("OSPFKIT_BUILD", ROOT / "build"))
BIN = BUILD / "bin"
SAMPLES = ROOT / "samples"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is not here")


def run(program, *words, status=0, stdin=None, timeout=300, **options):
    """Runs one of the programs and checks its exit status. `stdin` is bytes; output is text."""
    command = [str(BIN / program), *map(str, words)]
    done = subprocess.run(
        command, input=stdin or b"", capture_output=True, timeout=timeout, **options
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, f"{command}: exit {done.returncode}\n{done.stderr}"
    return done


def run_json(program, *words, **options):
    return json.loads(run(program, "--json", *words, **options).stdout)


def run_json_lines(program, *words, **options):
    lines = run(program, "--json", *words, **options).stdout.splitlines()
    return [json.loads(line) for line in lines]
