from tests.support.club import run, run_json
from tests.support.samples import NAME, cabrillo, edi, qso_lines


def saved(folder, text, name="log.txt"):
    (folder / name).write_bytes(text.encode("cp1251"))
    return folder / name


def test_json_gives_each_log_with_its_problems(tmp_path):
    lines = qso_lines("RA3AAA", 9)
    lines += [lines[0].replace("1800", "2100"), "X-" + lines[1]]
    (log,) = run_json("check", saved(tmp_path, cabrillo(qsos=lines)))["logs"]
    problem, serial = log.pop("problems")
    assert serial["code"] == "serial-break"  # the line that is out of the period repeats a serial
    assert log == {
        "file": "log.txt",
        "format": "cabrillo",
        "call": "RA3AAA",
        "contest": "nrl-2011",
        "group": "SOAB-MIX",
        "name": NAME,
        "qsos": 10,
    }
    assert "outside the contest" in problem.pop("message")
    assert problem == {"severity": "warning", "code": "out-of-period", "line": 15}


def test_a_log_of_an_unknown_contest_is_still_read(tmp_path):
    saved(tmp_path, cabrillo().replace("2011-12", "2020-01"), "a")
    saved(tmp_path, edi().replace("150801", "200101"), "b")
    found = [
        (it["format"], it["contest"], it["qsos"]) for it in run_json("check", tmp_path)["logs"]
    ]
    assert found == [("cabrillo", None, 10), ("edi", None, 5)]


def test_errors_exit_1_and_are_named(tmp_path):
    saved(tmp_path, cabrillo(qsos=[*qso_lines("RA3AAA", 2), "QSO: 3550 CW"]))
    saved(tmp_path, "%PDF-1.4", "book.pdf")
    said = run("check", tmp_path, status=1).stdout
    assert "ERROR: Line 8 cannot be read" in said and "is a document" in said


def test_a_log_is_held_against_the_contest_that_is_named(tmp_path):
    said = run("check", saved(tmp_path, cabrillo()), "--contest", "smolensk-2010", status=1).stdout
    assert "No QSO falls within the contest" in said


def test_it_says_which_details_the_letter_must_give(tmp_path):
    said = run("check", saved(tmp_path, cabrillo("UA3QAA", 5, "voronezh-2012"))).stdout
    assert "In the letter, state: Power; Phone" in said
