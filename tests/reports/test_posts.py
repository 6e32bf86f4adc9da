from tests.support.pages import fields_of, text_of


def test_published_results_come_as_text_as_bbcode_and_as_a_picture(pages, played):
    judge, path = pages.judge(), "/desk/nrl-2011/post"
    assert "Send the results first" in text_of(judge.get(path))
    played.decide("set", "nrl-2011", "RA3AAA", "name", "Иванов [b]Иван")
    played.run("hide-name", "UA3TAA")
    played.run("publish", "nrl-2011", "--preliminary")
    shown = fields_of(judge.get(path))
    assert "preliminary results" in shown["text"][0] and "UA3TAA — " in shown["text"][0]
    assert "[code]" in shown["bbcode"][0] and "Иванов (b)Иван" in shown["bbcode"][0]
    assert judge.get(f"{path}?picture=yes").data.startswith(b"\x89PNG")
