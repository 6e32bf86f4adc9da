"""E-mail addresses: what is one, and its one spelling."""

import re

_ADDRESS = re.compile(r"[^\s<>()\[\],;:\"@\\]{1,64}@[^\s<>()\[\],;:\"@\\]{1,255}")


def is_address(text: str) -> bool:
    return text.isprintable() and _ADDRESS.fullmatch(text) is not None and "=?" not in text


def canonical(address: str) -> str:
    """The spelling that is stored, compared and sent: lower case, and `.рф` as `.xn--p1ai`."""
    local, at, domain = address.lower().rpartition("@")
    try:
        encoded = domain.encode("idna")
        # IDNA also turns look-alikes into Latin letters, and those name another domain.
        if encoded.decode("idna") == domain:
            domain = encoded.decode()
    except UnicodeError:
        pass
    return local + at + domain


def domain_of(address: str) -> str:
    return canonical(address).rpartition("@")[2]
