"""A small made-up contest, to which a test adds the rules that it is about."""

import tomllib
from datetime import datetime, timedelta

import tomli_w

from robot.radio.atlas import load_atlas
from robot.rules.files import load_contests
from tests.support.samples import cabrillo

START = datetime.fromisoformat("2025-03-01T06:00Z")
PLAIN = """
title = "A made-up contest"
tours = [{ start = 2025-03-01T06:00:00Z, end = 2025-03-01T08:59:00Z, split_minutes = 60 }]
deadline = 2025-03-10
bands = ["80m", "40m"]
modes = ["CW", "PH"]
exchange = ["rst", "serial"]
repeats.once_per = ["tour", "band", "mode"]
cross_check = { minutes = 2, loser = "both", no_log = "credited" }
points = [{ value = 1 }]
"""


def rules_in(folder, lines):
    """A file with the contest "ours". Each key of `lines` replaces the plain one."""
    path = folder / "rules.toml"
    path.write_text(tomli_w.dumps({"ours": tomllib.loads(PLAIN) | tomllib.loads(lines)}), "utf-8")
    return path


def contest_in(folder, lines):
    return load_contests(load_atlas(), rules_in(folder, lines))["ours"]


def log(call, *qsos, **header):
    """A QSO is `minute frequency mode sent… > call received…`. A listener's has no `>`."""
    lines = []
    for minute, frequency, mode, rest in (qso.split(None, 3) for qso in qsos):
        own = call if ">" in rest else ""
        when = f"{START + timedelta(minutes=int(minute)):%Y-%m-%d %H%M}"
        lines.append(f"QSO: {frequency} {mode} {when} {own} {rest.replace('>', '')}")
    return cabrillo(call, lines, **header)


def working(call, *qsos, **header):
    """A log whose exchanges do not matter. A QSO is `minute frequency mode call`."""
    lines = []
    for number, (channel, _, other) in enumerate((qso.rpartition(" ") for qso in qsos), 1):
        report = "599" if channel.endswith("CW") else "59"
        lines.append(f"{channel} {report} {number:03} > {other} {report} 001")
    return log(call, *lines, **header)
