"""What each folder of a mailbox is for. Not every server flags them, so names count too."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Literal

# `everything` is Gmail's archive, which also holds sent mail. `spent` is what has no use for us.
Role = Literal["inbox", "spam", "filed", "everything", "other", "spent"]
Listed = tuple[Collection[bytes], bytes | None, str]  # a folder's flags, delimiter and name

_READING_ORDER: tuple[Role, ...] = ("inbox", "spam", "filed", "everything", "other")
_FLAGS: dict[bytes, Role] = {
    **dict.fromkeys((b"\\junk", b"\\spam"), "spam"),
    **dict.fromkeys((b"\\sent", b"\\drafts", b"\\trash", b"\\flagged", b"\\important"), "spent"),
    b"\\archive": "filed",
    b"\\all": "everything",
}
_NAMES: dict[Role, str] = {
    "spam": "спам, нежелательная почта, spam, junk, junk e-mail, junk email, bulk mail",
    "filed": "inbox, архив, archive, archives",
    "everything": "вся почта, all mail",
    "spent": "отправленные, исходящие, sent, sent items, sent mail, sent messages, outbox, "
    "черновики, drafts, draft, корзина, удалённые, удаленные, trash, bin, deleted, "
    "deleted items, deleted messages",
}
_BY_NAME = {name: role for role, names in _NAMES.items() for name in names.split(", ")}


@dataclass(frozen=True)
class Folder:
    name: str
    role: Role


def sort_out(listed: Iterable[Listed], chosen: Collection[str]) -> list[Folder]:
    """The folders that may hold a log, in reading order. `chosen` are read whatever they are."""
    marked = {name: ({flag.lower() for flag in flags}, mark) for flags, mark, name in listed}

    def role_of(name: str, delimiter: str) -> Role:
        """Its own, or else its parent's. The inbox may be the parent of the bin."""
        parent, _, leaf = name.rpartition(delimiter) if delimiter else ("", "", name)
        flags = marked[name][0] if name in marked else set()
        flagged = next((role for flag, role in _FLAGS.items() if flag in flags), None)
        inherited = role_of(parent, delimiter) if parent else "other"
        if inherited in ("spam", "spent"):
            return flagged or inherited
        return flagged or _BY_NAME.get(leaf.lower(), inherited)

    roles: dict[str, Role] = {
        name: role_of(name, (delimiter or b"").decode())
        for name, (flags, delimiter) in marked.items()
        if name.upper() != "INBOX" and not flags & {b"\\noselect", b"\\nonexistent"}
    }
    roles |= {name: "filed" for name in chosen if roles.get(name) not in ("spam", "everything")}
    roles["INBOX"] = "inbox"
    return [Folder(name, role) for role in _READING_ORDER for name in roles if roles[name] == role]
