import io
import random

import pypdf
import pytest
from PIL import Image

from tests.life.test_versions import own_rules
from tests.support.pages import text_of
from tests.support.samples import pdf_text

PAGE = "/desk/settings/diplomas"
JUDGES = [
    {"post": "Главный секретарь", "name": "Второва А. И."},
    {"post": "Главный судья", "name": "Первов О. И."},
]


def noise(size, kind="PNG"):
    data = io.BytesIO()
    Image.frombytes("RGB", size, random.Random(1).randbytes(size[0] * size[1] * 3)).save(data, kind)
    return io.BytesIO(data.getvalue()), "a.img"


def pages_of(data):
    return pypdf.PdfReader(io.BytesIO(data)).pages


@pytest.mark.parametrize("design", ["classic", "ribbon", "waves"])
@pytest.mark.parametrize("wide", [{}, {"wide": "on"}])
def test_each_design_holds_a_team_of_three_on_one_page(pages, design, wide):
    judge = pages.judge()
    pages.submit(judge, judge.get(PAGE), design=design, club="Клуб #1 *Эфир*", **wide)
    samples = pages_of(judge.get(f"{PAGE}.pdf").data)
    assert len(samples) == 2 and (samples[0].mediabox.width > samples[0].mediabox.height) == bool(
        wide
    )
    assert all("Клуб #1 *Эфир*" in page.extract_text() for page in samples)


@pytest.mark.slow
def test_a_mailed_diploma_has_the_clubs_pictures_the_judge_and_its_number_and_stays_small(
    pages, played, tmp_path
):
    played.run("judge", "nrl-2011", "--final")
    own_rules(played, protocol={"judges": JUDGES, "approver": "Президент клуба"})
    judge, small = pages.judge(), ("emblem", "signature", "second_signature", "stamp")
    pictures = {name: noise((700, 700)) for name in small} | {
        "background": noise((1800, 2400), "JPEG")
    }
    assert "aved" in text_of(pages.submit(judge, judge.get(PAGE), design="own", **pictures))
    for command in (
        ("publish", "nrl-2011"),
        ("poll",),
        ("finals", "nrl-2011", "--out", tmp_path / "out"),
    ):
        played.run(*command)
    diploma = played.sent("ra3aaa@example.org")[-1].files["RA3AAA-diploma.pdf"]
    text = pages_of(diploma)[0].extract_text()
    assert len(diploma) < 10**6 and len(pages_of(diploma)[0].images) >= 1
    assert text.index("Первов") < text.index("Второва") and "111202-RA3AAA-1" in text
    assert "111202-RA3AAA-1" in pdf_text(tmp_path / "out/judges/diplomas.pdf")
    assert "УТВЕРЖДАЮ" in pdf_text(tmp_path / "out/judges/protocol.pdf")
    pages.submit(judge, judge.get(PAGE), **{"design": "waves", "no-background": "on"})
    played.run("publish", "nrl-2011")
    assert played.outbox()[0] == 0 and not (played.folder / "pictures/background.jpg").exists()


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"%PDF-1.4", "not a picture"),
        (noise((90, 90))[0].read()[:500], "not a picture"),
        (noise((3, 3))[0].read(), "too small"),
    ],
    ids=["pdf", "cut", "tiny"],
)
def test_a_bad_picture_is_named_and_nothing_is_saved(pages, club, data, said):
    judge = pages.judge()
    answer = pages.submit(judge, judge.get(PAGE), club="Эфир", stamp=(io.BytesIO(data), "печать"))
    assert said in text_of(answer) and "печать" in text_of(answer) and "Эфир" not in answer.text


def test_one_tick_gives_every_placed_entrant_a_certificate(played):
    own_rules(played, certificates=True)
    for command in (("judge", "nrl-2011", "--final"), ("publish", "nrl-2011"), ("poll",)):
        played.run(*command)
    certificate = played.sent("ra3aaa@example.org")[-1].files["RA3AAA-certificate.pdf"]
    assert "1 место" in pages_of(certificate)[0].extract_text()
    assert all(any("certificate" in name for name in each.files) for each in played.sent())
