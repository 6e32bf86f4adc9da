"""Which spellings of clubs are offered for merging."""

import pytest

from robot.entries.details import make_entry
from robot.judging.clubs import club_mergers
from robot.radio.atlas import load_atlas
from tests.support.samples import cabrillo, log_of, other_call


def mergers(*clubs, **options):
    logs = [log_of(cabrillo(other_call(n), 1, CLUB=club)) for n, club in enumerate(clubs)]
    return club_mergers([make_entry([log], None, load_atlas()) for log in logs], **options)


def test_every_spelling_of_a_club_is_offered_under_the_commonest():
    spellings = [
        *("Радиоклуб «Орлёнок»", 'РАДИОКЛУБ "ОРЛЕНОК"', "РК Орлёнок", "р/к Орленок", "Opлeнoк"),
        *("клуб «Орлёнок»", "Орлнок", "Радиоклб Орлёнок", "RC Orlenok"),
    ]
    (merger,) = mergers(*spellings, "Маяк", "нет")
    assert merger.name == "Радиоклуб «Орлёнок»" and merger.calls.keys() == set(spellings)
    assert merger.calls["РК Орлёнок"] == [other_call(2)]


@pytest.mark.parametrize(
    "clubs",
    [
        ("Маяк", "«МАЯК»"),  # the standings count these as one already
        ("RK3AWA", "RK3AWB"),
        ("Школа 12", "Школа 13"),
        ("RCC", "UCC"),
        ("Радиоклуб", "РК"),
        ("Радиоклуб Волна", "Радиоклуб Волга"),
    ],
)
def test_nothing_is_offered_for(clubs):
    assert mergers(*clubs) == []


def test_an_entrants_second_club_is_looked_at_where_it_counts():
    assert mergers("Маяк, РК Эфир", "Эфир") == []
    (merger,) = mergers("Маяк, РК Эфир", "Эфир", several_clubs=True)
    assert merger.calls.keys() == {"РК Эфир", "Эфир"}
