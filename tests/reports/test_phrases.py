import re
import tomllib

import pytest

from robot.errors import UsageError
from robot.reports.words import words_for
from robot.shipped_files import TEMPLATES
from tests.support.samples import DATA, ROOT

PHRASES = {
    code: phrase
    for path in TEMPLATES.glob("*/phrases-*.toml")
    for code, phrase in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
SOURCE = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "robot").rglob("*.py"))
TEXTS = "\n".join(path.read_text(encoding="utf-8") for path in TEMPLATES.glob("*/*.j2"))
JUDGES_FILES = re.compile(r"(heading|protocol|part|remark|award|diploma)-")


def test_every_code_that_the_source_and_the_templates_use_has_words():
    calls = r'(?:\berror|warning|note|invalid|say|Problem|(?<!Line|used)Error)\(\s*"([a-z-]+[a-z])"'
    used = set(re.findall(calls, SOURCE + TEXTS))
    assert len(used) > 150 and used - PHRASES.keys() - {"ours"} == set()


def test_no_phrase_is_left_unused():
    stored = (DATA / "releases" / "1.0" / "surface.json").read_text(encoding="utf-8")
    everything = SOURCE + TEXTS + str(list(PHRASES.values())) + stored
    families = tuple(re.findall(r"""['"]([a-z-]+-)(?:\{|['"] ~)""", everything))
    unused = [code for code in PHRASES if not re.search(f"['\"]{code}['\"\\\\]", everything)]
    assert [code for code in unused if not code.startswith(families)] == []


def test_every_phrase_is_in_both_languages_except_those_of_the_judges_files():
    for code, phrase in PHRASES.items():
        assert phrase.keys() == {"ru", "en"} or (JUDGES_FILES.match(code) and "ru" in phrase), code


def test_a_misspelt_variable_is_an_error_and_never_an_empty_space(tmp_path):
    (tmp_path / "forward.txt.j2").write_text("{{ entri }}")
    with pytest.raises(UsageError, match="entri"):
        words_for("ru", tmp_path).render("forward.txt", entry="RA3AAA")


@pytest.mark.parametrize(
    ("number", "form"), [(1, "связь"), (2, "связи"), (5, "связей"), (11, "связей"), (121, "связь")]
)
def test_russian_counts_agree(number, form):
    assert words_for("ru", None).count(number, "связь", "связи", "связей") == f"{number} {form}"
