"""Bytes to text, in whatever encoding a person's program saved them."""

import codecs
import math
import re
import unicodedata
from functools import lru_cache

_CODE_PAGES = ("cp1251", "koi8-r", "cp866", "cp1252", "cp1250", "iso8859-2", "iso8859-5")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Letters per thousand in Russian text; the last four are Ukrainian and Belarusian.
_PER_THOUSAND = dict(
    zip(
        "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъёіїєў",
        (
            *(110, 85, 80, 74, 67, 63, 55, 47, 45, 44, 35, 32, 30, 28, 26, 20, 19, 17, 17),
            *(16, 16, 14, 12, 10, 9, 7, 6, 5, 4, 3, 3, 1, 4, 4, 1, 1, 1),
        ),
        strict=True,
    )
)
_COMMON_PAIRS = re.compile(
    "(?=ов|ев|ин|ич|ви|ан|ер|ни|ст|ра|ро|ко|ка|на|ен|ол|ал|ор|ск|ле|ли|ре|ет|ва|ул|ий|ей|ри|ди)"
)
_IMPOSSIBLE = re.compile(r"\b[ьъы]|[аеиоуыэюя][ьъы]|[бвгджзклмнпрстфхцчшщ]й")
_COMMON_ACCENTED = "äöüåéèáíóúñçßøæõšžčćłśżęąńřěýăâîşţőűàãôê"
_LOOKS_LATIN = "авекмнорстух"
_PUNCTUATION = "«»№–—“”„‘’…°\xa0"
_WORD = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f][^\x00-@\[-`{-\x7f]{0,40}")
_SAMPLE_BYTES = 4000
_INVISIBLE = "\ufeff\u200b\u200e\u200f\xad\x00\x1a"


def decode(data: bytes, hint: str | None = None) -> str:
    """Decode text and make every line end `\\n`. A declared charset only settles close calls."""
    text = _decode(data, hint).replace("\r\n", "\n")
    if "\r" in text:  # CR alone, or CR CR LF from a file that was converted twice
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    for character in _INVISIBLE:
        text = text.replace(character, "")
    if "\u0306" in text or "\u0308" in text:  # macOS writes й and ё as two characters
        text = unicodedata.normalize("NFC", text)
    return text


def one_line(text: str, most: int = 300) -> str:
    """A user's text, fit to quote: no line breaks or control characters, and not too long."""
    printable = "".join(c if c.isprintable() else " " for c in text[: most * 4])
    words = " ".join(printable.split())
    return words if len(words) <= most else words[: most - 1] + "…"


def has_cyrillic(text: str) -> bool:
    return re.search("[а-яёА-ЯЁ]", text) is not None


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes of its ASCII characters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > min(len(data), 400) // 8 and min(even, odd) <= max(even, odd) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode(data: bytes, hint: str | None) -> str:
    if encoding := wide_encoding(data):
        return data.decode(encoding, "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError:
        lines = data.splitlines(keepends=True)
    legacy = [line for line in lines if not line.isascii() and not _is_utf8(line)]
    page = _likeliest_page(b"".join(legacy)[:_SAMPLE_BYTES], _codec_name(hint))
    if len(legacy) == len(lines) - sum(map(bytes.isascii, lines)):
        return data.decode(page, "replace")
    # A file edited in two programs, or UTF-8 cut in mid-letter.
    return "".join(line.decode("utf-8" if _is_utf8(line) else page, "replace") for line in lines)


def _is_utf8(line: bytes) -> bool:
    """Whether a line is UTF-8, allowing a long one a broken character."""
    text = line.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if broken > 1:
        return False
    if broken == 1:
        return len(line) - len(text) >= 4
    # A short word in CP866 can be valid UTF-8 by chance, but then it comes out as rare scripts.
    return not re.search("[\u0500-\u1fff\u2c00-\ufdff]", text)


def _codec_name(label: str | None) -> str | None:
    label = re.sub(r"(?i)^(x-)?(win(dows)?|cp|ibm|dos)[-_ ]?(?=\d)", "cp", (label or "").strip())
    try:
        return codecs.lookup(label).name
    except (LookupError, ValueError):
        return None


def _likeliest_page(sample: bytes, hint: str | None) -> str:
    def likelihood(page: str) -> float:
        words = _WORD.findall(sample.decode(page, "replace"))
        return sum(map(_word_likelihood, words)) + (3 if page == hint else 0)

    return max(_CODE_PAGES, key=likelihood)


@lru_cache(maxsize=20_000)
def _word_likelihood(word: str) -> float:
    """Roughly the logarithm of how likely a word is in a Russian or a European log."""
    lower = word.lower()
    foreign = [c for c in lower if not c.isascii()]
    has_latin = len(foreign) < len(lower)
    score = float(len(_COMMON_PAIRS.findall(lower)) - 4 * len(_IMPOSSIBLE.findall(lower)))
    for character in foreign:
        if character in _PUNCTUATION:
            score -= 2
        elif character in _PER_THOUSAND and not has_latin:
            score += math.log(_PER_THOUSAND[character] / 1000)
        elif character in _LOOKS_LATIN:  # a call typed in two keyboard layouts
            score -= 3.5 if word.isupper() else 7
        elif has_latin and character.isalpha() and character < "\u0250":
            score -= 4 if character in _COMMON_ACCENTED else 6
        else:
            score -= 10
    letters = "".join(filter(str.isalpha, word))
    if not (letters.islower() or letters.isupper() or letters.istitle()):
        score -= 6
    return score
