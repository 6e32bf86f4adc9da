"""The CPU time and the peak memory of a whole process."""

import os
import subprocess
import sys
from typing import NamedTuple

LOGROBOT = (sys.executable, "-m", "robot", "--lang", "en")

# A child starts with its parent's peak memory, so a small process stands between.
_WATCHER = """
import resource, subprocess, sys
with open(sys.argv[1], "wb") as out:
    subprocess.run(sys.argv[2:], stdout=out, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
per_mb = 2**20 if sys.platform == "darwin" else 2**10
print(used.ru_utime + used.ru_stime, used.ru_maxrss / per_mb)
"""


class Cost(NamedTuple):
    seconds: float
    mb: float

    def __str__(self):
        return f"{self.seconds:6.2f} s {self.mb:5.0f} MB"


def keep_bytecode_in(folder):
    """An installed program is compiled once, whatever the shell says about this checkout."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder)


def cost_of(command, out):
    watcher = [sys.executable, "-c", _WATCHER, out, *command]
    done = subprocess.run(watcher, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return Cost(*map(float, done.stdout.split()))


def fastest(commands, out, rounds=3):
    """The commands take turns, so that a slow spell of the machine hits them alike."""
    costs = [[cost_of(command, out) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*costs, strict=True)]


def typical(rounds):
    """Of rounds of two costs each, the one with the median ratio.

    A short command's best time is luck, but two that run back to back meet the same machine.
    """
    ranked = sorted(rounds, key=lambda costs: costs[1].seconds / costs[0].seconds)
    return ranked[len(ranked) // 2]


def compared(title, small, large, most):
    return f"{title:<26}{small}  {large}   times: {against(large.seconds / small.seconds, most)}"


def against(value, most):
    return f"{value:.3g} (target {most}: {'met' if value <= most else 'MISSED'})"
