"""The addresses that are known to be read by the people who gave them."""

from collections.abc import Iterable

from sqlite_utils import Database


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
