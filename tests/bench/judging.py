"""How long `score` takes: against a parser, as the input grows, and on awkward shapes."""

import sys
from datetime import timedelta

from robot.demo.loggers import log_files
from robot.demo.simulation import Plan, simulate
from robot.radio.atlas import load_atlas
from tests.bench.measure import LOGROBOT, against, compared, fastest
from tests.support.club import FIVE
from tests.support.samples import EXAMPLES, cabrillo, qso_lines, rules

_EACH_FILE = "import pathlib, sys\nfor path in pathlib.Path(sys.argv[1]).iterdir():\n    "
_FLOOR = _EACH_FILE + "[line.split() for line in path.read_text().splitlines()]"
# Neither rival keeps a file once it is read, which is their fastest way.
_CABRILLO = (
    "from cabrillo.parser import parse_log_file\n"
    + _EACH_FILE
    + "parse_log_file(path, ignore_unknown_key=True, check_categories=False, ignore_order=True)"
)


def million(folder):
    """one million lines in 3,000 logs of voronezh-2012"""
    logs, lines = _simulated(folder, "voronezh-2012", 3000, 1_000_000)
    rivals = [(sys.executable, "-c", program, logs) for program in (_CABRILLO, _FLOOR)]
    ours, parser, floor = fastest([_score("voronezh-2012", logs), *rivals], folder / "out")
    yield f"logrobot score --json   {ours}   ({lines:,} lines)"
    yield f"cabrillo, parsing only  {parser}"
    yield f"floor, read and split   {floor}"
    yield f"times cabrillo: {against(ours.seconds / parser.seconds, 1)}"
    yield f"times the floor: {against(ours.seconds / floor.seconds, 8)}"
    yield f"peak MB: {against(ours.mb, 350)}"


def world(folder):
    """a million lines in 3,000 logs: of voronezh-2012, then of cq-ww-cw-2024"""
    names = ("voronezh-2012", "cq-ww-cw-2024")
    usual, worldwide = (_score(it, _simulated(folder, it, 3000, 1_000_000)[0]) for it in names)
    rules_file = ("--rules", EXAMPLES / "cq-ww-cw-2024.toml")
    small, large = fastest([usual, (*worldwide, *rules_file)], folder / "out")
    yield f"{small}  {large}   times: {against(large.seconds / small.seconds, 1.3)}"


def growth(folder):
    """100,000 lines in 300 logs, then a million in 3,000"""
    for name in FIVE:
        sizes = [_simulated(folder, name, logs, logs * 1000 // 3)[0] for logs in (300, 3000)]
        yield _tenfold(name, [_score(name, logs) for logs in sizes], folder)


def five_million(folder):
    """five million lines in 10,000 logs of voronezh-2012"""
    logs, lines = _simulated(folder, "voronezh-2012", 10_000, 5_000_000)
    parse = (sys.executable, "-c", _CABRILLO, logs)
    ours, parser = fastest([_score("voronezh-2012", logs), parse], folder / "out", rounds=1)
    yield f"logrobot score --json   {ours}   ({lines:,} lines)"
    yield f"cabrillo, parsing only  {parser}"


def awkward(folder):
    """10,000 lines, then 100,000, of nrl-2011"""
    for shape in (one_long_log, two_stations, all_alike, busted_calls, clocks_apart, a_listener):
        sizes = [_written(folder / f"{shape.__name__}{n}", shape(n)) for n in (10_000, 100_000)]
        yield _tenfold(shape.__doc__, [_score("nrl-2011", logs) for logs in sizes], folder)


def one_long_log(lines):
    """one long log"""
    return {"RA3AAA.cbr": cabrillo(qsos=qso_lines("RA3AAA", lines))}


def two_stations(lines, serials=10**6, logged_as="RA3BBB", late=0):
    """two stations, each other"""
    return {
        "RA3AAA.cbr": cabrillo("RA3AAA", _meetings("RA3AAA", logged_as, lines // 2, serials)),
        "RA3BBB.cbr": cabrillo("RA3BBB", _meetings("RA3BBB", "RA3AAA", lines // 2, serials, late)),
    }


def all_alike(lines):
    """…with one exchange"""
    return two_stations(lines, serials=1)


def busted_calls(lines):
    """…with a busted call"""
    return two_stations(lines, logged_as="RA3BBD")


def clocks_apart(lines):
    """…with clocks apart"""
    return two_stations(lines, late=10)


def a_listener(lines):
    """…and a listener"""
    heard = cabrillo("UA3-170-1", _meetings("RA3AAA", "RA3BBB", lines // 3, 10**6))
    return two_stations(lines * 2 // 3) | {"listener.cbr": heard}


def _meetings(own, call, count, serials, late=0):
    start = rules("nrl-2011").start
    return [
        f"QSO: 3550 CW {start + timedelta(minutes=n * 100 // count + late):%Y-%m-%d %H%M} "
        f"{own} 599 {n % serials + 1} {call} 599 {n % serials + 1}"
        for n in range(count)
    ]


def _tenfold(title, commands, folder):
    return compared(title, *fastest(commands, folder / "out", rounds=2), 13)


def _score(contest, logs):
    return (*LOGROBOT, "score", contest, logs, "--json")


def _simulated(folder, name, logs, lines):
    players = simulate(rules(name), load_atlas(), Plan(logs, lines))
    files = {name_: text for it in players for name_, text in log_files(it, rules(name)).items()}
    return _written(folder / f"{name}-{logs}", files), sum(len(it.lines) for it in players)


def _written(folder, files):
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())
    return folder
