"""The form for the club's hosting. Nothing is saved until the server has taken a file."""

from collections.abc import Mapping

from robot.errors import Problem, RobotError, UsageError, note, warning
from robot.home.hosting_settings import Hosting
from robot.home.robot import Home
from robot.hosting.copying import try_hosting
from robot.mail import passwords
from robot.setup.home_files import files_of_home, save, tried


def hosting_form(hosting: Hosting | None) -> dict[str, str]:
    if not hosting:
        return {"host": "", "port": "21", "user": "", "folder": "", "url": "", "in_clear": ""}
    shown = {key: str(getattr(hosting, key)) for key in ("host", "port", "user", "folder", "url")}
    return shown | {"in_clear": "on" if hosting.security == "none" else ""}


def save_hosting(home: Home, typed: Mapping[str, str]) -> tuple[Home, list[Problem]]:
    """Gives the home as it then is."""
    is_off = typed.get("action") == "off"
    files = files_of_home(home).with_settings({"hosting": None if is_off else _section(typed)})
    after = tried(files, home.folder, home.resources)
    said = [note("hosting-is-off")]
    if hosting := after.settings.hosting:
        said = _with_its_password(hosting, typed.get("password", ""), home)
    save(files, after)
    return after, said


def _section(typed: Mapping[str, str]) -> dict[str, object]:
    values = {key: typed.get(key, "").strip() for key in hosting_form(None)}
    if not (values["host"] and values["user"]):
        raise UsageError("hosting-needs-a-server")
    if not (values["port"].isdecimal() and 0 < int(values["port"]) < 65536):
        raise UsageError("form-slip-whole", value=values["port"])
    if values["url"] and "://" not in values["url"]:
        values["url"] = f"https://{values['url']}"
    return {
        "host": values["host"].removeprefix("ftp://").strip("/"),
        "port": int(values["port"]),
        "security": "none" if values["in_clear"] else "starttls",
        "user": values["user"],
        "folder": values["folder"].replace("\\", "/"),
        "url": values["url"] or None,
    }


def _with_its_password(hosting: Hosting, password: str, home: Home) -> list[Problem]:
    before = home.settings.hosting
    if not (password or (before and before.login == hosting.login and hosting.known_password)):
        raise UsageError("hosting-needs-a-password")
    earlier = passwords.typed.get(hosting.login, "")
    passwords.typed[hosting.login] = password or earlier
    first, *rest = try_hosting(hosting)
    if first.severity == "error":
        passwords.typed[hosting.login] = earlier
        raise RobotError(first.code, **first.facts)
    if password and not passwords.to_keyring(hosting.login, password):
        rest.append(warning("hosting-password-in-memory"))
    return [first, *rest]
