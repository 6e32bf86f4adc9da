"""Callsigns."""

import re

_LATIN_TWINS = str.maketrans("АВЕКМНОРСТУХØ∅\\", "ABEKMHOPCTYX00/")
_HOME_CALL = r"(?:[A-Z]{1,2}|\d[A-Z]{1,2})\d{1,4}[A-Z][A-Z0-9]{0,6}"
_STATION = rf"(?:[A-Z0-9]{{1,4}}/)?{_HOME_CALL}(?:/[A-Z0-9]{{1,4}}){{0,2}}"
# Narrower: no stray digit at either end. RAEM is the one call that has no digit at all.
_USUAL = re.compile(
    r"(?:[A-Z0-9]{1,4}/)?(?:(?:[A-Z]{1,2}|[2-9][A-Z]|3DA)[0-9]{1,4}[A-Z]{1,7}|RAEM)"
    r"(?:/[A-Z0-9]{1,4}){0,2}"
)
_ZE_FOR_THREE = re.compile(r"(?<=[A-Z0-9])З|З(?=[A-Z0-9])")
_LISTENER = r"[A-Z]{1,3}\d{1,2}[A-Z]?-\d{1,5}(?:-\d{1,5})?"
_CALL = re.compile(rf"(?<![^\W_])(?:{_LISTENER}|{_STATION})(?![^\W_])")


def latin(text: str) -> str:
    """Upper case, with Cyrillic look-alikes as their Latin twins and a slashed zero as zero."""
    text = text.upper()
    return (_ZE_FOR_THREE.sub("3", text) if "З" in text else text).translate(_LATIN_TWINS)


def is_call(text: str) -> bool:
    return _CALL.fullmatch(text) is not None


def is_usual_call(text: str) -> bool:
    return _USUAL.fullmatch(text) is not None


def is_listener(call: str) -> bool:
    return re.fullmatch(_LISTENER, call) is not None


def calls_in(text: str) -> list[str]:
    return _CALL.findall(latin(text))


def without_calls(text: str) -> str:
    return _CALL.sub(" ", latin(text))


def base_call(call: str) -> str:
    """A call without its prefixes and signs: UA3AAA for DL/UA3AAA/P, AA7V for VP2V/AA7V."""
    parts = call.split("/")
    return max(reversed(parts), key=lambda part: (is_usual_call(part), len(part)))


def file_stem(call: str) -> str:
    """A call as a file name that is safe everywhere and differs for different calls."""
    return re.sub(r"[^A-Z0-9-]", "_", call)
