"""Which phrase says a code, where that depends on its facts.

A function's parameters name the facts that it looks at. The chosen phrase gets all of the facts.
Where several codes are given, the first one that has a phrase is said.
"""

from collections.abc import Callable

from robot.checking.review import Review
from robot.entries.submission import Submission
from robot.judging.awards import Awarded
from robot.judging.model import Station
from robot.reports.standings import is_disqualified

Choose = Callable[..., str | tuple[str, ...]]

_SYSTEM_ERRORS = {
    "No such file or directory": "system-no-file",
    "Permission denied": "system-no-right",
    "No space left on device": "system-no-space",
    "Is a directory": "system-is-folder",
    "Not a directory": "system-is-file",
    "File exists": "system-file-exists",
    "Read-only file system": "system-read-only",
}
_WHY_A_CHECK_LOG = ("check-log-asked", "check-log-rule", "check-log-no-group")


def _one_or_many(code: str) -> Choose:
    return lambda logs: f"{code}-one" if logs == 1 else f"{code}-many"


def _lottery_standing(receipt: Review) -> str:
    if not receipt.before_cutoff:
        return "lottery-missed"
    return "lottery-ticket" if receipt.has_ticket else "lottery-no-ticket"


def _no_call_advice(format: str) -> tuple[str, ...]:
    return f"no-call-advice-{format}", "no-call-advice-cabrillo"


def _diploma_verb(it: Awarded) -> str:
    if it.person:
        return "diploma-verb-coach" if it.person.coach else "diploma-verb-member"
    return "diploma-verb-team" if it.station.category.multi else "diploma-verb-single"


def _page_outcome(it: Submission) -> tuple[str, ...]:
    if it.outcome == "accepted" and any(map(it.has, _WHY_A_CHECK_LOG)):
        return ("page-check-log",)
    return f"page-{it.outcome}", "page-unread"


def _entry_status(station: Station) -> str:
    return "entry-disqualified" if is_disqualified(station) else f"outcome-{station.status}"


CHOICES: dict[str, Choose] = {
    # Letters to entrants
    "subject-accepted": _one_or_many("subject-accepted"),
    "subject-incomplete": _one_or_many("subject-incomplete"),
    "subject-late": _one_or_many("subject-late"),
    "subject-rejected": _one_or_many("subject-rejected"),
    "subject-duplicate": _one_or_many("subject-duplicate"),
    "subject-held": _one_or_many("subject-held"),
    "lottery-standing": _lottery_standing,
    "second-log-sender": lambda submission: (
        "second-log-unproven" if submission.has("held-unproven") else "second-log-elsewhere"
    ),
    "form-line": lambda key: (f"form-line-{key}", "form-line-other"),
    "no-call-advice": _no_call_advice,
    "clock": lambda hours: "clock-fast" if hours > 0 else "clock-slow",
    "group-assumed": lambda stated: "group-assumed-unknown" if stated else "group-assumed-unstated",
    "overtime": lambda lost: "overtime-lost" if lost else "overtime-flagged",
    "band-rule-broken": lambda lost: (
        "band-rule-broken-lost" if lost else "band-rule-broken-flagged"
    ),
    "held-upload-advice": lambda asked: (
        "held-upload-advice-asked" if asked else "held-upload-advice-unasked"
    ),
    "season-formula": lambda rules: (
        f"season-formula-{rules.points}" if isinstance(rules.points, str) else "season-formula-list"
    ),
    # Results
    "why-too-soon": lambda contest: (
        "why-too-soon-minutes" if contest.repeats.gap_minutes else "why-too-soon-no-other"
    ),
    "finding-clock": lambda minutes: "finding-clock-fast" if minutes > 0 else "finding-clock-slow",
    "finding-own-exchange": lambda logged: (
        "finding-own-exchange-stated" if logged else "finding-own-exchange-serials"
    ),
    "federal-district": lambda name: (f"federal-district-{name}", "federal-district-other"),
    "mode-name": lambda mode: (f"mode-name-{mode}", "mode-name-other"),
    "sent-kind": lambda field: (f"sent-kind-{field}", "sent-kind-other"),
    # The judges' files
    "protocol-stage": lambda final: (
        "protocol-stage-final" if final else "protocol-stage-preliminary"
    ),
    "award-for": lambda it: "award-for-place" if it.place else "award-for-terms",
    "award-person": lambda coach: "award-person-coach" if coach else "award-person-member",
    "diploma-heading": lambda it: "diploma-heading-place" if it.place else "diploma-heading-terms",
    "diploma-verb": _diploma_verb,
    "diploma-result": lambda station: (
        "diploma-result-heard" if station.category.listener else "diploma-result-qsos"
    ),
    # Organizers' mail and the terminal
    "origin": lambda origin: f"origin-{origin}",
    "open-clock": lambda hours: "open-clock-fast" if hours > 0 else "open-clock-slow",
    "system-says": lambda cause: _SYSTEM_ERRORS.get(str(cause), "system-other"),
    "bound": lambda sign: (f"bound-{sign}", "bound-le"),  # the rest, as of a list's length
    "unknown-key": lambda guess: "unknown-key-guessed" if guess else "unknown-key-listed",
    "unknown-country": lambda guess: (
        "unknown-country-guessed" if guess else "unknown-country-unguessed"
    ),
    "example-total": lambda found: (
        "example-total-none" if found is None else "example-total-differs"
    ),
    "rule-trouble": lambda cause: (
        "rule-trouble-error" if cause.severity == "error" else "rule-trouble-warning"
    ),
    "log-refused": lambda final: "log-refused-for-good" if final else "log-refused-for-now",
    "polls-stopped": lambda last: "polls-stopped-since" if last else "polls-stopped-never",
    "blank-columns": lambda listener: (
        "blank-columns-listener" if listener else "blank-columns-station"
    ),
    "status-outcome": lambda outcome, decided: (f"status-judge-{decided}", f"outcome-{outcome}"),
    "finding": lambda it: f"checked-{it.severity}",
}

_LABELLED_DETAILS = (
    "name", "address", "personal_call", "licence", "power", "born", "rank", "email", "phone",
    "operators", "addressee", "exchange", "group", "region", "sex", "club",
)  # fmt: skip
_SETTINGS_FORMS = ("wizard.ask", "settings.general", "settings.contest")

PAGE_CHOICES: dict[str, Choose] = {
    "page-outcome": _page_outcome,
    "entry-status": _entry_status,
    "detail-hint": lambda key: (f"hint-{key}", "hint-other"),
    "no-call-advice": _no_call_advice,
    "bad-field": lambda field: (
        "bad-field-detail" if field in _LABELLED_DETAILS else "bad-field-other"
    ),
    "mistake": lambda request: (
        "mistake-in-form" if request.endpoint in _SETTINGS_FORMS else "mistake-in-file"
    ),
    "setting-label": lambda key: (f"setting-{key.rpartition('.')[2]}", "setting-other"),
    "not-a-time": lambda value: "not-a-time-typed" if value else "not-a-time-empty",
    "not-toml": lambda file: (
        "not-toml-settings" if file.endswith("robot.toml") else "not-toml-rules"
    ),
    "lottery-draw": lambda winner: "lottery-draw-won" if winner else "lottery-draw-void",
    "decision-line": lambda d: "decision-line-undone" if d.undone else "decision-line-recorded",
}
