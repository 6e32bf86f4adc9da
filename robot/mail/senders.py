"""Who wrote a letter: what `From` claims, and what the receiving server made of the claim."""

import re
from email.message import Message
from itertools import dropwhile, islice, takewhile
from typing import Literal

from robot.mail.addresses import canonical, domain_of, is_address
from robot.mail.headers import raw_header
from robot.text import decode

Proof = Literal["pass", "fail", "spf-fail", "none"]
_Result = tuple[str, str, dict[str, str]]  # a method, its verdict, and what it looked at

_LONGEST_FROM = 2000  # a longer one may have been cut before its second address
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"')
_RESULTS = "authentication-results"
_SIGNERS = {
    "dkim": ("header.d", "header.i"),
    "spf": ("smtp.mailfrom", "smtp.mail"),
    "auth": ("smtp.auth",),  # the server's own user, who has logged in
}
_SPF_FAILURES = ("fail", "hardfail", "softfail")  # the large providers' domains ask for the last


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


def proof_of(message: Message, checked_by: str = "") -> Proof:
    """By the top Authentication-Results (RFC 8601), since lower ones may be the sender's own.

    If the domain of the servers that check is known, a header in another name is the sender's too.
    One server may write several in a row. Those below the first prove nothing, but may fail.
    """
    server, first, further = _top_results(message)
    if checked_by and not f".{server}".endswith(f".{checked_by}"):
        return "none"
    sender = sender_of(message)
    passed = [(method, facts) for method, verdict, facts in first if verdict == "pass"]
    is_vouched_for = any(_vouches_for(sender, *result) for result in passed)
    heeded = first if is_vouched_for else [*first, *further]
    verdicts = {(method, verdict) for method, verdict, _ in heeded}
    if ("dmarc", "fail") in verdicts:
        return "fail"
    if is_vouched_for:
        return "pass"
    return "spf-fail" if any(("spf", word) in verdicts for word in _SPF_FAILURES) else "none"


def _top_results(message: Message) -> tuple[str, list[_Result], list[_Result]]:
    """Who wrote the top header; its results; and those of the same server's right below it."""
    from_the_top = dropwhile(lambda field: field[0].lower() != _RESULTS, message.raw_items())
    in_a_row = islice(takewhile(lambda field: field[0].lower() == _RESULTS, from_the_top), 10)
    (server, first), *lower = [_read_results(str(value)) for _, value in in_a_row] or [("", [])]
    same_servers = takewhile(lambda header: header[0] == server, lower)
    return server, first, [result for _, results in same_servers for result in results]


def _read_results(value: str) -> tuple[str, list[_Result]]:
    written = decode(value.encode("utf-8", "surrogateescape"))
    pieces = " ".join(_without_asides(written.lower()).split()).split(";")
    results = [
        (found[1], found[2], dict(re.findall(r"([\w.]+) ?= ?(\S+)", found[3])))
        for piece in pieces
        if (found := re.fullmatch(r"\s*(\w+)(?:/\d+)?\s*=\s*(\w+)(.*)", piece))
    ]
    return pieces[0].strip().partition(" ")[0].rstrip("."), results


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
