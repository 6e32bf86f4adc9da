import re

import pytest

from robot.radio.atlas import load_atlas
from robot.rules.files import load_contests
from tests.support.club import FIVE, at, run, run_json
from tests.support.samples import DATA, ROOT, by_call, changed_rules, expected_of, rules

TOUR = "{{ start = 2011-12-02T{}:00Z, end = 2011-12-02T{}:00Z }}"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("dedline = 2011-12-20", "ours.dedline: unknown key; did you mean deadline"),
        ("cross_check.minuts = 3", "ours.cross_check.minuts: unknown key; did you mean minutes"),
        (
            f"tours = [{TOUR.format('18:00', '18:59')}, {TOUR.format('18:30', '19:59')}]",
            "ours.tours[2].start: the tour overlaps tour 1",
        ),
        (f"tours = [{TOUR.format('19:00', '18:00')}]", "ours.tours[1].end: the tour ends before"),
        ('groups = [{ name = "X", bands = "20m" }]', "ours.groups[1].bands: “20m” is not one of"),
        ("deadline = 2011-12-01", "ours.deadline: 2011-12-01 19:59:59 UTC is before the end"),
        ('deadline = "17.12.2011"', "ours.deadline: “17.12.2011” should be a date"),
        ("deadline = 2011-12-17T12:00:00", "ours.deadline: “2011-12-17 12:00:00” should be a"),
        ("points = []", "ours.points: this key is required"),
        (
            'cross_check.loser = "all"',
            "ours.cross_check.loser: “all” is not one of: both, who-erred",
        ),
        ('cross_check.minutes = "two"', "ours.cross_check.minutes: wrong value"),
        ('bands = ["80m", "41m"]', "ours.bands[2]: “41m” is not one of"),
        ('multipliers = [{ each = "zone" }]', "ours.multipliers[1].each: “zone” is not one of"),
        (
            "points = [{ value = 1, per_km = true }]",
            "ours.points[1].per_km: a distance needs a locator",
        ),
        ('tables = [{ where.oblast = "XX" }]', "ours.tables[1].where.oblast: “XX” is not one of"),
        ('awards.best-cw.tables = "CW"', "ours.awards.best-cw.tables: “CW” is not one of"),
        ("listeners = false", "ours.groups[1].who.listener: this needs a listeners section"),
        ('districts = "VR"', "ours.districts: the districts of “VR” are not listed"),
        ('timezone = "MSK"', "ours.timezone: there is no time zone “MSK”"),
        ("title = Кубок", "is not valid TOML"),
    ],
)
def test_a_mistake_is_one_sentence_with_the_file_the_key_and_the_cause(tmp_path, line, message):
    path = tmp_path / "rules.toml"
    path.write_text(f'[ours]\nextends = "nrl-2011"\n{line}\n', encoding="utf-8")
    said = run("contests", "--rules", path, status=2).stderr
    assert said.startswith(str(path)) and message in said and said.count("\n") == 1
    assert re.search("[а-я]", run("contests", "--rules", path, status=2, lang="ru").stderr)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[a]\nextends = "nrl-2010"', "a.extends: “nrl-2010” is not one of"),
        ('[a]\nextends = "b"\n[b]\nextends = "a"', "b.extends: the contest extends itself"),
        ('[a]\ntitle = "A"', "a.tours: this key is required"),
        ('title = "A"', "title: a section like [name-year] is expected"),
    ],
)
def test_a_mistake_in_the_files_shape(tmp_path, text, message):
    (tmp_path / "rules.toml").write_text(text)
    assert message in run("contests", "--rules", tmp_path / "rules.toml", status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_next_years_contest_needs_only_extends_and_dates(tmp_path, encoding):
    case, file = DATA / "cases" / "voronezh-2012" / "worked", tmp_path / "rules.toml"
    for path in (case / "logs").iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes().replace(b"2012-07-21", b"2013-07-20"))
    file.write_text(
        '[voronezh-2013]\nextends = "voronezh-2012"\ntitle = "Чемпионат области"\n'
        "tours = [{ start = 2013-07-20T07:00:00Z, end = 2013-07-20T14:59:00Z }]\n"
        "deadline = 2013-07-29\npaper_deadline = 2013-07-23\nlottery.cutoff = 2013-07-20T18:00:00Z",
        encoding=encoding,
    )
    found = run_json("score", "voronezh-2013", tmp_path, "--rules", file)
    assert by_call(found["entries"]) == by_call(expected_of(case))
    assert "Чемпионат области" in run("contests", "--rules", file, lang="ru").stdout


def test_tables_merge_lists_are_replaced_and_false_drops(tmp_path):
    changes = {"cross_check": {"minutes": 5}, "bands": ["20m"], "awards": {"cups": False}}
    contest = changed_rules(tmp_path, "voronezh-2012", **changes)
    assert (contest.cross_check.minutes, contest.cross_check.loser) == (5, "who-erred")
    assert contest.bands == ("20m",) and "cups" not in contest.awards and "medals" in contest.awards


def test_a_file_may_amend_a_shipped_contest_under_its_own_name(tmp_path):
    (tmp_path / "rules.toml").write_text('[nrl-2011]\nextends = "nrl-2011"\ndeadline = 2011-12-20')
    contest = load_contests(load_atlas(), tmp_path / "rules.toml")["nrl-2011"]
    assert contest.deadline == at("2011-12-20T19:59:59")


def test_a_deadline_without_an_hour_ends_with_that_day_in_moscow():
    assert [rules(name).deadline for name in FIVE] == [
        at("2012-07-30T12:00:00"),
        at("2015-08-16T20:59:59"),
        at("2010-10-05T19:59:59"),
        at("2011-12-17T19:59:59"),
        at("2009-11-21T20:59:59"),
    ]


def test_contests_lists_the_five_with_their_dates():
    said = run("contests").stdout
    assert re.findall(r"(?m)^([\w-]+):", said) == FIVE
    assert "deadline: 2012-07-30 12:00 UTC (16:00 Moscow time)" in said


def test_no_contest_has_code_of_its_own():
    names = "|".join(name.partition("-")[0] for name in FIVE)
    for path in (ROOT / "robot").rglob("*.py"):
        if path.parent.name != "demo":
            assert not re.search(rf"(?i)\b({names})\b", path.read_text(encoding="utf-8")), path
