"""The text of an HTML letter, with its lines as a reader sees them.

`html.parser` takes quadratic time on broken markup in the Pythons that we support.
"""

import html
import re

_TAG = re.compile(r"<(/?)([a-zA-Z][\w:]{0,30}+|!|\?)([^<>]*+)>")
_LINK = re.compile(r"""href=["']?(https?://[^"'\s]+)""", re.IGNORECASE)
_BLOCKS = {"div", "p", "tr", "li", "table", "pre", "blockquote", "hr", "h1", "h2", "h3", "h4"}
_HIDDEN = {"style", "script", "title"}


def looks_like_html(text: str) -> bool:
    return re.match(r"\s*<(?:!doctype|html|div|p|body|pre|meta|span)\b", text, re.I) is not None


def html_to_text(markup: str) -> str:
    """Quotations get a `> `, as in plain mail. Links are listed at the end."""
    lines: list[str] = []
    line: list[str] = []
    links = []
    hidden = preformatted = False
    quoted = position = 0

    def end_line() -> None:
        if text := "".join(line).strip():
            lines.append("> " * bool(quoted) + text)
        line.clear()

    for tag in _TAG.finditer(markup + "<p>"):
        text = "" if hidden else html.unescape(markup[position : tag.start()])
        position = tag.end()
        *complete, rest = text.split("\n") if preformatted else [text.replace("\n", " ")]
        for piece in complete:
            line.append(piece)
            end_line()
        line.append(rest)
        opens, name = not tag[1], tag[2].lower()
        if name == "br" or name in _BLOCKS:
            end_line()
        if name in _HIDDEN:
            hidden = opens
        elif name == "pre" or "pre-wrap" in tag[3] or "pre-line" in tag[3]:
            preformatted = opens
        elif name == "blockquote":
            quoted = max(0, quoted + (1 if opens else -1))
        elif name in ("td", "th"):
            line.append(" ")
        elif name == "a" and not quoted:
            links += _LINK.findall(tag[3])
    return "\n".join(lines + links)
