"""The SHA-256 hashes by which a run is known. Earlier releases stored the same ones."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict

from robot.judging.awards import Awarded
from robot.judging.model import Decision, Entry
from robot.radio.atlas import Atlas
from robot.rules.contest import Contest


def sha256(pieces: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece.encode())
    return digest.hexdigest()


def hash_of_logs(entries: Iterable[Entry]) -> str:
    def as_text(entry: Entry) -> str:
        logs = [(log.file, log.first_line, log.text) for log in entry.logs]
        facts = [entry.received, entry.late, entry.paper, entry.sender, entry.details, entry.people]
        return json.dumps([entry.call, logs, facts], default=str, sort_keys=True)

    return sha256(map(as_text, entries))


def hash_of_rules(contest: Contest, atlas: Atlas) -> str:
    """Without the defaults, so that a key added by a later release leaves it as it was."""
    wording = {"groups": {"__all__": {"title_en"}}}
    return sha256([contest.model_dump_json(exclude_unset=True, exclude=wording), atlas.fingerprint])


def is_hash_of_rules(stored: str, contest: Contest, atlas: Atlas) -> bool:
    """Releases 1.0 and 1.1 hashed the groups' English titles too."""
    as_released = sha256([contest.model_dump_json(exclude_unset=True), atlas.fingerprint])
    return stored in (hash_of_rules(contest, atlas), as_released)


def hash_of_decisions(decisions: Iterable[Decision]) -> str:
    def as_text(decision: Decision) -> str:
        fields = asdict(decision)
        del fields["part_of"]  # it matters only for undoing
        return json.dumps(fields, default=str)

    return sha256(map(as_text, decisions))


def hash_of_outcome(result: str, awards: Sequence[Awarded], tickets: Sequence[str]) -> str:
    """`result` is the hash of the scores and places. This adds who wins what."""
    won = [(each.key, each.station.call, each.table, each.place, each.among) for each in awards]
    return sha256([result, json.dumps([won, tickets])])
