"""The judges' private files: protocol, awards with postal addresses, and diplomas."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Literal

import typst

from robot.errors import UsageError
from robot.mail.letter import File
from robot.reports.diploma_look import Look
from robot.reports.file_set import naming
from robot.reports.papers import Papers
from robot.reports.words import Words
from robot.reports.workbook import workbook

PAPERS = [f"{name}.{ending}" for name in ("protocol", "awards") for ending in ("xlsx", "pdf")]
PAPERS += ["diplomas.pdf", "extracts.pdf"]


def judges_files(papers: Papers, words: Words, look: Look) -> Iterator[File]:
    for name, document in (("protocol", papers.protocol), ("awards", papers.awards)):
        if document:
            with naming(f"{name}.xlsx"):  # the library builds it in temporary files
                sheets = workbook(document)
            yield File(f"{name}.xlsx", sheets)
            yield File(f"{name}.pdf", _typeset("document.typ", asdict(document), words))
    if papers.diplomas:
        yield File("diplomas.pdf", diplomas_pdf(papers.diplomas, words, look))
    if papers.extracts:
        yield File(
            "extracts.pdf", _typeset("document.typ", list(map(asdict, papers.extracts)), words)
        )


def diplomas_pdf(pages: object, words: Words, look: Look) -> bytes:
    return _typeset("diplomas.typ", pages, words, look=look.for_typst)


def picture_of(template: str, data: object, words: Words) -> bytes:
    return _typeset(template, data, words, "png")


def _typeset(
    template: str, data: object, words: Words, kind: Literal["pdf", "png"] = "pdf", **more: object
) -> bytes:
    """Typesets data, which goes in as JSON and never as markup. Typst's fonts have Cyrillic."""
    path = next(folder / template for folder in words.folders if (folder / template).is_file())
    inputs = {key: json.dumps(value) for key, value in {"data": data, **more}.items()}
    try:
        made = typst.compile(path, format=kind, sys_inputs=inputs, ignore_system_fonts=True)
    except typst.TypstError as cause:
        raise UsageError("bad-template", name=template, cause=str(cause)) from None
    assert isinstance(made, bytes)
    return made
