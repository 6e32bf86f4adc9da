import pytest

from tests.support.club import run, run_json


@pytest.mark.parametrize(
    ("lang", "parts"),
    [
        ("en", ["КВИТАНЦИЯ", "is NOT accepted", "a second log is held", "Place  Call"]),
        ("ru", ["КВИТАНЦИЯ", "НЕ принят", "второй отчёт ждёт", "Место  Позывной"]),
    ],
)
def test_the_demo_shows_a_receipt_a_notice_the_digest_and_the_results(tmp_path, lang, parts):
    said = run("demo", "--out", tmp_path, lang=lang).stdout
    assert all(part in said for part in parts) and said.count("\n") < 100
    assert str(tmp_path / "site" / "index.html") in said and str(tmp_path / "judges") in said
    outcomes = {
        it["outcome"] for it in run_json("--home", tmp_path / "home", "status")["submissions"]
    }
    assert outcomes == {"accepted", "incomplete", "rejected", "held", "late", "ignored"}


def test_the_demo_runs_again_in_its_own_folder_but_removes_nobody_elses_files(tmp_path):
    run("demo", "--out", tmp_path / "ours")
    run("demo", "--out", tmp_path / "ours")
    (tmp_path / "site").mkdir()
    assert "pick another folder" in run("demo", "--out", tmp_path, status=2).stderr
    assert (tmp_path / "site").exists()
