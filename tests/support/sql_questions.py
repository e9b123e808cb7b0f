"""Holds sets, questions for each row, aliases and layers to recursive SQL, in any database."""
import os
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

BUILD = Path(os.environ.get("REACH_BUILD", Path(__file__).parents[2] / "build"))


@dataclass
class Questions:
    """Asks the index `g`, which lies in `folder`."""
    rows: Callable[[str], Any]
    database: str
    folder: Path

    def command(self, *words: str, **files: str) -> None:
        for name, text in files.items():
            (self.folder / name).write_text(text)
        subprocess.run([BUILD / "reach", *words], cwd=self.folder, check=True, capture_output=True,
                       umask=0o022)

    def table(self, definition: str, values: list[tuple[Any, ...]]) -> None:
        self.rows(f"CREATE TEMP TABLE {definition}")
        listed = ", ".join(f"({', '.join(map(repr, row))})" for row in values)
        self.rows(f"INSERT INTO {definition.split('(')[0]} VALUES {listed.replace('None', 'NULL')}")

    def same(self, ours: str, theirs: str) -> None:
        assert sorted(self.rows(ours), key=repr) == sorted(self.rows(theirs), key=repr), ours

    def for_each(self, keys: str, tables: str, call: str) -> str:
        """The rows of `keys`, each with the vertices that `call` gives for the row, as text."""
        if self.database == "DuckDB":
            return f"SELECT {keys}, CAST(unnest({call}) AS TEXT) FROM {tables}"
        return f"SELECT {keys}, CAST(vertex AS TEXT) FROM {tables}, {call}"


def check_against_recursion(ask: Questions, kind: str, layered: bool) -> None:
    """`kind` is the SQL type of the vertices."""
    chance = random.Random(f"{kind}{layered}")
    names: list[Any] = [f"é {n}" if kind == "TEXT" else 3 * n - 9 for n in range(24)]

    def some_edges(count: int) -> set[tuple[Any, ...]]:
        return {(*(names[n] for n in sorted(chance.sample(range(24), 2))[::step]),
                 chance.choice("pq")) for step in chance.choices([1, -1], [9, 1], k=count)}

    edges = some_edges(44)
    ask.table(f"given(a {kind}, b {kind}, r TEXT)",
              sorted(edges) + [(v, None, None) for v in names])
    ask.rows("SELECT reach_build('g', a, b, r) FROM given")
    if layered:
        assert ask.rows("SELECT reach_has('g', 'new')") == [(False,)]
        names.append("new" if kind == "TEXT" else 1)
        removed = set(sorted(edges)[::7])
        added = some_edges(5) | {(names[3], names[-1], "p"), (names[-1], names[9], "p")}
        add, remove = ("a\tb\tr\n" + "".join(f"{a}\t{b}\t{r}\n" for a, b, r in some)
                       for some in (added, removed))
        ask.command("update", "g", "--add", "add", "--remove", "remove", "--columns", "a,b",
                    "--relation", "r", "-o", "g", add=add, remove=remove)
        edges = edges - removed | added
    ask.table(f"e(a {kind}, b {kind}, r TEXT)", sorted(edges))
    ask.table(f"v(v {kind}, g INTEGER)", [(v, n % 9) for n, v in enumerate(names)])
    for reverse, via in ("false", "p,q"), ("true", "p,q"), ("false", "p"):
        start, end = "ba" if reverse == "true" else "ab"
        ask.rows(f"""CREATE TEMP TABLE c AS WITH RECURSIVE c(a, b) AS (
          SELECT v, v FROM v UNION SELECT c.a, e.{end} FROM c JOIN e ON e.{start} = c.b
          WHERE r IN ('{"', '".join(via.split(","))}')) SELECT * FROM c""")
        check_sets(ask, names, "to" if reverse == "true" else "from", via)
        check_rows(ask, names, f"{reverse}, '{via}'")
        ask.rows("DROP TABLE c")


def check_sets(ask: Questions, names: list[Any], follow: str, via: str) -> None:
    for one, other in zip(names[:4], names[5:]):
        for operator, in_sql in ("|", "UNION"), ("&", "INTERSECT"), ("-", "EXCEPT"):
            expression = (f"'{follow}(' || reach_quote({one!r}) || ') {operator} {follow}(' || "
                          f"reach_quote({other!r}) || ')'")
            members = f" {in_sql} ".join(f"SELECT CAST(b AS TEXT) FROM c WHERE a = {given!r}"
                                         for given in (one, other))
            named = "via := " if ask.database == "DuckDB" else ""
            ask.same(f"SELECT vertex FROM reach_select('g', {expression}, {named}'{via}')", members)
            ask.same(f"SELECT CAST(v AS TEXT) FROM v WHERE reach_in('g', v, {expression}, '{via}')",
                     members)
    ask.same(f"SELECT x.v, y.v FROM v x, v y WHERE reach_in('g', y.v, "
             f"'{follow}(' || reach_quote(x.v) || ')', '{via}')", "SELECT * FROM c")


