"""The judges' private files: protocol, awards with postal addresses, and diplomas."""

import json
from collections.abc import Iterator
from dataclasses import asdict

import typst

from robot.errors import UsageError
from robot.mail.letter import File
from robot.reports.file_set import naming
from robot.reports.papers import Papers
from robot.reports.words import Words
from robot.reports.workbook import workbook

PAPERS = [f"{name}.{ending}" for name in ("protocol", "awards") for ending in ("xlsx", "pdf")]
PAPERS += ["diplomas.pdf", "extracts.pdf"]


def judges_files(papers: Papers, words: Words) -> Iterator[File]:
    for name, document in (("protocol", papers.protocol), ("awards", papers.awards)):
        if document:
            with naming(f"{name}.xlsx"):  # the library builds it in temporary files
                sheets = workbook(document)
            yield File(f"{name}.xlsx", sheets)
            yield File(f"{name}.pdf", _pdf("document.typ", asdict(document), words))
    if papers.diplomas:
        yield File("diplomas.pdf", diplomas_pdf(papers.diplomas, words))
    if papers.extracts:
        yield File("extracts.pdf", _pdf("document.typ", list(map(asdict, papers.extracts)), words))


def diplomas_pdf(pages: object, words: Words) -> bytes:
    return _pdf("diplomas.typ", pages, words)


def _pdf(template: str, data: object, words: Words) -> bytes:
    """Typesets data, which goes in as JSON and never as markup. Typst's fonts have Cyrillic."""
    path = next(folder / template for folder in words.folders if (folder / template).is_file())
    try:
        pdf = typst.compile(path, sys_inputs={"data": json.dumps(data)}, ignore_system_fonts=True)
    except typst.TypstError as cause:
        raise UsageError("bad-template", name=template, cause=str(cause)) from None
    assert isinstance(pdf, bytes)
    return pdf
