"""How long work reports its progress without knowing who is watching."""

from collections.abc import Collection, Iterable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    def __call__(self, items: Collection[T], step: str, /) -> Iterable[T]: ...


def unwatched(items: Collection[T], step: str, /) -> Iterable[T]:
    return items