def check_rows(ask: Questions, names: list[Any], options: str) -> None:
    def first(candidates: str) -> str:
        """The rows (k, b) whose vertex b no other component with the same key k reaches."""
        return f"""WITH s(k, b) AS ({candidates}) SELECT k, CAST(b AS TEXT) FROM s
          WHERE NOT EXISTS (SELECT 1 FROM s o JOIN c ON c.a = o.b WHERE o.k = s.k AND c.b = s.b
            AND NOT EXISTS (SELECT 1 FROM c back WHERE back.a = s.b AND back.b = o.b))"""

    among = "'" + " | ".join(f'"{name}"' for name in names[::3]) + "'"
    members = f"SELECT a, b FROM c WHERE b IN ({', '.join(map(repr, names[::3]))})"
    ask.same(ask.for_each("v", "v", f"reach_expand('g', v, {among}, {options})"),
             members.replace("a, b", "a, CAST(b AS TEXT)"))
    ask.same(ask.for_each("v", "v", f"reach_nearest('g', v, {among}, {options})"), first(members))
    ask.same(ask.for_each("x.v || ',' || y.v", "v x, v y",
                          f"reach_common('g', x.v, y.v, {options})"),
             first("SELECT x.a || ',' || y.a, b FROM c x JOIN c y USING (b)"))
    collect = "json_group_array" if ask.database == "SQLite" else "array_agg"
    ask.same(ask.for_each("g", f"(SELECT g, {collect}(v) AS members FROM v GROUP BY g) AS grouped",
                          f"reach_common_of('g', members, {options})"),
             first("SELECT g, b FROM v JOIN c ON a = v GROUP BY g, b "
                   "HAVING count(*) = (SELECT count(*) FROM v o WHERE o.g = v.g)"))
    ask.same(f"SELECT v, reach_count('g', v, {options}) FROM v",
             "SELECT a, count(*) FROM c GROUP BY a")
    ask.same(f"SELECT x.v, y.v, reach_ahead('g', x.v, y.v, {options}) FROM v x, v y",
             """SELECT x.v, y.v, (SELECT count(*) FROM c WHERE a = x.v AND b NOT IN (
                  SELECT b FROM c WHERE a = y.v)) FROM v x, v y""")


def check_unknown_and_null(ask: Questions) -> None:
    ask.rows("SELECT reach_build('g', 'a', 'b')")
    ask.table("v(n INTEGER, v TEXT)", [(0, "a"), (1, "x"), (2, None)])
    assert ask.rows("SELECT reach_in('g', v, 'b'), reach_count('g', v), reach_ahead('g', 'b', v), "
                    "reach_resolve('g', v), reach_label('g', v), reach_in('g', v, NULL) "
                    "FROM v ORDER BY n") == [(False, 2, 0, "a", None, None), *[(None,) * 6] * 2]
    for call, expected in (("expand('g', v)", [(0, "a"), (0, "b")]),
                           ("nearest('g', v, 'b')", [(0, "b")]),
                           ("common('g', v, 'b')", [(0, "b"), (1, "b")])):
        assert sorted(ask.rows(ask.for_each("n", "v", f"reach_{call}"))) == expected
    collect = "json_group_array" if ask.database == "SQLite" else "array_agg"
    assert ask.rows(ask.for_each("1", f"(SELECT {collect}(v) AS members FROM v) AS grouped",
                                 "reach_common_of('g', members)")) == [(1, "a")]
    assert ask.rows("SELECT * FROM reach_select('g', NULL)") == []


def check_aliases(ask: Questions) -> None:
    ask.command("build", "edges", "--aliases", "aliases", "--labels", "labels", "-o", "g",
                edges="1\t2\n2\t3\n", aliases="1\t10\n1\t2\n1\tboth\n3\tboth\n", labels="3\troot\n")
    ask.table("v(n INTEGER, v TEXT)", list(enumerate(["10", "2", "root", "both"])))
    assert ask.rows("SELECT reach_resolve('g', v), reach_label('g', v), reach_has('g', v), "
                    "reaches('g', 2, v), reach_in('g', v, 'to(root) - 10') FROM v ORDER BY n") == [
        ("1", None, False, False, False), ("2", None, True, True, True),
        ("3", "root", False, True, True), (None, None, False, None, None)]
    assert ask.rows("SELECT reach_count('g', 10), reach_has('g', 10)") == [(3, False)]
    assert ask.rows("SELECT vertex FROM reach_path('g', '10', 'root')") == [("1",), ("2",), ("3",)]


def check_long_sets(ask: Questions) -> None:
    """A table is made in several attempts, and must have each row once."""
    ask.command("build", "edges", "-o", "g", edges="".join(f"{n}\t{n + 1}\n" for n in range(9000)))
    for first in 0, 9000 - 2047, 9000 - 2048, 9000 - 63, 9000 - 64:
        assert ask.rows(f"SELECT vertex FROM reach_select('g', 'from({first})')") == [
            (str(n),) for n in range(first, 9001)]
        assert ask.rows(f"SELECT vertex FROM reach_descendants('g', '{first}')") == [
            (str(n),) for n in range(first + 1, 9001)]


class TestEveryDatabase:
    """A test file imports this class, and pytest runs it with that folder's fixture `ask`."""

    @pytest.mark.parametrize("layered", [False, True])
    @pytest.mark.parametrize("kind", ["TEXT", "BIGINT"])
    def test_sets_and_rows_agree_with_recursive_queries(self, ask: Questions, kind: str,
                                                        layered: bool) -> None:
        check_against_recursion(ask, kind, layered)

    @pytest.mark.parametrize("check", [check_unknown_and_null, check_aliases, check_long_sets])
    def test_answers(self, ask: Questions, check: Callable[[Questions], None]) -> None:
        check(ask)
