"""Cut and garbled input gives results or stated errors, with work that is linear in its size."""

import cProfile
import pstats
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robot.checking.lone_log import check_log
from robot.demo.letters import zipped
from robot.entries.details_in_text import read_details
from robot.mail.letter import File, read_envelope
from robot.radio.atlas import load_atlas
from robot.reports.words import words_for
from robot.unpacking.limits import Limits
from robot.unpacking.search import search_file, search_letter
from tests.support.awkward import SHAPES
from tests.support.club import FIVE
from tests.support.samples import DATA, DETAILS, cabrillo, edi, rules
from tests.unpacking.test_search import FORMS, rarred, seven_zipped, tarred

CABRILLO = cabrillo(OPERATORS="Образцов, Пётр, Ильич, 1995, КМС, RA3AAA, 1", SOAPBOX=DETAILS)
LOGS = [CABRILLO.encode("cp1251"), CABRILLO.encode("utf-16"), edi().encode()]
LOGS.append((DATA / "slips" / "adif-in-strings.adi").read_bytes())
ARCHIVES = [pack(LOGS[0]) for pack in (lambda data: zipped({"a": data}), tarred)]
OPENED_APART = [seven_zipped(LOGS[0]), rarred(LOGS[0])]  # each takes a process
LETTERS = [
    *FORMS.values(),
    *(path.read_bytes() for path in sorted(DATA.glob("letters/[fh]*/*.eml"))),
]
AWKWARD = [
    b"\n",
    b"\r",
    b":",
    b";",
    b" ",
    b"=?",
    b"?=",
    b"\x00",
    b"\xff",
    b"--",
    b"<",
    b'"',
    b"9" * 30,
]
AWKWARD += [text.encode() for text in ("²", "٣", "\u2028", "ß", "\x85")]


@st.composite
def garbled(draw, samples):
    data = bytearray(draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 6))):
        at, length = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 1, 1, 4, 40, 10**6]))
        data[at : at + length] = draw(st.sampled_from(AWKWARD) | st.binary(max_size=4))
    return bytes(data)


def messages_about(contents):
    contests, now = [rules(name) for name in FIVE], datetime.now(UTC)
    problems = [*contents.others, *filter(None, [contents.over_limit])]
    for found in contents.logs:
        problems += check_log(found.log, contests, None, load_atlas(), now).problems
    read_details(contents.text)
    return [words_for("ru", None).explain(problem) for problem in problems]


@settings(max_examples=400)
@given(garbled(LOGS + ARCHIVES))
def test_a_garbled_file_gives_logs_or_stated_errors(data):
    contents = search_file(File("a", data), Limits())
    messages = messages_about(contents)
    assert all(messages) and (contents.logs or messages)


@settings(max_examples=25)
@given(garbled(OPENED_APART))
def test_a_garbled_7z_or_rar_gives_logs_or_stated_errors(data):
    contents = search_file(File("a", data), Limits())
    assert contents.logs or messages_about(contents)


@settings(max_examples=400)
@given(garbled(LETTERS))
def test_a_garbled_letter_gives_logs_or_stated_errors(raw):
    envelope = read_envelope(raw)
    assert "\n" not in envelope.subject + envelope.sender + envelope.message_id
    assert all(messages_about(search_letter(raw, Limits())))


def work(raw):
    """Function calls, which unlike seconds are the same on every run. `make bench` times them."""
    with cProfile.Profile() as profile:
        messages_about(search_letter(raw, Limits()))
    return pstats.Stats(profile).total_calls


@pytest.mark.parametrize("shape", SHAPES)
def test_ten_times_the_input_is_at_most_twelve_times_the_work(shape):
    work(SHAPES[shape](10))
    assert work(SHAPES[shape](3000)) <= 12 * work(SHAPES[shape](300))
