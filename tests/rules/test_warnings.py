"""What `contests` and `explain` say of a rule file."""

import re

import pytest

from robot.shipped_files import DATA
from tests.support.club import FIVE, run
from tests.support.samples import EXAMPLES

FILES = sorted(EXAMPLES.iterdir())


def said(tmp_path, lines, status, parent="nrl-2011"):
    (tmp_path / "rules.toml").write_text(f'[ours]\nextends = "{parent}"\n{lines}\n', "utf-8")
    command = ("contests", "--rules", tmp_path / "rules.toml")
    english = run(*command, status=status).stderr
    russian = run(*command, status=status, lang="ru").stderr
    assert bool(re.search("[а-я]", russian)) == bool(english)
    return english


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_example_file_is_unofficial_proves_itself_and_draws_no_warning(path):
    result = run("contests", "--rules", path)
    assert result.stdout.count(" hold") == len(FIVE) + 1 and result.stderr == ""
    assert "# Unofficial" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_each_contest_explains_itself(lang, tmp_path):
    (tmp_path / "all.toml").write_bytes(b"".join(path.read_bytes() for path in FILES))
    texts = {
        name: run("explain", name, "--rules", tmp_path / "all.toml", lang=lang).stdout
        for name in [*FIVE, *(path.stem for path in FILES)]
    }
    assert not any(re.search(r"None|\{|\(\)|: \.", text) for text in texts.values())
    assert ("12:00 UTC (15:00 МСК)" if lang == "ru" else "10 points, if") in texts["rdxc-2026"]
    assert "25   23   21" in texts["russian-championship-cw-2018"]


@pytest.mark.parametrize(
    ("example", "message"),
    [
        (
            '["3540 CW UA3TAA 599 NN01 = 2"], score = 1',
            "qsos[1]: “3540 CW UA3TAA 599 NN01 = 2”, but",
        ),
        ('["3540 CW UA3TAA 599 NN01 = dupe"], score = 1', "the rules give ok 1"),
        (
            '["3540 CW UA3TAA 599 NN01"], score = 5',
            "score: the example says 5, but the rules give 1",
        ),
        ('["3540 CW UA3TAA 599"], score = 0', "the received exchange is incomplete"),
        ('["UA3TAA"], score = 0', "qsos[1]: “UA3TAA” is unclear"),
    ],
)
def test_an_example_that_differs_is_named(tmp_path, example, message):
    assert message in said(tmp_path, f'examples = [{{ call = "RA3AAA", qsos = {example} }}]', 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            'points = [{ value = 1 }, { value = 2, qsos.modes = "CW" }]',
            "points[2]: this rule never",
        ),
        (
            'points = [{ value = 1, qsos.same = "continent" }, '
            '{ value = 0, qsos.same = "country" }]',
            "for points[1] takes effect first",
        ),
        (
            'points = [{ value = 1, qsos.station.continent = "EU" }, '
            '{ value = 2, qsos.station.country = "DL" }]',
            "points[2]",
        ),
        (
            'groups = [{ name = "A" }, { name = "B", who.operators = "multi" }]\nawards = false',
            "groups[2]",
        ),
        ('flags = [{ title = "x", where = { country = "DL", oblast = "NN" } }]', "flags[1].where"),
        ('only = [{ qsos = { bands = "80m", unless.bands = ["80m", "40m"] } }]', "only[1].qsos"),
        ("part_credit.unchecked.percent = 50", "because of cross_check.no_log"),
        ('flags = [{ title = "x", where.calls = ["R3Q*"] }]', "“R3Q*” fits no station"),
        ('flags = [{ title = "x", qsos_lost_over = 0.3 }]', "for 30% write 30"),
        ('only = [{ qsos.bands = "80m" }, { qsos.bands = "40m" }]', "no QSO will count"),
        ('band_changes = [{ stay_minutes = 10, per = "tour" }]', "only with at_most"),
        ("points.value = 1\nbonuses = []\nfactors.times = 1.5", "the fraction is lost"),
        ("fields.club.letters = 2", "it is not in exchange"),
        ("time_limits = [{ hours = 24 }]", "time_limits[1]"),
        ('exchange = ["serial", "serial"]\nmultipliers = [{ each = "serial" }]', "two fields"),
    ],
)
def test_a_rule_that_can_never_apply_draws_a_warning(tmp_path, line, message):
    assert message in said(tmp_path, line, 0)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('groups = [{ name = "A", tour = 1 }]', "groups[1].tour: unknown key; did you mean tours"),
        ('groups = [{ name = "A", our = 1 }]', "did you mean tours"),
        ('points = [{ value = 1, bands = "80m" }]', "did you mean qsos.bands"),
        ('points = [{ value = 1, qsos.country = "DL" }]', "did you mean station.country"),
        ("points = [{ value = 1, qsos.km.at_most = 9 }]", "needs a locator or a square"),
        ('awards.a = { title = "x", places = "1-3" }', "or a list of them: [1, 2, 3]"),
        ("deadline = 13.03.2027", "in line 3: deadline = 13.03.2027"),
        ("repeats.deadline = 1", "the keys here are: once_per, gap_minutes"),
        ('tables = [{ where.country = "Polland" }]', "did you mean Poland"),
        ('tables = [{ where.country = "Korea" }]', "of Korea"),
        ('tables = [{ where.country = "Sicily" }]', 'add countries = "wae"'),
        ('tables = [{ where = "russia" }]', "“russia” is not in places"),
        ('places = { a.unless = "b", b.any_of = ["a"] }', "made of itself"),
        ('places.a.oblats = "NN"', "ours.places.a.oblats: unknown key; did you mean oblast"),
        ('exchange = ["rst", "distrct"]', "did you mean district"),
        ('points = [{ qsos.modes = "CW" }]', "points[1].value: this key is required"),
        ('points = [{ times_received = "district" }]', "is not one of: serial"),
        ('points = [{ table = { by = "serial", rows = [[1, 2]] } }]', "1 rows of 1 numbers"),
        ("penalties.busted = 2", "ours.penalties.busted: “busted” is not one of"),
        ("segments = [{ khz = [[3510, 7060]] }]", "within one of the contest's bands"),
        (
            "band_changes.at_most = -1",
            "ours.band_changes.at_most: wrong value: it should be at least 0",
        ),
        ('groups = [{ name = "A", tours = 5 }]', "“5” is not one of: 1, 2, 3, 4"),
    ],
)
def test_a_mistake_gets_a_hint_that_is_valid_in_its_place(tmp_path, line, message):
    assert message in said(tmp_path, line, 2)


