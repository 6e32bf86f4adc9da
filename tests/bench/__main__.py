"""`make bench`. docs/performance.md has the method and the figures."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.bench import crowds, home, judging, long_run, pages, readers, start, year
from tests.bench.measure import keep_bytecode_in

USUAL = {
    "million": judging.million,
    "world": judging.world,
    "growth": judging.growth,
    "awkward": judging.awkward,
    "start": start.start,
    "senders": home.senders,
    "entries": home.entries,
    "pages": pages.pages,
    "uploads": pages.uploads,
    "ties": home.ties,
    "crowds": crowds.crowds,
    "contests": long_run.contests,
    "long-run": long_run.long_run,
    "year": year.year,
    "readers": readers.readers,
}
PARTS = USUAL | {"five-million": judging.five_million}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"No such part: {', '.join(unknown)}. There are: {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in sys.argv[1:] or USUAL:
        print(f"\n{name}: {PARTS[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            keep_bytecode_in(Path(folder) / "bytecode")
            for line in PARTS[name](Path(folder)):
                print(f"  {line}", flush=True)
