"""Tidy lines are cut just as `str.split` would cut them."""

import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.logs.cabrillo.tidy import cut_lines

WORDS = ["QSO:", "7025", "CW", "2012-07-21", "0700", "RA3AAA", "599", "29", "RA3BBB", "599", "30"]
PIECES = ("7025 CW", "2012-07-21 0700", "RA3AAA", "599 29", "RA3BBB", "599 30")
UNTIDY = ("",) * 7


def test_any_white_space_parts_words():
    for space in {*filter(str.isspace, map(chr, range(sys.maxunicode + 1)))} - {"\n"}:
        assert cut_lines(space.join(["", *WORDS, "1", ""]), 2) == [(*PIECES, "1")]


@pytest.mark.parametrize(
    "words", [WORDS[:-1], [*WORDS, "12"], [*WORDS, "1", "1"], ["X-QSO:", *WORDS[1:]], []]
)
def test_other_lines_have_no_pieces(words):
    text = f"{' '.join(words)}\n{' '.join(WORDS)}"
    assert cut_lines(text, 2) == [UNTIDY, (*PIECES, "")]


@given(st.text("QSO: 1\n\r\x85"))
def test_no_line_is_lost_or_added(text):
    assert len(cut_lines(text, 1)) == len(text.split("\n"))
