"""The addresses that are known to be read by the people who gave them."""

from collections.abc import Iterable

from sqlite_utils import Database

from robot.text import digest_of


class Addresses:
    def __init__(self, db: Database) -> None:
        self._db = db

    def prove(self, address: str) -> None:
        self._db.execute("insert or ignore into proved_addresses values (?)", [address])

    def forget(self, addresses: Iterable[str]) -> None:
        sql = "delete from proved_addresses where address = ?"
        self._db.conn.executemany(sql, [[address] for address in addresses])

    def is_proved(self, address: str) -> bool:
        return bool(self._db.table("proved_addresses").count_where("address = ?", [address]))

    def unsubscribe(self, address: str) -> None:
        """Only a digest is kept, so that the wish outlives the erasure of the address."""
        self._db.execute("insert or ignore into unsubscribed values (?)", [digest_of(address)])

    def has_unsubscribed(self, address: str) -> bool:
        return bool(self._db.table("unsubscribed").count_where("digest = ?", [digest_of(address)]))
