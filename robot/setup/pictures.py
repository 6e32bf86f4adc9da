"""A picture that an organizer uploads: checked, turned upright, and made small enough to mail."""

import io
import warnings

from PIL import Image, ImageOps

from robot.errors import UsageError
from robot.mail.letter import File

_FORMATS = ("JPEG", "PNG", "GIF", "BMP", "WEBP", "TIFF")
_MOST_PIXELS = 60_000_000
_LEAST_SIDE = 16
# The longest side in pixels, and the most bytes. All five together leave a diploma under 1 MB.
_BACKGROUND, _SMALL = (2000, 380_000), (600, 70_000)
_PAPER = 235  # in a scan, anything lighter is the paper behind a signature or a stamp


def reduced(file: File, name: str) -> bytes:
    picture = _opened(file)
    side, most_bytes = _BACKGROUND if name == "background" else _SMALL
    while True:
        picture.thumbnail((side, side))
        data = _as_jpeg(picture) if name == "background" else _as_png(picture, name != "emblem")
        if len(data) <= most_bytes:
            return data
        side = int(max(picture.size) * 0.8)


def _opened(file: File) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(file.data), formats=_FORMATS)
            if picture.width * picture.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = (ImageOps.exif_transpose(picture) or picture).convert("RGBA")
    except Image.DecompressionBombError:
        raise UsageError("picture-too-large", file=file.name) from None
    except (OSError, ValueError, SyntaxError):
        raise UsageError("not-a-picture", file=file.name) from None
    if min(upright.size) < _LEAST_SIDE:
        raise UsageError("picture-too-small", file=file.name)
    return upright


def _as_jpeg(picture: Image.Image) -> bytes:
    data, white = io.BytesIO(), Image.new("RGBA", picture.size, "white")
    Image.alpha_composite(white, picture).convert("RGB").save(data, "JPEG", quality=80)
    return data.getvalue()


def _as_png(picture: Image.Image, without_paper: bool) -> bytes:
    data, picture = io.BytesIO(), picture.copy()
    if without_paper and picture.getchannel("A").getextrema() == (255, 255):
        picture.putalpha(picture.convert("L").point(lambda light: 0 if light > _PAPER else 255))
    picture.save(data, "PNG", optimize=True)
    return data.getvalue()
