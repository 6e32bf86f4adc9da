"""How a club's diplomas look. That is no part of a result, and is added in printing."""

import base64
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from robot.rules.protocol import Protocol
from robot.toml_files import Section

Design = Literal["classic", "ribbon", "waves", "own"]
Page = Mapping[str, str]

PICTURES = {
    "background": "background.jpg",
    "emblem": "emblem.png",
    "signature": "signature.png",
    "second_signature": "second-signature.png",
    "stamp": "stamp.png",
}
_CHIEF_JUDGE = ("главный судья", "chief judge")


class DiplomaSettings(Section):
    club: str = ""
    design: Design = "classic"
    wide: bool = False


@dataclass(frozen=True)
class Look:
    settings: DiplomaSettings
    folder: Path | None  # of the pictures

    def picture(self, name: str) -> bytes:
        """Empty if the club has none."""
        path = self.folder / PICTURES[name] if self.folder else None
        return path.read_bytes() if path and path.is_file() else b""

    @property
    def for_typst(self) -> dict[str, object]:
        """Typst reads no file outside the template's folder, so a picture goes in as SVG text."""
        pictures = {name: _as_svg(data, name) for name in PICTURES if (data := self.picture(name))}
        return {**self.settings.model_dump(), "pictures": pictures}


def signed_and_numbered(
    pages: Iterable[Page], protocol: Protocol, day: date
) -> list[dict[str, str]]:
    """A number is made of the day and the call, so it is the same in each version and each copy."""
    signers = [judge for judge in protocol.judges if judge.signs]
    signers.sort(key=lambda judge: judge.post.lower() not in _CHIEF_JUDGE)
    names = {
        key: judge.name for key, judge in zip(("signer", "second_signer"), signers, strict=False)
    }
    if len(signers) > 1:
        names["second_post"] = signers[1].post
    counts, numbered = Counter[str](), []
    for page in pages:
        counts[page["call"]] += 1
        number = f"{day:%y%m%d}-{page['call']}-{page.get('mark') or counts[page['call']]}"
        numbered.append({**page, **names, "number": number})
    return numbered


def _as_svg(data: bytes, name: str) -> str:
    import io

    from PIL import Image

    width, height = Image.open(io.BytesIO(data)).size
    kind = "jpeg" if PICTURES[name].endswith("jpg") else "png"
    size = f'width="{width}" height="{height}"'
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{source}"/></svg>'
