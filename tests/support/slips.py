"""Slips of the hand in one QSO line. Each takes its words and a source of chance."""

_RUSSIAN_TWINS = str.maketrans("ABEKMHOPCTX3", "АВЕКМНОРСТХЗ")


def _on_a_word(change):
    def slip(words, rng):
        at = rng.randrange(len(words))
        return [*words[:at], *change(words[at], rng), *words[at + 1 :]]

    return slip


def _inside(word, rng, text):
    at = rng.randrange(len(word) + 1)
    return word[:at] + text + word[at:]


def glued(words, rng):
    at = rng.randrange(len(words) - 1)
    return [*words[:at], words[at] + words[at + 1], *words[at + 2 :]]


def swapped(words, rng):
    at = rng.randrange(len(words) - 1)
    return [*words[:at], words[at + 1], words[at], *words[at + 2 :]]


def spare(words, rng):
    at = rng.randint(1, len(words))
    word = rng.choice(["0", "1", "000", "17", "599", "59", "KO85", "TU", "-", "?", "Иван"])
    return [*words[:at], word, *words[at:]]


SLIPS = {
    "a field left out": _on_a_word(lambda word, rng: []),
    "a field twice": _on_a_word(lambda word, rng: [word, word]),
    "a field cut in two": _on_a_word(lambda word, rng: _inside(word, rng, " ").split()),
    "a stray sign": _on_a_word(lambda word, rng: [_inside(word, rng, rng.choice(",.;:-–'*_?!"))]),
    "O for 0": _on_a_word(lambda word, rng: [word.replace("0", rng.choice("OoО"))]),
    "0 for O": _on_a_word(lambda word, rng: [word.replace("O", "0")]),
    "cut numbers": _on_a_word(lambda word, rng: [word.replace("0", "T").replace("9", "N")]),
    "Russian letters": _on_a_word(lambda word, rng: [word.translate(_RUSSIAN_TWINS)]),
    "lower case": _on_a_word(lambda word, rng: [word.lower()]),
    "two fields glued": glued,
    "two fields swapped": swapped,
    "a spare field": spare,
    "a row number": lambda words, rng: [rng.choice(["7", "12.", "3)"]), *words],
    "a quotation mark": lambda words, rng: [">", *words],
}
