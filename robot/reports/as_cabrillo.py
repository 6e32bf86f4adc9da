"""An entry's ADIF logbooks as Cabrillo: what the robot understood of them."""

from robot.judging.model import Entry
from robot.judging.stations import station_of
from robot.logs.cabrillo.writer import write_cabrillo
from robot.logs.model import Log
from robot.logs.people import Person
from robot.mail.letter import File
from robot.radio.atlas import Atlas
from robot.radio.calls import file_stem
from robot.rules.contest import Contest


def logbooks_of(entry: Entry) -> list[Log]:
    return [log for log in entry.logs if log.format == "adif"]


def converted_logs(entry: Entry, contest: Contest, atlas: Atlas) -> list[File]:
    """The entry as one Cabrillo file, or no file if it has no logbook."""
    if not (logbooks := logbooks_of(entry)):
        return []
    station = station_of(entry, contest, atlas)
    category = station.category
    team = entry.people if len(entry.people) > 1 else ()
    header = {
        "CREATED-BY": "logrobot, from ADIF",
        "CONTEST": contest.name.upper(),
        "CALLSIGN": entry.call,
        "CATEGORY": station.group.name if station.group_named else "",
        "CATEGORY-OPERATOR": "MULTI-OP" if category.multi else "SINGLE-OP",
        "CATEGORY-MODE": category.mode.replace("MIX", "MIXED"),
        "NAME": entry.name,
        "ADDRESS": entry.details.get("address", ""),
        "OPERATORS": "\n".join(map(_operators_line, team)),
    }
    qsos = [qso for log in logbooks for qso in contest.read_qsos(log)]
    return [File(f"{file_stem(entry.call)}.cbr", write_cabrillo(header, qsos, contest.layout))]


def _operators_line(person: Person) -> str:
    details = [person.name, person.born, person.rank, "тренер" if person.coach else ""]
    return ", ".join(str(detail) for detail in details if detail)
