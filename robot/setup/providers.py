"""What is known of mail providers, from `data/providers.toml`."""

from typing import Any

from robot.shipped_files import DATA
from robot.toml_files import read_toml


def providers() -> dict[str, dict[str, Any]]:
    return read_toml(DATA / "providers.toml")


def provider_of(domain: str, named: str | None = None) -> dict[str, Any]:
    """Empty if it is not known."""
    if named:
        return providers()[named]
    return next((it for it in providers().values() if domain in it["domains"]), {})


def needs_oauth(name: str) -> bool:
    """Whether a domain or a host belongs to a provider that takes no passwords."""
    labels = name.lower().split(".")
    return any(provider_of(".".join(labels[n:])).get("oauth_only") for n in range(len(labels)))
