"""The served contests as they now stand judged, for every page that needs that."""

from flask import abort

from robot.queries.overview import Judged, Overview, overview_of
from robot.web.site import served, site, worked_out


def overview() -> Overview:
    return worked_out(site().judged, "overview", overview_of)


def judged(name: str) -> Judged:
    served(name)
    return overview().contests.get(name) or abort(404)
