"""Installs as a user would, and uses the result outside the checkout. Needs root."""
import os
import re
import subprocess

import pytest

from kit import BUILD, ROOT

PROGRAMS = sorted(main.stem for main in (ROOT / "tools").glob("ospf-*.c"))

# RFC 2328 Table 13: RT4 reaches N1 at cost 4, through RT1.
MAIN_JOB = """
    ospf-pcap --db net.db "$PREFIX/share/ospfkit/samples/areas.pcapng" >&2
    ospf-spf --root 10.255.0.4 net.db | grep -E '10.0.1.0/24 +intra .* 4 .*10.255.0.1' >&2
"""

EXAMPLE = """
    #include <ospfwire/ospfwire.h>
    #include <stdio.h>
    int main(void)
    {
        ow_packet packet = {0};
        ow_key key = {0};
        ow_address source = {0};
        ow_verify_packet(&packet, &key, &source);
        return puts(ow_id_text(0x0A000001).s) < 0;
    }
"""


def shell(script, folder, prefix="", wrapper=()):
    """With none of the settings of the make that runs the tests."""
    settings = {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "PREFIX": str(prefix),
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        "HOME": str(folder),
    }
    command = [*wrapper, "bash", "-eo", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Installed from a clone, which is then removed."""
    folder = tmp_path_factory.mktemp("clone")
    script = f"""
        git config --global safe.directory '*'
        git clone -q 'file://{ROOT}' ospfkit
        make -C ospfkit -j"$(nproc)" install PREFIX="$PREFIX"
        rm -rf ospfkit
    """
    shell(script, folder, folder / "prefix")
    return folder / "prefix"


def test_an_install_from_a_clone_does_the_main_job(prefix, tmp_path):
    assert sorted(os.listdir(prefix / "bin")) == PROGRAMS
    shell(MAIN_JOB, tmp_path, prefix)


def test_the_package_installs_does_the_main_job_and_can_be_purged(tmp_path):
    """In a mount namespace, over layers that vanish with it."""
    [package] = BUILD.glob("ospfkit_*.deb")
    script = f"""
        mount -t tmpfs layers "$PWD" && cd "$PWD" && cp '{package}' ospfkit.deb
        mount -t tmpfs run /run
        for folder in etc usr var; do
            mkdir $folder $folder.work
            mount -t overlay -o lowerdir=/$folder,upperdir=$folder,workdir=$folder.work top /$folder
        done
        dpkg -i ospfkit.deb
        {MAIN_JOB}
        id ospfkit
        systemd-analyze verify --man=no ospf-speaker.service
        test ! -e /etc/systemd/system/multi-user.target.wants/ospf-speaker.service
        echo '{EXAMPLE}' | cc -x c - $(pkg-config --cflags --libs libospfwire) && ./a.out
        dpkg --purge ospfkit
        test ! -e /usr/bin/ospf-spf
    """
    assert "10.0.0.1\n" in shell(script, tmp_path, "/usr", ["unshare", "--mount"])


def test_uninstall_removes_what_install_put_under_destdir(tmp_path):
    def make(target):
        shell(
            f"make -C '{ROOT}' {target} BUILD='{BUILD}' DESTDIR=\"$PWD/a b\" PREFIX=/opt", tmp_path
        )
        return [path for path in tmp_path.rglob("*") if not path.is_dir() or "ospf" in path.name]

    assert all(tmp_path / "a b" / "opt" in path.parents for path in make("install"))
    unit = tmp_path / "a b/opt/lib/systemd/system/ospf-speaker.service"
    assert "ExecStart=/opt/bin/ospf-speaker " in unit.read_text()
    assert make("uninstall") == []


@pytest.mark.parametrize(
    "build",
    [
        "cc example.c $(pkg-config --cflags --libs libospfwire) -Wl,-rpath,$PREFIX/lib",
        "cc -static example.c $(pkg-config --static --cflags --libs libospfwire)",
    ],
    ids=["shared", "static"],
)
def test_a_program_builds_against_the_library(prefix, tmp_path, build):
    (tmp_path / "example.c").write_text(EXAMPLE)
    said = shell(f"{build} && ./a.out && readelf -d a.out", tmp_path, prefix)
    assert said.startswith("10.0.0.1\n")
    assert ("[libospfwire.so.0]" in said) == ("static" not in build)


def test_the_shared_library_exports_only_what_its_headers_declare(prefix, tmp_path):
    symbols = shell("nm -D --defined-only $PREFIX/lib/libospfwire.so", tmp_path, prefix)
    exported = set(re.findall(r" [^A] (\w+)", symbols))
    headers = "".join(path.read_text() for path in (prefix / "include/ospfwire").iterdir())
    assert "ow_lsa_read" in exported
    assert exported <= set(re.findall(r"\bow_\w+", headers))


def options_of(program, prefix, folder):
    said = shell(f"{program} --help", folder, prefix)
    return set(re.findall(r"^  (?:-., |    )(--[\w-]+)", said, re.M))


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_man_page_has_every_option_and_no_warning(prefix, tmp_path, program):
    page = shell(f"man --warnings {program} 2>warnings", tmp_path, prefix)
    assert options_of(program, prefix, tmp_path) <= set(re.findall(r"--[\w-]+", page))
    assert (tmp_path / "warnings").read_text() == ""


def complete_in_bash(prefix, folder, program, option, word):
    script = f"""
        . $PREFIX/share/bash-completion/completions/{program}
        $(complete -p {program} | grep -o '_ospf[a-z_]*') {program} '{word}' '{option}'
        echo "${{COMPREPLY[@]}}"
    """
    return set(shell(script, folder, prefix).split())


def complete_in_zsh(prefix, folder, line):
    """What an interactive shell shows after the line and a tab."""
    (folder / "drive").write_text(
        f"""
        zmodload zsh/zpty
        zpty inner 'TERM=dumb zsh -fi'
        zpty -w inner 'LISTMAX=999; fpath+=$PREFIX/share/zsh/site-functions'
        zpty -w inner 'autoload compinit; compinit -uD'
        zpty -w inner 'zle-line-init() {{ echo READY$((0)) }}; zle -N zle-line-init'
        zpty -r inner shown '*READY0*'
        zpty -w inner $'{line}\\t\\C-uecho DONE$((0))'
        zpty -r inner shown '*DONE0*'
        print -r -- $shown
        """
    )
    return shell("timeout 60 zsh -f drive", folder, prefix)


@pytest.mark.parametrize("program", PROGRAMS)
def test_bash_and_zsh_complete_every_option(prefix, tmp_path, program):
    options = options_of(program, prefix, tmp_path)
    assert complete_in_bash(prefix, tmp_path, program, program, "--") == options
    shown = complete_in_zsh(prefix, tmp_path, f"{program} --")
    assert "--version" in options and options <= set(re.findall(r"--[\w-]+", shown))


def test_bash_and_zsh_complete_instances(prefix, tmp_path):
    assert complete_in_bash(prefix, tmp_path, "ospf-spf", "--instance", "v3") == {"v3", "v3-ipv4"}
    assert "v3-ipv4" in complete_in_zsh(prefix, tmp_path, "ospf-spf --instance v")
