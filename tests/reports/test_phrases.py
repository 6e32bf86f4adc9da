import re
import tomllib
from collections import Counter

import jinja2
import pytest
from jinja2 import nodes

from robot.errors import UsageError, warning
from robot.reports.wording.book import book_of
from robot.reports.words import Words, words_for
from robot.shipped_files import TEMPLATES
from tests.support.samples import DATA, ROOT

FILES = {
    path.name: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in TEMPLATES.glob("*/phrases-*.toml")
}
PHRASES = {code: phrase for phrases in FILES.values() for code, phrase in phrases.items()}
SOURCE = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "robot").rglob("*.py"))
TEXTS = "\n".join(path.read_text(encoding="utf-8") for path in TEMPLATES.glob("*/*.j2"))
JUDGES_FILES = re.compile(r"(headings?|protocol|sheet|title|extract|remark|award|diploma)-")


def test_every_code_that_the_source_and_the_templates_use_has_words():
    makers = r"\berror|warning|note|invalid|say|say_each|Problem|(?<!Line|used)Error"
    used = set(re.findall(rf'(?:{makers})\(\s*"([a-z-]+[a-z])"', SOURCE + TEXTS))
    known = book_of("ru", None, on_pages=True).keys()
    assert len(used) > 150 and used - known - {"ours"} == set()


def test_no_phrase_is_left_unused():
    stored = (DATA / "releases" / "1.0" / "surface.json").read_text(encoding="utf-8")
    everything = SOURCE + TEXTS + str([list(file.values()) for file in FILES.values()]) + stored
    families = re.findall(r"""['"]([a-z-]+-)(?:\{|\\?['"] ~)""", everything)
    families += [f"{name}-" for name in re.findall(r"worded\(\\?'([a-z-]+)", everything)]
    codes = {re.sub(r"-advice$|^(subject-\w+)-(one|many)$", r"\1", code) for code in PHRASES}
    unused = [code for code in codes if not re.search(f"['\"]{code}['\"\\\\]", everything)]
    assert [code for code in unused if not code.startswith(tuple(families))] == []


def test_no_code_stands_in_two_files_but_to_say_it_otherwise_on_pages():
    shared = [phrases for name, phrases in FILES.items() if name != "phrases-web.toml"]
    counts = Counter(code for phrases in shared for code in phrases)
    assert [code for code, count in counts.items() if count > 1] == []


def programs_in(text):
    """What makes a phrase more than a sentence with blanks and a few optional clauses."""
    tree = jinja2.Environment().parse(text)
    clauses = list(tree.find_all(nodes.CondExpr))
    filters = {node.name for node in tree.find_all(nodes.Filter)}
    found = {
        "a statement": "{%" in text,
        "a dictionary": tree.find(nodes.Dict),
        "a choice": any(clause.expr2 or clause.find(nodes.CondExpr) for clause in clauses),
        "many clauses": len(clauses) > 3,
        "a list in a string": any("|" in it.data for it in tree.find_all(nodes.TemplateData)),
        "sifting": filters & {"replace", "select", "selectattr", "reject", "rejectattr"},
    }
    return [what for what, is_there in found.items() if is_there]


@pytest.mark.parametrize("file", sorted(FILES))
def test_a_phrase_holds_no_program(file):
    found = {
        code: programs
        for code, phrase in FILES[file].items()
        for words in phrase.values()
        for text in ([words] if isinstance(words, str) else words)
        if (programs := programs_in(text))
    }
    assert found == {}


def test_no_line_of_a_template_or_a_phrase_passes_200_characters():
    too_long = {
        path.name
        for path in TEMPLATES.glob("*/*")
        if max(map(len, path.read_text(encoding="utf-8").splitlines())) > 200
    }
    assert not too_long


def test_a_list_that_is_too_long_is_worded_like_a_number_that_is_too_large():
    problem = warning("out-of-range", sign="max_length", limit=3)
    assert words_for("en", None).explain(problem) == "wrong value: it should be at most 3"


def test_a_problem_has_a_gist_and_advice():
    words, problem = words_for("en", None), warning("held-shorter", before=2)
    gist = words.gist(problem)
    assert gist.endswith("had 2 QSOs. The file may be cut off.")
    assert words.explain(problem).startswith(f"{gist}\nIf so, send the whole file.")


def test_an_organizers_phrase_takes_the_place_of_a_choice_and_of_its_advice(tmp_path):
    (tmp_path / "phrases-letters.toml").write_text(
        'clock.en = "Off by {{ hours }}.\\nUse UTC."\nodd-call.en = "Odd."'
    )
    words, clock = Words("en", tmp_path), warning("clock", hours=3)
    assert (words.gist(clock), words.explain(clock)) == ("Off by 3.", "Off by 3.\nUse UTC.")
    assert words.explain(warning("odd-call", call="X")) == "Odd."


def test_an_organizers_list_may_be_one_string_as_in_the_releases(tmp_path):
    (tmp_path / "phrases-results.toml").write_text('protocol-signatures.ru = "Judge|Clerk"')
    assert Words("ru", tmp_path).say_each("protocol-signatures") == ["Judge", "Clerk"]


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
