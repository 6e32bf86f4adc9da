"""The stations that sent a log, as the calls in other logs name them."""

from collections.abc import Iterable

from robot.judging.model import Station
from robot.memo import Memo
from robot.rules.counting import CrossCheck


class Senders:
    def __init__(self, stations: Iterable[Station], rules: CrossCheck) -> None:
        self.by_call = {station.call: station for station in stations}
        self._ignored = rules.ignore_signs
        self._by_bare_call = {self._bare(call): call for call in reversed(self.by_call)}
        self.meant: Memo[str, str] = Memo(self._meant)

    def of(self, call: str) -> Station | None:
        return self.by_call.get(self.meant[call])

    def _meant(self, call: str) -> str:
        """The call as its own log has it, where the two differ only in signs that are ignored."""
        if call in self.by_call:
            return call
        bare = self._bare(call)
        return self._by_bare_call.get(bare, bare)

    def _bare(self, call: str) -> str:
        home, *signs = call.split("/")
        return "/".join([home, *(sign for sign in signs if sign not in self._ignored)])
