"""What reading a letter costs, as the letter grows."""

import time

from robot.entries.details_in_text import read_details
from robot.logs.reader import read_qsos
from robot.mail.letter import read_envelope
from robot.unpacking.limits import Limits
from robot.unpacking.search import search_letter
from tests.support.awkward import SHAPES
from tests.support.samples import rules


def readers(folder):
    """letters that repeat one awkward piece 5,000 times, then 50,000"""
    ratios = {name: _growth(shape(5000), shape(50_000)) for name, shape in SHAPES.items()}
    worst = max(ratios, key=ratios.get)
    median = sorted(ratios.values())[len(ratios) // 2]
    yield f"{len(ratios)} shapes; times: median {median:.1f}, worst {ratios[worst]:.1f} ({worst})"


def _growth(small, large):
    """The small letter is read ten times over, so that both timings meet the same noise."""
    rounds = [(_reading_time([small] * 10), _reading_time([large])) for _ in range(7)]
    tenfold, whole = map(min, zip(*rounds, strict=True))
    return 10 * whole / tenfold


def _reading_time(letters):
    start = time.process_time()
    for raw in letters:
        read_envelope(raw)
        contents = search_letter(raw, Limits())
        read_details(contents.text)
        for found in contents.logs:
            read_qsos(found.log, rules("nrl-2011").layout if found.log.format != "edi" else None)
    return time.process_time() - start
