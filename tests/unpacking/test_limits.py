"""Past a limit an attempt is rejected with the limit named, and memory stays bounded."""

import io
import lzma
import struct
import subprocess
import sys
import zipfile
import zlib

import py7zr
import pytest

from robot.demo.letters import letter, zipped
from tests.support.samples import cabrillo, log_letter, qso_lines
from tests.unpacking.test_search import seven_zipped

SENDER = "ra3aaa@example.org"
LOG = cabrillo().encode()
MB = 2**20


def nested(depth):
    raw = log_letter()
    for _ in range(depth):
        raw = (
            b"From: ra3aaa@example.org\r\nSubject: RA3AAA\r\nContent-Type: message/rfc822\r\n\r\n"
            + raw
        )
    return raw


def with_files(files):
    return letter(SENDER, "RA3AAA", "", files)


OVER = {
    "letter_mb": (0.01, with_files({"a": LOG, "photo": bytes(20_000)}), "больше 0.01 МБ"),
    "unpacked_mb": (1, with_files({"a": zipped({"a": LOG, "b": bytes(MB)})}), "больше 1 МБ"),
    "files": (5, with_files({"a": zipped({str(n): LOG for n in range(5)})}), "больше 5 файлов"),
    "archive_depth": (1, with_files({"a": zipped({"b": zipped({"c": LOG})})}), "на 1 уровень"),
    "mime_depth": (3, nested(4), "больше 3 уровней"),
    "qso_lines": (9, log_letter(), "больше 9 строк"),
    "header_lines": (3, log_letter(), "больше 3 строк"),
    "line_length": (30, log_letter(), "длиннее 30 знаков"),
    "operators": (1, log_letter(cabrillo(OPERATORS="RA3AAA RA3AAB")), "больше 1 операторов"),
    "unpack_seconds": (0.001, with_files({"a": seven_zipped(LOG)}), "за 0.001 с"),
}


@pytest.mark.parametrize("limit", OVER)
def test_each_limit_is_a_setting_and_is_named_in_the_refusal(club, limit):
    value, raw, words = OVER[limit]
    club.configure(limits={limit: value})
    assert club.take(raw) == "rejected"
    assert words in club.reply.text
    club.configure(limits={})
    assert club.take(raw.replace(b"Subject: ", b"Subject: Re: ", 1)) == "accepted"


def test_the_usual_limits_hold_at_their_edges(dovecot_club):
    club = dovecot_club
    deep = zipped({"a": zipped({"b": zipped({"c": LOG})})})
    assert club.take(with_files({"a": deep})) == "rejected"
    assert (
        club.take(with_files({"a": zipped({str(n): b"" for n in range(201)} | {"a": LOG})}))
        == "rejected"
    )
    assert club.take(nested(21)) == "rejected"
    assert club.take(nested(3000)) == "rejected"
    assert club.take(nested(18)) == "accepted"


def test_an_oversized_letter_is_not_downloaded_and_private_mail_gets_no_notice(any_club):
    any_club.configure(limits={"letter_mb": 0.01})
    assert any_club.take(letter("friend@example.org", "Фото", "", {"a": bytes(MB)})) == "ignored"
    assert any_club.take(with_files({"a": bytes(MB)})) == "rejected"
    with any_club.robot() as robot:
        assert len(robot.store.letters.raw(2)) < 1000
    assert len(any_club.sent()) == 1


HUGE = {
    "QSO lines without a colon": (
        qso_lines("RA3AAA", 1)[0].replace(":", "") + "\n",
        150_000,
        "100000",
    ),
    "QSO lines run together": (qso_lines("RA3AAA", 1)[0] + " ", 150_000, "100000"),
    "OPERATORS lines": ("OPERATORS: Образцов, Пётр, 1995\n", 10_000, "1000 строк"),
    "a header line": ("SOAPBOX: ", 40 * MB // 9, "10000 знаков"),
}


@pytest.mark.parametrize("kind", HUGE)
def test_a_huge_log_is_rejected_whatever_the_subject_and_the_next_letter_is_served(club, kind):
    piece, times, limit = HUGE[kind]
    log = LOG.replace(b"END", piece.encode() * times + b"\nEND")
    club.deliver(letter(SENDER, "Привет", "", {"a.zip": zipped({"a": log})}))
    assert club.take(log_letter(call="RA3AAB")) == "rejected accepted"
    assert limit in club.sent(SENDER)[0].text


def header_bomb(megabytes):
    """A 7z archive whose own header is packed, and unpacks to this much."""

    def number(value):
        return b"\xff" + value.to_bytes(8, "little")

    packer = lzma.LZMACompressor(lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2, "preset": 0}])
    packed = b"".join([*(packer.compress(bytes(MB)) for _ in range(megabytes)), packer.flush()])
    header = b"\x17\x06\x00\x01\x09%b\x00\x07\x0b\x01\x00\x01\x21\x21\x01\x10\x0c%b\x00\x00" % (
        number(len(packed)),
        number(megabytes * MB),
    )
    start = struct.pack("<QQI", len(packed), len(header), zlib.crc32(header))
    return (
        b"7z\xbc\xaf\x27\x1c\x00\x04"
        + struct.pack("<I", zlib.crc32(start))
        + start
        + packed
        + header
    )


def test_a_bomb_in_a_7z_archives_own_header_ends_only_the_child_process(club):
    assert club.take(with_files({"a.7z": header_bomb(250)})) == "rejected"
    assert "МБ памяти" in club.reply.text


def zip_bomb(method, megabytes, lie=False):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", method) as opened, opened.open("a.cbr", "w") as member:
        for _ in range(megabytes):
            member.write(bytes(MB))
    size = (megabytes * MB).to_bytes(4, "little")
    return archive.getvalue().replace(size, b"\x00\x10\x00\x00") if lie else archive.getvalue()


def seven_zip_bomb(megabytes):
    archive = io.BytesIO()
    with py7zr.SevenZipFile(archive, "w", filters=[{"id": py7zr.FILTER_ZSTD}]) as opened:
        for number in range(megabytes // 20):
            opened.writestr(bytes(20 * MB), f"{number}.cbr")
    return archive.getvalue()


BOMBS = {
    "zip": lambda: zip_bomb(zipfile.ZIP_DEFLATED, 1100),
    "zip that understates its size": lambda: zip_bomb(zipfile.ZIP_DEFLATED, 400, lie=True),
    "bzip2 that understates its size": lambda: zip_bomb(zipfile.ZIP_BZIP2, 400, lie=True),
    "zips of zips": lambda: zipped(
        dict.fromkeys(map(str, range(99)), zip_bomb(zipfile.ZIP_DEFLATED, 40))
    ),
    "7z": lambda: seven_zip_bomb(2000),
    "blank lines": lambda: zipped({"a.cbr": LOG.replace(b"END", b"\n" * 45 * MB + b"END")}),
    "a million QSOs": lambda: zipped(
        {"a.cbr": LOG.replace(b"END", b"QSO: 1 2 3 4 5 6\n" * 10**6 + b"END")}
    ),
}
_PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
_MEASURED = f"import atexit, robot.cli.main as m; atexit.register(lambda: {_PEAK}); m.main()"


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize("bomb", BOMBS)
def test_an_archive_that_would_unpack_to_gigabytes_is_refused_within_300_mb(club, bomb):
    club.deliver(with_files({"log.zip": BOMBS[bomb]()}))
    peak_kb, _ = club.start("poll", program=("-c", _MEASURED), stdout=subprocess.PIPE).communicate()
    assert [it["outcome"] for it in club.status()["submissions"]] == ["rejected"]
    assert int(peak_kb) < 300 * 1024
