"""The details of a form, in the text of the letter that it became. They are read exactly."""

from robot.entries.details import Stated, exactly
from robot.entries.labels import key_of_label
from robot.entries.tidying import tidy

# A line of that text, in either language. Its sender did not agree to have the name published.
NAME_WITHHELD = {
    "ru": "Согласия на публикацию имени нет.",
    "en": "No consent to publish the name.",
}
NAME_GIVEN = {
    "ru": "Согласие на публикацию имени дано.",
    "en": "Consent to publish the name is given.",
}
CONSENTS = {*NAME_WITHHELD.values(), *NAME_GIVEN.values()}


def read_typed(text: str) -> Stated:
    """Each line has one label. A label with nothing after it clears its detail."""
    lines: dict[str, list[str]] = {}
    for line in text.splitlines():
        label, colon, value = line.partition(":")
        if colon and (key := key_of_label(label)):
            lines.setdefault(key, []).append(value.strip())
    details = {
        key: "\n".join(values) if key == "operators" else values[-1] and tidy(key, values[-1])
        for key, values in lines.items()
    }
    return exactly(details)


def withholds_the_name(text: str) -> bool:
    return not set(NAME_WITHHELD.values()).isdisjoint(text.splitlines())
