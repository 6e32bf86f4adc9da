"""The law for whole records and files: what is changed in one is understood or named."""

import random

import pytest

from robot.checking.review import Review
from robot.entries.details import make_entry
from robot.radio.atlas import load_atlas
from tests.logs.test_the_law import good_logs
from tests.support.samples import find_logs, rules

ROUNDS = 250


def reviewed(text, contest):
    entry = make_entry(find_logs("log", text), contest, load_atlas())
    review = Review(entry, contest, load_atlas())
    said = [(q.minute, q.band, q.mode, q.call, q.sent, q.received) for q in review.station.qsos]
    return said, {(problem.code, problem.line) for problem in review.problems}


def records_of(text, contest):
    (log,) = find_logs("log", text)
    words = [qso.text.split() for qso in contest.read_qsos(log)]
    return [
        [
            *(("CALL", line[8]), ("QSO_DATE", line[3].replace("-", "")), ("TIME_ON", line[4])),
            *(("FREQ", f"{int(line[1]) / 1000:.3f}"), ("MODE", line[2].replace("PH", "SSB"))),
            *(("STATION_CALLSIGN", line[5]), ("RST_SENT", line[6]), ("RST_RCVD", line[9])),
            *(("STX_STRING", line[7]), ("SRX_STRING", line[10])),
        ]
        for line in words
    ]


def as_adif(records):
    lines = (" ".join(f"<{name}:{len(value)}>{value}" for name, value in each) for each in records)
    return "<EOH>\n" + "".join(f"{line} <EOR>\n" for line in lines)


def renamed(old, new):
    return lambda fields, _: [(new if name == old else name, value) for name, value in fields]


LOGGERS_WAYS = [  # each holds for a whole file, and changes nothing
    lambda fields, number: [*fields, ("STX", f"{number:05}")],
    lambda fields, number: [*fields, ("STX", "1")],
    lambda fields, number: [*fields, ("STX_STRING", "Error: no exchange set")],
    lambda fields, number: [*fields[:8], ("STX_STRING", "Error: no exchange set"), *fields[8:]],
    lambda fields, number: [*fields, ("QTH", "Ufa"), ("APP_DXLOG_XQSO", "N")],
    renamed("SRX_STRING", "QTH"),
    renamed("SRX_STRING", "COMMENT"),
    renamed("TIME_ON", "TIME_OFF"),
]


@pytest.mark.parametrize("name", ["voronezh-2012", "smolensk-2010", "nrl-2011"])
def test_adif_is_understood_or_named(name):
    contest, rng = rules(name), random.Random(name)
    logs = [records_of(text, contest) for text, *_ in good_logs(contest)]
    for _ in range(ROUNDS):
        records, way = rng.choice(logs), rng.choice(LOGGERS_WAYS)
        good, known = reviewed(as_adif(records), contest)
        records = [way(fields, number) for number, fields in enumerate(records, 1)]
        assert reviewed(as_adif(records), contest)[0] == good, as_adif(records)
        record = rng.choice(records)
        at = rng.randrange(len(record))
        if rng.random() < 0.5:
            del record[at]
        else:
            record.insert(rng.choice([at, at + 1]), rng.choice(records)[at])
        said, named = reviewed(as_adif(records), contest)
        assert said == good or named - known, as_adif([record])


def test_an_edi_file_that_is_cut_anywhere_is_named():
    contest, rng = rules("ural-cup-2015"), random.Random(1)
    logs = [text.replace("\r", "") for text, *_ in good_logs(contest)]
    for _ in range(ROUNDS):
        text = rng.choice(logs)
        good, known = reviewed(text, contest)
        start = text.index("\n", text.index("[QSORecords"))
        cut = text[: rng.randrange(start, len(text))]
        said, named = reviewed(cut, contest)
        assert said == good or named - known, cut[-100:]
