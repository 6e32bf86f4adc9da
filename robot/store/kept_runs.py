"""What a run that went on record was judged from, so that its papers can be made again."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlite_utils import Database


@dataclass(frozen=True)
class KeptRun:
    rules: str  # the contest's section of a rule file, with all that it inherits
    submissions: list[int]
    decisions: list[int]
    outcome: str  # a hash of its results and awards, to tell that judging still gives them


class KeptRuns:
    """By contest and version. The published preliminary results are kept too, until the next."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def add(
        self, contest: str, version: int, run: KeptRun, data: Mapping[str, str], papers: Any
    ) -> None:
        """`data` are the files of countries and regions, and `papers` is what the judges' say."""
        hashes = {name: self._keep(text) for name, text in data.items()}
        row = {"contest": contest, "version": version, **vars(run), "data": hashes}
        self._db.table("kept_runs").insert(row | {"papers": json.dumps(papers)}, replace=True)

    def change(self, contest: str, version: int, **columns: str) -> None:
        """Only erasing does so."""
        self._db.table("kept_runs").update((contest, version), columns)

    def get(self, contest: str, version: int) -> KeptRun | None:
        for rules, submissions, decisions, outcome in self._select(
            "rules, submissions, decisions, outcome", contest, version
        ):
            return KeptRun(rules, json.loads(submissions), json.loads(decisions), outcome)
        return None

    def data(self, contest: str, version: int) -> dict[str, str]:
        ((hashes,),) = self._select("data", contest, version)
        return {name: self._kept(digest) for name, digest in json.loads(hashes).items()}

    def papers(self, contest: str, version: int) -> Any:
        """None for a version that an earlier release stored."""
        rows = self._select("papers", contest, version)
        return json.loads(rows[0][0]) if rows else None

    def _select(self, columns: str, contest: str, version: int) -> list[Any]:
        sql = f"select {columns} from kept_runs where contest = ? and version = ?"
        return list(self._db.execute(sql, [contest, version]))

    def _keep(self, text: str) -> str:
        """A file is stored once, however many runs rest on it."""
        digest = hashlib.sha256(text.encode()).hexdigest()
        if not self._db.table("kept_files").count_where("hash = ?", [digest]):
            body = zlib.compress(text.encode())
            self._db.execute("insert into kept_files values (?, ?)", [digest, body])
        return digest

    def _kept(self, digest: str) -> str:
        return zlib.decompress(self._db.table("kept_files").get(digest)["body"]).decode()
