"""Headers as mail programs write them, and our own."""

from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot.mail.compose import Draft, compose, safe_file_name
from robot.mail.headers import parse_message
from robot.mail.letter import File, read_envelope, read_parts
from robot.text import one_line
from tests.support.club import Sent


@pytest.mark.parametrize(
    "written",
    [
        *("Отчёт RA3AAA".encode(encoding) for encoding in ("utf-8", "cp1251", "koi8-r")),
        b"=?windows-1251?Q?=CE=F2=F7=B8=F2_RA3AAA?=",
        b"=?utf-8?Q?=CE=F2=F7=B8=F2_RA3AAA?=",
        b"=?UTF-8?B?0J7Rgg==?=\r\n =?UTF-8?B?0YfRkdGC?= RA3AAA",
        b"=?utf-8?q?=D0=9E=D1?=\r\n\t=?utf-8?q?=82=D1=87=D1=91=D1=82_RA3AAA?=",
    ],
)
def test_a_subject_is_read_however_it_is_encoded(written):
    assert read_envelope(b"Subject: %b\r\n\r\n" % written).subject == "Отчёт RA3AAA"


@pytest.mark.parametrize(
    ("written", "sender"),
    [
        ("Образцов, Пётр <A@example.org>".encode("cp1251"), "a@example.org"),
        (b'"b@example.org" <a@example.org>', "a@example.org"),
        (b"a@example.org (RA3AAA)", "a@example.org"),
        (b"RA3AAA [club] <a@example.org>", "a@example.org"),
        (b"a@example.org (<b@example.org>)", "a@example.org"),
        (rb"a@example.org (x (y) \) <b@example.org>)", "a@example.org"),
        (b"(<b@example.org>) <a@example.org> (<c@example.org>)", "a@example.org"),
        (rb'"\" <b@example.org>" <a@example.org>', "a@example.org"),
        (b"=?utf-8?q?b@example.org?= <a@example.org>", "a@example.org"),
        (b"a(x)@mail(y).example.org", "a@mail.example.org"),
        (b"a@example.org <a@example.org>", "a@example.org"),
        (b"RA3AAA @ home :( <a@example.org>", "a@example.org"),
        (b"club: a@example.org;", "a@example.org"),
        ("a@Пример.РФ".encode(), "a@xn--e1afmkfd.xn--p1ai"),
        (b"a@example.org, b@example.org", ""),
        (b"<a@example.org> <b@example.org>", ""),
        (b"a@example.org <b@example.org>", ""),
        (b"a@example.org (<b@example.org>", ""),
        (b'"a b"@example.org, b@example.org', ""),
        (b"a@example.org\r\nFrom: b@example.org", ""),
        (b"a@example.org" + b"\r\n " * 2000 + b", b@example.org", ""),
        (b"<>", ""),
        (b"nobody", ""),
    ],
)
def test_the_sender_is_the_address_in_from(written, sender):
    assert read_envelope(b"From: %b\r\n\r\n" % written).sender == sender


@pytest.mark.parametrize(
    ("results", "proof"),
    [
        (["spf=pass smtp.mailfrom=a@example.org; DMARC = Fail (p=none)"], "fail"),
        (["dmarc=fail header.from=example.org", "dmarc=pass"], "fail"),
        (["dmarc=pass header.from=example.org", "dmarc=fail"], "pass"),
        (["dkim=pass header.i=@example.org"], "pass"),
        (["spf=pass (is permitted) smtp.mail=a@example.org"], "pass"),
        (["spf=pass smtp.mailfrom=b@example.org; dkim=pass header.d=other.example.org"], "none"),
        (["dmarc=pass header.from=other.example.org"], "none"),
        (['spf=none (; dmarc=pass) smtp.mailfrom="; dmarc=fail "@example.org'], "none"),
        (["none", "dmarc=pass"], "none"),
        ([], "none"),
    ],
)
def test_only_the_top_results_for_the_senders_own_domain_prove_anything(results, proof):
    head = "".join(f"Authentication-Results: mx.example.org;\r\n {it}\r\n" for it in results)
    assert read_envelope(f"{head}From: a@example.org\r\n\r\n".encode()).proof == proof


def test_a_file_name_in_rfc_2231_pieces_is_joined():
    disposition = b"attachment; filename*0*=utf-8''%D0%BE%D1%82; filename*1*=%D1%87%D1%91%D1%82"
    (file,) = read_parts(b"Content-Disposition: %b\r\n\r\nx" % disposition, 20).files
    assert file.name == "отчёт"


@given(
    st.lists(st.sampled_from(["\r\n", "Bcc: a@example.org", " ", "Отчёт принят", "с", "x" * 90]))
)
def test_a_users_text_stays_text_in_our_headers(pieces):
    text = "".join(pieces)
    draft = Draft(text, "", files=[File(text, b"")])
    _, raw = compose(draft, "logs@example.org", "b@example.org", datetime.now(UTC))
    sent = Sent("", raw)
    assert raw.isascii() and "Bcc" not in sent.message
    assert sent.subject.strip() == one_line(text)


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("../../.profile", "profile"),
        ("C:\\logs\\отчёт 1.cbr", "отчёт 1.cbr"),
        ("a:b*", "a_b_"),
        ("..", "log.txt"),
    ],
)
def test_a_file_name_from_a_letter_names_no_other_place(name, safe):
    assert safe_file_name(name) == safe


def test_an_endless_header_is_cut_before_the_library_works_on_it():
    raw = b'Content-Type: multipart/mixed; boundary="B"' + b'; a="b' * 100_000
    raw += b"\n\n--B\n\nhello\n--B--\n"
    assert len(parse_message(raw)["Content-Type"]) == 4000
    assert read_parts(raw, 5).plain == ["hello"]
