"""The stations that were worked and have sent no log."""

from robot.judging.results import Results


def missing_logs(results: Results) -> list[tuple[str, int]]:
    """Each call with the number of logs that have it, the most wanted first."""
    entered = {station.call for station in results.stations}
    missing = [(call, logs) for call, logs in results.logs_naming.items() if call not in entered]
    return sorted(missing, key=lambda row: (-row[1], row[0]))
