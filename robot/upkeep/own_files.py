"""The files that make a home what it is, beside its database."""

import re
from pathlib import Path, PurePosixPath

import tomlkit

from robot.home.robot import Home
from robot.setup.home_files import OWN_RULES
from robot.shipped_files import DATA, SETTINGS_NAME, TEMPLATES
from robot.text import decode

_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp")
_WORDING = (".j2", ".typ", ".css")
_CERTIFICATES = (".pem", ".crt", ".cer")
_RULES = (".toml",)
_PLAIN_NAME = re.compile(r'[^\x00-\x1f<>:"/\\|?*.][^\x00-\x1f<>:"/\\|?*]*')


def own_files(home: Home) -> dict[str, bytes]:
    """By their paths inside the home: the settings, rules, own wording, data and pictures.

    A rule file or a certificate that lies elsewhere is brought in, and the settings say so.
    """
    folder = home.folder
    found = [*folder.iterdir(), *folder.glob("pictures/*")]
    files = {
        name: path.read_bytes()
        for path in sorted(found)
        if path.is_file() and is_own_file(name := path.relative_to(folder).as_posix())
    }
    settings = decode(files[SETTINGS_NAME]).replace("\xa0", " ")
    files[SETTINGS_NAME] = _with_files_inside(settings, folder, files).encode()
    servers = filter(None, [*home.settings.logins, home.settings.hosting])
    passwords = {server.known_password for server in servers} - {""}
    for name in files:
        if name.endswith(".toml"):
            files[name] = _without_passwords(files[name], passwords)
    return files


def is_own_file(name: str) -> bool:
    """Whether a backup may hold a file of this name. No such name leads out of the home."""
    path = PurePosixPath(name)
    if str(path.parent) not in (".", "pictures") or not _PLAIN_NAME.fullmatch(path.name):
        return False
    shipped = (file.name for folder in (DATA, TEMPLATES) for file in folder.rglob("*.*"))
    endings = (*_PICTURES, *_WORDING, *_CERTIFICATES, *_RULES)
    return name == str(path) and (path.suffix.lower() in endings or name in shipped)


def _with_files_inside(settings: str, folder: Path, files: dict[str, bytes]) -> str:
    """The settings, with each file that they name added to `files` and named as it is there."""
    document = tomlkit.parse(settings)
    imap = document.get("imap", [])
    servers = [*(imap if isinstance(imap, list) else [imap]), document.get("smtp", {})]
    servers.append(document.get("hosting", {}))
    naming = [(document, "rules", OWN_RULES), *((each, "ca_file", "ca.pem") for each in servers)]
    for table, key, usual_name in naming:
        named = table.get(key)
        if named and named not in files and (folder / named).is_file():
            content, name = (folder / named).read_bytes(), usual_name
            while files.get(name, content) != content:
                name = f"_{name}"
            files[name], table[key] = content, name
    return tomlkit.dumps(document)


def _without_passwords(content: bytes, passwords: set[str]) -> bytes:
    """No setting holds one, but a person may have noted it in a comment."""
    text = decode(content)
    if not any(password in text for password in passwords):
        return content
    any_password = re.compile("|".join(map(re.escape, passwords)))
    return re.sub(r"#.*", lambda comment: any_password.sub("…", comment[0]), text).encode()
