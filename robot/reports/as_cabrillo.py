"""An entry's ADIF logbooks as Cabrillo: what the robot understood of them."""

from robot.judging.model import Entry
from robot.judging.stations import station_of
from robot.logs.cabrillo.writer import write_cabrillo
from robot.logs.reader import read_qsos
from robot.mail.letter import File
from robot.radio.atlas import Atlas
from robot.radio.calls import file_stem
from robot.rules.contest import Contest


def converted_logs(entry: Entry, contest: Contest, atlas: Atlas) -> list[File]:
    """One file, or none if the entry has no logbook."""
    if not (logbooks := [log for log in entry.logs if log.format == "adif"]):
        return []
    station = station_of(entry, contest, atlas)
    category, people = station.category, entry.people if len(entry.people) > 1 else ()
    header = {
        "CREATED-BY": "logrobot, from ADIF",
        "CONTEST": contest.name.upper(),
        "CALLSIGN": entry.call,
        "CATEGORY": station.group.name if station.group_named else "",
        "CATEGORY-OPERATOR": "MULTI-OP" if category.multi else "SINGLE-OP",
        "CATEGORY-MODE": category.mode.replace("MIX", "MIXED"),
        "NAME": entry.name,
        "ADDRESS": entry.details.get("address", ""),
        "OPERATORS": "\n".join(
            ", ".join(filter(None, (it.name, str(it.born or ""), it.rank, "тренер" * it.coach)))
            for it in people
        ),
    }
    qsos = [qso for log in logbooks for qso in read_qsos(log, contest.layout)]
    return [File(f"{file_stem(entry.call)}.cbr", write_cabrillo(header, qsos, contest.layout))]
