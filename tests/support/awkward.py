"""Letters that repeat one awkward piece, to catch a reader that is worse than linear."""

from tests.support.samples import cabrillo, edi

_HEAD = "From: a@example.org\nSubject: RA3AAA\n"
_CABRILLO, _EDI = cabrillo().removesuffix("END-OF-LOG:\n"), edi()
_AROUND_AND_PIECE = {
    "QSO lines": (f"\n{_CABRILLO}", "QSO: 3550 CW 2011-12-02 1800 RA3AAA 599001 RA3AAB 599-7\n"),
    "bad QSO lines": (f"\n{_CABRILLO}", "QSO: 3550 CW x\n"),
    "untagged lines": (f"\n{_CABRILLO}", "1. 3550CW 2011-12-02 18O0 RA3AAA 599 0 01 RA3 AAB 5 9\n"),
    "QSOs in one line": (
        f"\n{_CABRILLO}",
        "QSO: 3550 CW 2011-12-02 1800 RA3AAA 599 1 RA3AAB 599 7 ",
    ),
    "ADIF records": ("\n<EOH>", "<CALL:9>RA3AAB<QSO_DATE:8>20111202<TIME_ON:4>1800<EOR>"),
    "ADIF lengths": ("\n<EOH>", "<CALL:99999>я"),
    "one long QSO line": (f"\n{_CABRILLO}QSO: ", "599 "),
    "header lines": (f"\n{_CABRILLO}", "SOAPBOX: Адрес: ул. Примерная\n"),
    "operators": (f"\n{_CABRILLO}", "OPERATORS: Образцов, Пётр, 1995\n"),
    "end marks": (f"\n{_CABRILLO}", "END-OF-LOG:\n"),
    "blank lines": (f"\n{_CABRILLO}", " \n"),
    "spaces": (f"\n{_CABRILLO}", "    "),
    "EDI records": (f"\n{_EDI}", "150801;1500;RA9AAB;1;59;001;59;007;;MO06HU;1;;;;\n"),
    "EDI separators": (f"\n{_EDI}", ";;;;"),
    "EDI sections": (f"\n{_EDI}", "[Remarks]\n"),
    "open tags": ("Content-Type: text/html\n\n", "<a <div "),
    "comments": ("Content-Type: text/html\n\n", "<!--"),
    "entities": ("Content-Type: text/html\n\n", "&nbsp&#"),
    "encoded words": ("X-Subject: ", "=?utf-8?q?a"),
    "header fields": ("", "Received: by example.org\n"),
    "parameters": ("Content-Type: multipart/mixed", '; a="b'),
    "false boundaries": ('Content-Type: multipart/mixed; boundary="B"\n\n--B\n\n', "-BB \n"),
    "uuencoded starts": ("\n", "begin 644 a\n"),
    "quotation marks": ("\n", "> "),
    "digits": ("\n", "1 2-"),
    "words": ("\n", "Иванов Иван, "),
}


def _shape(around, piece):
    return lambda times: (_HEAD + around + piece * times).encode()


SHAPES = {name: _shape(*parts) for name, parts in _AROUND_AND_PIECE.items()}