def test_a_country_is_known_by_its_prefix_and_old_name_when_a_newer_file_renames_it(club):
    cty = (DATA / "cty.dat").read_text(encoding="utf-8")
    (club.folder / "cty.dat").write_text(cty.replace("Fed. Rep. of Germany", "Deutschland"))
    names = '["Fed. Rep. of Germany", "Germany", "DL", "Deutschland"]'
    rules = f'[ours]\nextends = "nrl-2011"\nflags = [{{ title = "x", where.country = {names} }}]'
    (club.folder / "rules.toml").write_text(rules)
    explained = club.run("explain", "ours", "--rules", club.folder / "rules.toml").stdout
    assert explained.count("Deutschland") == 4


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('exchange = ["rst", "member-or-serial"]\nfields.member.digits = 3', "never as “serial”"),
        ('exchange = ["rst", "serial-or-member"]\nfields.member.digits = 3', "never as “member”"),
        ('exchange = ["rst", "tag"]\nfields.tag.letters = [2, 5]', "exactly 2 or 5 letters"),
        ("bonuses = [{ value = 1, qsos.their.serial = [12, 16] }]", "only 12 and 16 match"),
        ("bonuses = [{ value = 1, qsos.their.serial.one_of = [12, 16] }]", ""),
        ("repeats = false", "every dupe counts"),
        ('multipliers = [{ each = "oblast" }]', "Ukraine, Belarus and Kazakhstan"),
        ("best_tours = 4", "all of them count"),
    ],
)
def test_a_likely_slip_draws_a_warning(tmp_path, lines, message):
    without_districts = "" if "multipliers" in lines else "multipliers = []\n"
    warned = said(tmp_path, without_districts + lines, 0)
    assert message in warned and bool(warned) == bool(message)


def test_an_examples_day_may_be_a_bare_number_and_its_partners_have_headers(tmp_path):
    example = """call = "RA3AAA", score = 5, partners.UA3TAA.CATEGORY-POWER = "QRP", qsos = ["""
    points = 'points = [{ value = 5, qsos.partner.power = "QRP" }, { value = 1 }]'
    lines = f'{points}\nexamples = [{{ {example}"DAY 18:30 3540 CW UA3TAA 599 NN01"] }}]'
    assert said(tmp_path, lines.replace("DAY", "2"), 0) == ""
    assert "is unclear" in said(tmp_path, lines.replace("DAY", "20"), 1)


def test_the_users_own_contests_are_listed_first(tmp_path):
    (tmp_path / "rules.toml").write_text('[ours]\nextends = "nrl-2011"\n', "utf-8")
    assert run("contests", "--rules", tmp_path / "rules.toml").stdout.startswith("ours")
