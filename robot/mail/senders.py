"""Who wrote a letter: what `From` claims, and what the receiving server made of the claim."""

import re
from email.message import Message
from typing import Literal

from robot.mail.addresses import canonical, domain_of, is_address
from robot.mail.headers import raw_header
from robot.text import decode

Proof = Literal["pass", "fail", "none"]

_LONGEST_FROM = 2000  # a longer one may have been cut before its second address
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"')
_SIGNERS = {"dkim": ("header.d", "header.i"), "spf": ("smtp.mailfrom", "smtp.mail")}


def sender_of(message: Message) -> str:
    """The one address in From (RFC 5322); empty if it has none, or several.

    The library's parsers either pick one of two addresses, or give up on the unquoted names that
    mail programs write.
    """
    fields = [str(value) for key, value in message.raw_items() if key.lower() == "from"]
    if len(fields) != 1 or len(fields[0]) > _LONGEST_FROM:
        return ""
    written = _without_asides(decode(raw_header(message, "from")))
    # The obsolete syntax allows spaces, and so comments, around these marks.
    joined = re.sub(r"(?<=[!-~]\.) | (?=[.@])|(?<=@) ", "", " ".join(written.split()))
    bracketed = re.findall(r"<([^<>]*)>", joined)
    claims = {
        canonical(word)
        for word in re.split(r"[ <>,;:]", joined)
        if "@" in word[1:]
        and not word.startswith("=?")
        and (word in bracketed or not bracketed or "." in domain_of(word))  # not "Ivan @ home"
    }
    return claim if len(claims) == 1 and is_address(claim := claims.pop()) else ""


def proof_of(message: Message) -> Proof:
    """By the top Authentication-Results (RFC 8601). Lower ones may be the sender's own."""
    sender = sender_of(message)
    written = _without_asides(decode(raw_header(message, "authentication-results")).lower())
    results = [
        (found[1], found[2], dict(re.findall(r"([\w.]+) ?= ?(\S+)", found[3])))
        for result in written.split(";")
        if (found := re.fullmatch(r"\s*(\w+)(?:/\d+)?\s*=\s*(\w+)(.*)", result))
    ]
    if any((method, verdict) == ("dmarc", "fail") for method, verdict, _ in results):
        return "fail"
    passed = [(method, facts) for method, verdict, facts in results if verdict == "pass"]
    return "pass" if any(_vouches_for(sender, *result) for result in passed) else "none"


def _vouches_for(sender: str, method: str, facts: dict[str, str]) -> bool:
    """A forger passes SPF and DKIM too, but only for a domain of his own."""
    if method == "dmarc":
        names = [facts.get("header.from", sender)]
    else:
        names = [facts[key] for key in _SIGNERS.get(method, ()) if key in facts]
    return any(canonical(name).lstrip("@") in (sender, domain_of(sender)) for name in names)


def _without_asides(text: str) -> str:
    """A comment becomes a space, and a quoted string a lone quotation mark."""
    kept: list[str] = []
    opened: list[int] = []  # where in `kept` each open comment starts
    at = 0
    while at < len(text):
        quoted = None if opened else _QUOTED.match(text, at)
        piece = quoted[0] if quoted else text[at : at + 1 + (text[at] == "\\")]
        at += len(piece)
        if piece == "(":
            opened.append(len(kept))
        if piece == ")" and opened:
            kept[opened.pop() :] = " "
        else:
            kept.append('"' if quoted else piece)
    return "".join(kept)
