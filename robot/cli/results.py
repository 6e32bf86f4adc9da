"""Printing and writing what `score` and `judge` give."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from robot.cli.terminal import Terminal
from robot.errors import Problem, note

if TYPE_CHECKING:
    from robot.home.resources import Resources
    from robot.judging.results import Results
    from robot.runs.runs import Run


def print_results(
    terminal: Terminal,
    results: "Results",
    as_json: bool,
    skipped: Sequence[tuple[str, Problem]] = (),
) -> None:
    from robot.reports.json_output import results_json

    reasons = [(file, terminal.words.gist(why)) for file, why in skipped]
    if as_json:
        terminal.print_json(results_json(results, reasons, terminal.words))
    else:
        terminal.show("results.txt", results=results)
        terminal.tell([note("skipped", file=file, reason=why) for file, why in reasons], aside=True)


def write_folders(
    terminal: Terminal, run: "Run", out: Path, resources: "Resources", language: str
) -> None:
    from robot.runs.out_folder import write_outputs

    language = terminal.chosen_language or language
    terminal.tell([write_outputs(run, out, resources, language, terminal.progress)], aside=True)
