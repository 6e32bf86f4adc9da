"""Whether a text names a contest."""

import pytest

from robot.checking.routing import is_named
from tests.support.samples import rules


@pytest.mark.parametrize(
    ("name", "text", "named"),
    [
        ("Кубок Урала", "отчёт за кубок урала", True),
        ("Дружба", "итоги Дружбы", True),
        ("Russian DX", "RUSSIAN-DX-2026", True),
        ("NRL", "NRLX", False),
        ("a " * 60 + "b", "a" * 200, False),  # one pattern would never finish this
    ],
)
def test_a_name_may_have_other_endings_and_signs(name, text, named):
    assert is_named(rules("voronezh-2012").model_copy(update={"known_as": (name,)}), text) == named
