"""Bytes to text, in whatever encoding a person's program saved them."""

import codecs
import math
import re
import unicodedata
from functools import lru_cache

# With how much less usual each is than the first, which settles a log with few letters.
_CODE_PAGES = {
    "cp1251": 0,
    "koi8-r": 1,
    "cp866": 1.5,
    "cp1252": 1,
    "cp1250": 1.5,
    "iso8859-2": 2,
    "iso8859-5": 3,
    "mac-cyrillic": 3,
}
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
# Whole words and endings that a log's header is full of.
_FAMILIAR = re.compile(
    r"(?:к?мс|мсмк|змс|ул|кв|обл|пос|нет|вт|тлг|тлф|мгц|тренер|клуб|россия|разряд|юн"
    r"|иван|п[её]тр|олег|илья|юрий|анна|мария|ольга|елена|игорь|павел|глеб|егор|лев"
    r"|.{2,}(?:[оеё]ва?|ина?|ск(?:ий|ая)?|[вь]ич|вна|енко|ей|ий))"
)
_IMPOSSIBLE = re.compile(r"\b[ьъы]|[аеиоуыэюя][ьъы]|[бвгджзклмнпрстфхцчшщ]й")
_COMMON_ACCENTED = "äöüåéèáíóúñçßøæõšžčćłśżęąńřěýăâîşţőűàãôê"
# Where the two Latin pages give different letters, these are Czech, Hungarian or Balkan.
_CENTRAL_EUROPEAN = re.compile(r"ř[íáe]|^č[aeiouí]|i[ćč]$|ček|[zry]ő|[nm]ě")
_SIGN_AMID_LETTERS = re.compile(r"(?i)[a-z][№°«»“”„][a-z]")
_LOOKS_LATIN = "авекмнорстух"
_PUNCTUATION = "«»№–—“”„‘’…°"
_WORD = re.compile(r"[A-Za-z]{0,20}[^\x00-\x7f][^\x00-@\[-`{-\x7f]{0,40}")
_SAMPLE_BYTES = 4000
_OTHER_LINE_ENDS = "\x0b\u2028\u2029"  # Word's and the Mac's soft breaks
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\xad\x00\x1a"


def decode(data: bytes, hint: str | None = None) -> str:
    """Decode text and make every line end `\\n`. A declared charset only settles close calls."""
    text = _decode(data, hint).replace("\r\n", "\n")
    if "\r" in text:  # CR alone, or CR CR LF from a file that was converted twice
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    for character in _OTHER_LINE_ENDS:
        text = text.replace(character, "\n")
    for character in _INVISIBLE:
        text = text.replace(character, "")
    if "\u0306" in text or "\u0308" in text:  # macOS writes й and ё as two characters
        text = unicodedata.normalize("NFC", text)
    return text


def one_line(text: str, most: int = 300) -> str:
    """A user's text, fit to quote: no line breaks or control characters, and not too long."""
    printable = text[: most * 4]
    if not printable.isprintable():
        printable = "".join(c if c.isprintable() else " " for c in printable)
    words = " ".join(printable.split())
    return words if len(words) <= most else words[: most - 1] + "…"


def without_controls(text: str) -> str:
    """Line breaks and tabs stay. The rest could rewrite a terminal, or turn a line round."""
    return _CONTROL.sub(" ", text)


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
    label = re.sub(r"(?i)^x-mac", "mac", label or "")
    label = re.sub(r"(?i)^(x-)?(win(dows)?|cp|ibm|dos)[-_ ]?(?=\d)", "cp", label.strip())
    try:
        return codecs.lookup(label).name
    except (LookupError, ValueError):
        return None


def _likeliest_page(sample: bytes, hint: str | None) -> str:
    def likelihood(page: str) -> float:
        words = _WORD.findall(sample.decode(page, "replace"))
        return sum(map(_word_likelihood, words)) + (3 if page == hint else -_CODE_PAGES[page])

    return max(_CODE_PAGES, key=likelihood)


@lru_cache(maxsize=20_000)
def _word_likelihood(word: str) -> float:
    """Roughly the logarithm of how likely a word is in a Russian or a European log."""
    if "\xa0" in word:  # it parts words, as a space does
        return sum(map(_word_likelihood, word.split("\xa0"))) - word.count("\xa0")
    lower = word.lower()
    foreign = [c for c in lower if not c.isascii()]
    has_latin = len(foreign) < len(lower)
    score = float(len(_COMMON_PAIRS.findall(lower)) - 4 * len(_IMPOSSIBLE.findall(lower)))
    score += 4 * bool(_FAMILIAR.fullmatch(lower)) - 4 * bool(re.match(r"[’”»…°–—]\w", word))
    score += bool(_CENTRAL_EUROPEAN.search(lower)) - 8 * len(_SIGN_AMID_LETTERS.findall(word))
    for character in foreign:
        if character in _PUNCTUATION:
            score -= 2
        elif character in _PER_THOUSAND and not has_latin:
            score += math.log(_PER_THOUSAND[character] / 1000)
        elif character in _LOOKS_LATIN:  # a call typed in two keyboard layouts
            score -= 3.5 if word.isupper() else 7
        elif has_latin and character.isalpha() and character < "\u0250":
            score -= 4 if character in _COMMON_ACCENTED else 6
        else:  # a short Polish or Czech word may have accented letters alone
            score -= 5 if character in _COMMON_ACCENTED and len(word) < 5 else 10
    letters = "".join(filter(str.isalpha, word))
    if letters and not (letters.islower() or letters.isupper() or letters.istitle()):
        score -= 6
    return score


def folded(text: str) -> str:
    """For comparing what people type: in any case, and with Е for Ё."""
    return text.upper().replace("Ё", "Е")


def digest_of(text: str) -> str:
    """A mark by which a text is known again, and from which it cannot be read."""
    import hashlib  # slow to load, and few commands need it

    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]
