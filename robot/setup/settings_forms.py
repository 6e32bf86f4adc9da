"""The people and the site as a volunteer sets them in a form."""

import re
from collections.abc import Collection, Mapping

from robot.errors import UsageError, error
from robot.home.settings import Settings
from robot.mail.addresses import canonical, domain_of, is_address
from robot.setup.home_files import HomeFiles

Form = Mapping[str, str]


def staff_form(settings: Settings) -> dict[str, str]:
    return {
        "organizers": "\n".join(settings.organizers),
        "judges": "\n".join(settings.judges),
        "digest_at": f"{settings.digest_at:%H:%M}",
        "language": settings.language,
        "public_names": "on" if settings.public_names else "",
    }


def with_staff_form(files: HomeFiles, typed: Form, robots_own: Collection[str]) -> HomeFiles:
    """The robot writes to none of its own addresses, so some organizer must have another."""
    organizers = addresses_in(typed.get("organizers", ""))
    if organizers and set(map(canonical, organizers)) <= set(map(canonical, robots_own)):
        raise UsageError("form-own-address-as-staff", address=organizers[0])
    return files.with_settings(
        {
            "organizers": organizers,
            "judges": addresses_in(typed.get("judges", "")),
            "digest_at": typed.get("digest_at", "09:00"),
            "language": typed.get("language", "ru"),
            "public_names": bool(typed.get("public_names")),
        }
    )


def addresses_in(text: str) -> list[str]:
    addresses = re.findall(r"[^\s,;]+", text)
    for address in addresses:
        if not is_address(address) or "." not in domain_of(address).strip("."):
            cause = error("not-an-address", value=address)
            raise UsageError("bad-field", field="e-mail", cause=cause)
    return addresses
