"""What entrants are told of a season: their standing in each results letter, and their diplomas."""

import json
from collections.abc import Sequence

from robot.entries.dossier import owner_of
from robot.home.robot import Robot
from robot.mail.compose import Draft
from robot.mail.letter import File
from robot.notices.owners import Addressee
from robot.radio.calls import file_stem
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.seasons.adding_up import Standings, standings_of
from robot.seasons.papers import diploma, last_entry
from robot.text import digest_of

_WHAT_IT_SAYS = ("heading", "call", "name", "reason", "result")


def seasons_with(robot: Robot, contest: Contest) -> list[Standings]:
    """As the public has them."""
    resources = robot.resources
    return [
        standings_of(robot, season, published=True)
        for season in resources.seasons.values()
        if any(each.name == contest.name for each in resources.contests_of(season))
    ]


def standing_in_words(call: str, seasons: Sequence[Standings], words: Words) -> str:
    """A line for each table of each season. Empty if the station stands in none."""
    return "".join(
        words.say(
            "season-standing" if line.place else "season-standing-unplaced",
            standings=standings,
            table=table,
            line=line,
        )
        + "\n"
        for standings in seasons
        for table, lines in standings.tables.items()
        for line in lines
        if line.call == call
    )


def mail_the_diplomas(robot: Robot, standings: Standings) -> None:
    """Once the season is over. A diploma goes again only if it would read otherwise."""
    for won in [] if standings.is_provisional else standings.awards:
        entry = last_entry(robot, standings, won.line)
        if not (won.award.diploma and entry and robot.may_write_to(owner_of(entry))):
            continue
        words = robot.resources.words(entry.language)
        page = diploma(won, entry, standings, words)
        mark = digest_of(json.dumps([page[key] for key in _WHAT_IT_SAYS]))
        once = f"season {standings.season.name} {mark}"
        if not robot.store.notes.get(once):
            from robot.reports.judges_files import diplomas_pdf  # heavy, and seldom needed

            facts = {"season": standings.season, "call": entry.call, "reason": page["reason"]}
            text = f"{words.say('season-diploma-letter', **facts)}\n\n{words.say('signature')}\n"
            file = File(
                f"{file_stem(entry.call)}-diploma.pdf",
                diplomas_pdf([page], words, robot.resources.look),
            )
            draft = Draft(words.say("subject-season-diploma", **facts), text, files=[file])
            entries = [(name, entry.call) for name in list(won.line.rounds)[-1:]]
            Addressee(robot, owner_of(entry), entries, words).send("report", draft)
            robot.store.notes.set(once, robot.now())
