"""The contests as they now stand judged, for every page that needs that."""

from robot.queries.overview import Judged, Summary
from robot.web.site import shown, site, worked_out


def summaries() -> dict[str, Summary]:
    return worked_out(site().judged, "summaries", site().overviews.summaries, may_lag=True)


def judged(name: str) -> Judged:
    shown(name)
    overviews = site().overviews
    return worked_out(
        site().judged,
        ("judged", name),
        lambda own: overviews.judged(own, own.resources.contest(name)),
        may_lag=True,
    )
