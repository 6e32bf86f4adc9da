"""The progress bar."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import Progress

T = TypeVar("T")


def with_bar(items: Collection[T], title: str) -> Iterator[T]:
    """It is drawn on standard error and wiped when done. Standard output is left alone."""
    console = Console(stderr=True)
    with Progress(console=console, transient=True, redirect_stdout=False) as bar:
        yield from bar.track(items, total=len(items), description=title)
