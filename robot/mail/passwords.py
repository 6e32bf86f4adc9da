"""Passwords that a person typed: in this process's memory, and in the system's keyring."""

from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

_SERVICE = "logrobot"
typed: dict[str, str] = {}  # by login
_read_from_keyring: dict[str, str] = {}  # a keyring may ask to be unlocked at each reading
in_use: set[str] = set()  # each that a server has been given, from wherever it came


def hidden(text: str) -> str:
    """The text without any password."""
    for password in sorted({*in_use, *typed.values()} - {""}, key=len, reverse=True):
        text = text.replace(password, "***")
    return text


def from_keyring(login: str) -> str:
    """Empty if it has none, is locked, or is not there."""
    if login not in _read_from_keyring:
        with suppress(Exception):  # each system's keyring fails in its own way
            if password := _keyring().get_password(_SERVICE, login):
                _read_from_keyring[login] = password
    return _read_from_keyring.get(login, "")


def to_keyring(login: str, password: str) -> bool:
    """False unless the keyring gives it back."""
    _read_from_keyring.pop(login, None)
    with suppress(Exception):
        _keyring().set_password(_SERVICE, login, password)
    return from_keyring(login) == password


def _keyring() -> "KeyringBackend":
    """Only one of the system's own: the others keep a password in a plain file."""
    import keyring.core

    keyring.core.init_backend(limit=keyring.core.recommended)
    return keyring.core.get_keyring()
