"""--names."""
import pytest
from kit import SAMPLES, run

HOSTS = """\
# The machine's own
127.0.0.1\tlocalhost
::1\tlocalhost ip6-localhost
fe80::1%lo0 localhost

10.255.0.4  zürich-1 rt4  # an alias follows the name
"""


def table_of_rt4(tmp_path, content, status=0):
    (tmp_path / "names").write_bytes(content)
    words = ["--names", tmp_path / "names", "--root", "RT4", SAMPLES / "areas.pcapng"]
    return run("ospf-spf", *words, status=status)


@pytest.mark.parametrize(
    "content",
    [
        HOSTS.encode(),
        HOSTS.replace("\n", "\r\n").encode("utf-16"),
        HOSTS.replace("  ", "\xa0").encode("latin-1"),
        '"10.255.0.4";"zürich-1";"rt4"\r'.encode("utf-8-sig"),
    ],
    ids=["hosts", "powershell", "latin-1", "spreadsheet"],
)
def test_names_are_read_however_they_were_saved(tmp_path, content):
    done = table_of_rt4(tmp_path, content)
    assert "zürich-1" in done.stdout and done.stderr == ""


def test_a_line_that_names_no_router_is_reported_and_the_rest_used(tmp_path):
    assert "names:7: " in table_of_rt4(tmp_path, (HOSTS + "10.255.0.256 rt5\n").encode()).stderr


def test_a_file_without_any_name_is_refused_with_an_example(tmp_path):
    assert "10.255.0.1 core1" in table_of_rt4(tmp_path, b"rt4 10.255.0.4\n", status=2).stderr
