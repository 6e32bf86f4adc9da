"""`--out` on a disk that fills up."""

import re
import subprocess
import sys

import pytest

from tests.support.club import with_files_up_to


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
@pytest.mark.parametrize("most_bytes", [2_000, 20_000])
def test_a_full_disk_leaves_the_earlier_files_whole_and_names_the_file(
    played, tmp_path, most_bytes
):
    out = tmp_path / "out"
    played.run("judge", "nrl-2011", "--out", out)
    before = contents(out)
    played.decide("disqualify", "nrl-2011", "RA3AAA")
    program = with_files_up_to(most_bytes)
    with played.robot():  # so that the database's side files are there already
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        process = played.start("judge", "nrl-2011", "--out", out, program=program, **pipes)
        said = process.communicate()[1]
    assert re.search(r"Cannot use the file \S+\.(html|pdf|xlsx): File too large", said)
    assert (process.returncode, contents(out)) == (1, before)


def test_only_our_own_old_pages_are_removed(played, tmp_path):
    site = tmp_path / "out" / "site"
    site.mkdir(parents=True)
    own = {"log-format.html", "log-2010.html", "CNAME"}
    for name in (*own, "log-RA3OLD_P.html"):
        (site / name).touch()
    played.run("judge", "nrl-2011", "--out", site.parent)
    assert {path.name for path in site.iterdir() if not path.stat().st_size} == own
