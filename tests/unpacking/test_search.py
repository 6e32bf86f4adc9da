"""However a log is sent, it gives the same entry; what is no log is named."""

import base64
import binascii
import gzip
import html
import io
import quopri
import tarfile
import zipfile

import py7zr
import pytest
import rars

from robot.demo.letters import letter, zipped
from robot.logs.reader import read_qsos
from robot.unpacking.limits import Limits
from robot.unpacking.search import search_letter
from tests.support.samples import NAME, cabrillo, edi, log_letter, log_of, rules

SENDER = "ra3aaa@example.org"
LOG = cabrillo()
BYTES = LOG.replace("\n", "\r\n").encode("cp1251")
HEAD = b"From: ra3aaa@example.org\r\nSubject: RA3AAA\r\nMIME-Version: 1.0\r\n"


def attached(name, data):
    return letter(SENDER, "RA3AAA", "73!", {name: data})


def single(headers, body):
    return HEAD + headers.encode() + b"\r\n\r\n" + body


def multipart(*parts, kind='multipart/mixed; boundary="B"', end=b"--B--\r\n"):
    body = b"".join(b"--B\r\n%b\r\n\r\n%b\r\n" % part for part in parts)
    return single(f"Content-Type: {kind}", body + end)


def tarred(data, compression=""):
    archive, member = io.BytesIO(), tarfile.TarInfo("логи/a.cbr")
    member.size = len(data)
    with tarfile.open(fileobj=archive, mode=f"w:{compression}") as opened:
        opened.addfile(member, io.BytesIO(data))
    return archive.getvalue()


def seven_zipped(data, **options):
    archive = io.BytesIO()
    with py7zr.SevenZipFile(archive, "w", **options) as opened:
        opened.writestr(data, "отчёт.cbr")
    return archive.getvalue()


def rarred(data):
    builder = rars.RarBuilder()
    builder.add_bytes(data, "log.cbr")
    return builder.to_bytes()


def uuencoded(data):
    lines = [binascii.b2a_uu(data[at : at + 45]) for at in range(0, len(data), 45)]
    return b"begin 644 log.cbr\n" + b"".join(lines) + b"`\nend\n"


def with_cp866_name(data):
    return zipped({"XXXXX.cbr": data}).replace(b"XXXXX", "отчёт".encode("cp866"))


def with_password(data):
    archive = bytearray(zipped({"log.cbr": data}))
    archive[archive.index(b"PK\x01\x02") + 8] |= 1
    return bytes(archive)


def as_html(text, line):
    return "".join(line.format(html.escape(it).replace(" ", "&nbsp;")) for it in text.split("\n"))


def wrapped(text):
    long = text.replace(" RW0", "               RW0")
    return "\n".join(
        f"{it[:-8]}\n{it[-7:]}" if it.startswith("QSO") else it for it in long.split("\n")
    )


