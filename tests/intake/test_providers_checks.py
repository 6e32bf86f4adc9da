"""Providers that write no `dmarc=`, and forgers who write their own header."""

import pytest

from tests.support.samples import cabrillo, log_letter

YANDEX = "mxfront5o.mail.yandex.net"
PASSES = "spf=pass smtp.mail=ra3aaa@example.org; dkim=pass header.i=@example.org"


def log_with(qsos, *headers):
    head = "".join(f"Authentication-Results: {header}\r\n" for header in headers)
    return head.encode() + log_letter(cabrillo(qsos=qsos))


@pytest.fixture
def at_yandex(club, monkeypatch):
    """No test has an address at a real provider, so ours is made one of its domains."""
    from robot.setup import providers

    known = providers.providers()
    known["yandex"]["domains"].append("example.org")
    monkeypatch.setattr(providers, "providers", lambda: known)
    return club


@pytest.mark.parametrize(
    ("headers", "outcome"),
    [
        (["mx; spf=fail smtp.mail=ra3aaa@example.org"], "held"),
        (["mx; spf=softfail smtp.mail=ra3aaa@example.org"], "held"),
        (["mx; spf=fail; dkim=pass header.d=forger.example.org"], "held"),
        (["mx; spf=fail", "mx; dkim=pass header.d=example.org"], "held"),
        (["mx; dkim=none", "mx; spf=fail"], "held"),
        (["mx; spf=fail; dkim=pass header.d=example.org"], "accepted"),
        (["mx; auth=pass smtp.auth=ra3aaa@example.org; spf=fail"], "accepted"),
        (["mx; dkim=none", "elsewhere; spf=fail"], "accepted"),
        ([], "accepted"),
    ],
)
def test_a_failed_spf_without_a_pass_is_doubted_anywhere(club, headers, outcome):
    club.take(log_with(10, f"mx; {PASSES}"))
    assert club.take(log_with(12, *headers)) == outcome


@pytest.mark.parametrize(
    ("headers", "outcome"),
    [
        ([], "held"),
        ([f"forger.example.org; {PASSES}"], "held"),
        ([f"not-yandex.net; {PASSES}"], "held"),
        ([f"{YANDEX}; spf=pass smtp.mail=a@forger.example.org"], "held"),
        ([f"{YANDEX}; {PASSES}"], "accepted"),
    ],
)
def test_at_a_known_provider_a_sender_who_had_a_pass_needs_one(at_yandex, headers, outcome):
    at_yandex.take(log_with(10, f"{YANDEX}; {PASSES}"))
    assert at_yandex.take(log_with(12, *headers)) == outcome
    assert ("unlike in earlier letters" in at_yandex.digest()) == (outcome == "held")


def test_a_sender_who_never_had_the_providers_own_pass_needs_none(at_yandex):
    at_yandex.take(log_with(10, f"forger.example.org; {PASSES}"))
    assert at_yandex.take(log_with(12)) == "accepted"
