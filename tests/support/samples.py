"""Small logs and letters, and the test data on disk."""

import csv
import json
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

import pypdf
import pytest
import tomli_w

from robot.demo.letters import letter
from robot.entries.details import make_entry
from robot.judging.results import judge
from robot.logs.reader import read_log, spans_in
from robot.radio.atlas import load_atlas
from robot.rules.files import load_contests

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "docs" / "examples"
CASES = sorted(path.parent for path in DATA.glob("cases/*/*/expected.json"))
NRL_WORKED = DATA / "cases" / "nrl-2011" / "worked"

NAME = "Образцов Пётр Ильич"
DETAILS = f"""Ф.И.О.: {NAME}
Адрес: 394000, г. Воронеж, ул. Примерная, д. 1
Личный позывной: UA3QAA
Категория: 1
Мощность: 100 Вт
Год рождения: 1961
Разряд: КМС
Телефон: +7 000 000-00-01
"""
_LINES = {  # frequency and mode, and an exchange, that are good in each Cabrillo contest
    "nrl-2011": ("3550 CW", "599 {:03}"),
    "voronezh-2012": ("14025 CW", "599 29"),
    "smolensk-2010": ("3550 CW", "599 {:03}"),
    "druzhba-2009": ("7080 PH", "15 {:03}"),
}


def real(name):
    """Real logs are other people's, so they lie beside the checkout or nowhere."""
    folder = ROOT.parent / "shared" / name
    if not folder.exists():
        pytest.skip(f"../shared/{name} is absent")
    return folder


@cache
def rules(name):
    example = EXAMPLES / f"{name}.toml"
    return load_contests(load_atlas(), example if example.exists() else None)[name]


def expected_of(case):
    """The entries of expected.json, without the notes that explain some of its lines."""
    return json.loads(
        (case / "expected.json").read_text(encoding="utf-8"),
        object_hook=lambda found: {key: value for key, value in found.items() if key != "why"},
    )["entries"]


def by_call(entries):
    """Without the findings, which are no part of a result."""
    return {it["call"]: {key: it[key] for key in it if key != "findings"} for it in entries}


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def other_call(number):
    return f"RW{number // 676 % 10}Z{chr(65 + number // 26 % 26)}{chr(65 + number % 26)}"


def qso_lines(call, count, contest="nrl-2011", hours_fast=0):
    band, exchange = _LINES[contest]
    start = rules(contest).start + timedelta(hours=hours_fast)
    return [
        f"QSO: {band} {start + timedelta(minutes=n * 100 // count):%Y-%m-%d %H%M} "
        f"{call} {exchange.format(n + 1)} {other_call(n)} {exchange.format(7)}"
        for n in range(count)
    ]


def cabrillo(call="RA3AAA", qsos=10, contest="nrl-2011", **header):
    """`qsos` is a number of good lines, or the lines themselves. A header of None is left out."""
    usual = {
        "CALLSIGN": call,
        "CATEGORY_OPERATOR": "SINGLE-OP",
        "NAME": NAME,
        "ADDRESS": "101000, Москва, а/я 1",
    }
    head = [
        f"{key.replace('_', '-')}: {value}"
        for key, values in (usual | header).items()
        if values is not None
        for value in values.split("\n")
    ]
    lines = qso_lines(call, qsos, contest) if isinstance(qsos, int) else qsos
    return "\n".join(["START-OF-LOG: 3.0", *head, *lines, "END-OF-LOG:", ""])


def edi(call="RA9AAA", band="144 MHz", qsos=5, **header):
    usual = {
        "PCall": call,
        "PWWLo": "MO05QD",
        "PSect": "SOMB",
        "PBand": band,
        "RName": NAME,
        "RAdr1": "454000, Челябинск, а/я 1",
        "nalOpRazr1": "4",
    }
    start = datetime.fromisoformat("2015-08-01T15:00Z")
    records = [
        f"{start + timedelta(minutes=n):%y%m%d;%H%M};{other_call(n)};"
        f"1;59;{n + 1:03};59;007;;MO06HU;1;;;;"
        for n in range(qsos if isinstance(qsos, int) else 0)
    ] or qsos
    head = [f"{key}={value}" for key, value in (usual | header).items() if value is not None]
    return "\n".join(["[REG1TEST;1]", *head, f"[QSORecords;{len(records)}]", *records, ""])


def log_letter(log=None, call="RA3AAA", sender=None, subject=None, text="", **headers):
    """A letter with one log attached, from the station's own address."""
    log = cabrillo(call) if log is None else log
    sender = sender or f"{call.lower()}@example.org"
    return letter(sender, subject or call, text, {f"{call}.log": log.encode("cp1251")}, **headers)


def voronezh_letter(call="UA3QAA", qsos=10, text=DETAILS, **header):
    return log_letter(cabrillo(call, qsos, "voronezh-2012", **header), call, text=text)


def log_of(text):
    (log,) = find_logs("log.txt", text)
    return log


def judged(contest, *texts):
    contest, atlas = rules(contest) if isinstance(contest, str) else contest, load_atlas()
    return judge([make_entry([log_of(text)], contest, atlas) for text in texts], contest, atlas)


def verdicts(results):
    return {s.call: [qso.verdict for qso in s.qsos] for s in results.stations}


def rule_file(folder, parent, **changes):
    """A file with the contest "ours", which is `parent` with these changes."""
    path = folder / "ours.toml"
    path.write_text(tomli_w.dumps({"ours": {"extends": parent, **changes}}), encoding="utf-8")
    return path


def changed_rules(folder, parent, **changes):
    return load_contests(load_atlas(), rule_file(folder, parent, **changes))["ours"]


def pdf_text(path):
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(path).pages)


def find_logs(file, text):
    return [
        read_log(file, it.format, text[it.start : it.end], it.first_line) for it in spans_in(text)
    ]