BASE64 = base64.encodebytes(BYTES)
FILE = b"Content-Type: application/octet-stream; name=a.cbr\r\nContent-Transfer-Encoding: base64"
FORMS = {
    "named like a photo": attached("photo.jpg", BYTES),
    "named like an archive": attached("log.zip", BYTES),
    "without a name": multipart((b"Content-Type: application/pdf", BYTES)),
    "the whole letter is the file": single("Content-Type: application/octet-stream", BYTES),
    "pasted between words": letter(SENDER, "RA3AAA", f"Здравствуйте!\n\n{LOG}\n73, Пётр"),
    "pasted and wrapped": letter(SENDER, "RA3AAA", wrapped(LOG)),
    "pasted and attached": letter(SENDER, "RA3AAA", LOG, {"a.cbr": BYTES}),
    "attached twice": letter(SENDER, "RA3AAA", "", {"a.cbr": BYTES, "a.zip": zipped({"a": BYTES})}),
    "html with div": single("Content-Type: text/html", as_html(LOG, "<div>{}</div>").encode()),
    "html with br": single("Content-Type: text/html", as_html(LOG, "{}<br>\n").encode("koi8-r")),
    "html with pre": single("Content-Type: text/html", f"<pre>{LOG}</pre>".encode()),
    "plain and html alike": multipart(
        (b"Content-Type: text/plain", BYTES),
        (b"Content-Type: text/html", as_html(LOG, "<p>{}</p>").encode()),
        kind='multipart/alternative; boundary="B"',
    ),
    "uuencoded": HEAD + b"\r\n73!\r\n" + uuencoded(BYTES),
    "a uuencoded zip": HEAD + b"\r\n" + uuencoded(zipped({"a.cbr": BYTES})),
    "forwarded whole": multipart((b"Content-Type: message/rfc822", attached("a.cbr", BYTES))),
    "forwarded as a file": attached("letter.eml", attached("a.cbr", BYTES)),
    "forwarded as a quotation": letter(SENDER, "Fwd: RA3AAA", "> " + LOG.replace("\n", "\n> ")),
    "zip with a CP866 name": attached("a.zip", with_cp866_name(BYTES)),
    "zip with a folder and a readme": attached("a", zipped({"logs/a": BYTES, "readme": b"73"})),
    "zip whose name climbs out": attached("a.zip", zipped({"../../a.cbr": BYTES})),
    "zip in a zip": attached("a.zip", zipped({"b.zip": zipped({"a.cbr": BYTES})})),
    "tar": attached("a.tar", tarred(BYTES)),
    "tar.gz in a zip": attached("a.zip", zipped({"a.tgz": tarred(BYTES, "gz")})),
    "tar.bz2": attached("a.tar.bz2", tarred(BYTES, "bz2")),
    "tar.xz": attached("a.tar.xz", tarred(BYTES, "xz")),
    "quoted whole": letter(SENDER, "Re: RA3AAA", "Вот:\n>> " + LOG.replace("\n", "\n>> ")),
    "7z": attached("a.dat", seven_zipped(BYTES)),
    "rar": attached("a.dat", rarred(BYTES)),
    "gzip": attached("a.cbr.gz", gzip.compress(BYTES)),
    "no closing boundary": multipart((FILE, BASE64), end=b""),
    "no boundary stated": multipart((FILE, BASE64), kind="multipart/mixed"),
    "a wrong boundary": multipart((FILE, BASE64), kind='multipart/mixed; boundary="X"'),
    "base64 without padding": multipart((FILE, BASE64.rstrip(b"=\n"))),
    "base64 undeclared": multipart((b"Content-Type: application/octet-stream", BASE64)),
    "a misspelt encoding": multipart((FILE.replace(b"base64", b'"Base64" '), BASE64)),
    "quoted-printable": single(
        "Content-Transfer-Encoding: quoted-printable", quopri.encodestring(BYTES)
    ),
    "a wrong charset": single("Content-Type: text/plain; charset=utf-8", BYTES),
    "a plausible wrong charset": single("Content-Type: text/plain; charset=koi8-r", BYTES),
    "a misspelt charset": single("Content-Type: text/plain; charset=win-1251", BYTES),
    "an unknown charset": single("Content-Type: text/plain; charset=x-unknown", BYTES),
    "a raw 8-bit file name": multipart(
        ('Content-Type: text/plain; name="отчёт"'.encode("cp1251"), BYTES)
    ),
}


def qsos_in(log):
    qsos = read_qsos(log, rules("nrl-2011").layout)
    return [(q.minute, q.band, q.mode, q.own, q.call, q.sent, q.received, q.verdict) for q in qsos]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_entry_as_a_clean_file(club, form, tmp_path):
    of_other_tests = set(tmp_path.parent.rglob("*.cbr"))
    assert club.take(FORMS[form]) == "accepted"
    with club.robot() as robot:
        (entry,) = robot.store.entries(rules("nrl-2011"))
    (log,) = entry.logs
    assert (entry.call, entry.name, qsos_in(log)) == ("RA3AAA", NAME, qsos_in(log_of(LOG)))
    assert "Больше ничего делать не нужно" in club.reply.text
    assert set(tmp_path.parent.rglob("*.cbr")) == of_other_tests


def office_document():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as opened:
        opened.writestr("[Content_Types].xml", "<Types/>")
    return archive.getvalue()


NOT_LOGS = {
    "a signed letter": (bytes.fromhex("3082100006092a864886f70d010702") + BYTES, "без электронной"),
    "PDF": (b"%PDF-1.4 ...", "документ"),
    "DOCX": (office_document(), "документ"),
    "JPEG": (b"\xff\xd8\xff\xe0" + bytes(99), "фотография"),
    "a cut zip": (zipped({"a": BYTES})[:-40], "повреждён"),
    "a cut 7z": (seven_zipped(BYTES)[:-40], "повреждён"),
    "a cut rar": (rarred(BYTES)[:-90], "повреждён"),
    "a locked zip": (with_password(BYTES), "паролем"),
    "a locked 7z": (seven_zipped(BYTES, password="x"), "паролем"),
    "a 7z with locked names": (
        seven_zipped(BYTES, password="x", header_encryption=True),
        "паролем",
    ),
    "an empty file": (b"", "пуст"),
    "prose": ("Провёл 10 связей".encode(), "нет отчёта"),
}


@pytest.mark.parametrize("kind", NOT_LOGS)
def test_what_is_no_log_gets_a_notice_that_names_it_and_says_what_to_send(club, kind):
    data, word = NOT_LOGS[kind]
    assert club.take(attached("мой файл", data)) == "rejected"
    assert all(it in club.reply.text for it in (word, "мой файл", "Cabrillo"))


def test_a_letter_with_several_stations_gets_one_reply_about_all_of_them(club):
    files = {
        "a": cabrillo("RA3AAA").encode(),
        "b": (cabrillo("RA3AAB") + cabrillo("RA3AAC", ["QSO: broken"])).encode(),
        "c": edi("RA9AAA").encode(),
    }
    assert club.take(letter("coach@example.org", "Отчёты", "", files)) == (
        "accepted accepted rejected accepted"
    )
    (reply,) = club.sent()
    assert reply.subject == "Отчёты приняты: RA3AAA, RA3AAB, RA9AAA; Отчёт НЕ принят: RA3AAC"


def test_a_log_beside_a_damaged_archive_is_taken_with_a_warning(club):
    files = {"a.cbr": BYTES, "b.zip": NOT_LOGS["a cut zip"][0]}
    assert club.take(letter(SENDER, "RA3AAA", "", files)) == "accepted"
    assert "«b.zip» повреждён" in club.reply.text


def test_a_log_that_is_only_quoted_in_a_reply_is_not_sent_again(club):
    club.take(log_letter())
    quoted = "Спасибо!\n\n> " + cabrillo(qsos=11).replace("\n", "\n> ")
    assert club.take(letter(SENDER, "Re: RA3AAA", quoted)) == "ignored"


def test_a_log_in_the_history_below_a_reply_undoes_no_correction(club):
    club.take(log_letter(cabrillo(qsos=11)))
    history = f"Спасибо!\n\n-----Original Message-----\nFrom: {SENDER}\n\n{LOG}"
    assert club.take(letter(SENDER, "Re: RA3AAA", history)) == "ignored"
    assert club.entry("RA3AAA")["qsos"] == 11


@pytest.mark.parametrize("mark", ["> ", ""])
def test_lines_quoted_from_our_own_letter_are_no_log(club, mark):
    club.take(log_letter(LOG.replace("CALLSIGN: RA3AAA\n", "").replace(" CW ", " PH ")))
    wrapped = club.reply.text.replace(": QSO:", ":\nQSO:")
    assert "\nQSO: 3550" in wrapped
    quoted = "Не понял.\n" + "".join(mark + line for line in wrapped.splitlines(keepends=True))
    assert club.take(letter(SENDER, "Re: Отчёт НЕ принят", quoted)) == "ignored"


def test_without_its_library_a_rar_is_named_as_one_that_cannot_be_opened(club, monkeypatch):
    monkeypatch.setattr("robot.unpacking.child_process.find_spec", lambda name: None)
    assert club.take(attached("a.rar", rarred(BYTES))) == "rejected"
    assert "открывать rar не умеет" in club.reply.text


def test_a_zip_name_in_cp866_is_read():
    (found,) = search_letter(FORMS["zip with a CP866 name"], Limits()).logs
    assert (found.log.file, found.original) == ("отчёт.cbr", BYTES)
