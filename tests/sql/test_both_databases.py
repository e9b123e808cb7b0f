"""What SQLite and DuckDB must do alike."""

import os
import random
import sqlite3
from pathlib import Path

import networkx as nx
import pytest

import reach
from sql_manual import ROOT, check_examples, code_blocks
from sql_questions import TestEveryDatabase, check_aliases  # noqa: F401

NAMES = {
    "short text": ("TEXT", lambda v: f"v{v}"),
    "long text": ("TEXT", lambda v: f"http://example.invalid/é/{v}"),
    "dense ids": ("INTEGER", lambda v: v),
    "sparse ids": ("BIGINT", lambda v: v * 10**15),
    "negative ids": ("BIGINT", lambda v: v - 20),
}


def seeded_graphs(db, kind):
    """Builds g.reach with relations, and returns the plain graph for each choice of them."""
    sql_type, name = NAMES[kind]
    chance = random.Random(kind)
    edges = [(name(chance.randrange(50)), name(chance.randrange(50)), chance.choice("pqr"))
             for _ in range(90)]
    vertices = [name(v) for v in range(50)]
    db.table(f"edges(a {sql_type}, b {sql_type}, relation TEXT)",
             edges + [(vertex, None, None) for vertex in vertices])
    assert db.value("SELECT reach_build('g.reach', a, b, relation) FROM edges") == len(edges)
    graphs = {}
    for via in ("p", "p,q", "p,q,r"):
        graphs[via] = nx.DiGraph((a, b) for a, b, relation in edges if relation in via)
        graphs[via].add_nodes_from(vertices)
    return graphs


@pytest.mark.parametrize("kind", NAMES)
def test_all_pairs_are_answered_as_by_a_plain_search(db, kind):
    graphs = seeded_graphs(db, kind)
    whole = graphs["p,q,r"]
    sql_type, name = NAMES[kind]
    db.table(f"asked(v {sql_type})", [(v,) for v in [*whole, name(77), None]])
    db.table("choices(via TEXT)", [(via,) for via in [*graphs, None]])

    def truth(graph, a, b):
        return nx.has_path(graph, a, b) if graph and a in graph and b in graph else None

    rows = db.rows("SELECT a.v, b.v, reaches('g.reach', a.v, b.v), "
                   "reaches('g.reach', a.v, b.v, 'p') FROM asked a, asked b")
    assert len(rows) == 52 * 52
    assert rows == [(a, b, truth(whole, a, b), truth(graphs["p"], a, b)) for a, b, *_ in rows]
    for term in name(3), name(77):
        rows = db.rows("SELECT v, via, reaches('g.reach', v, ?, via), reaches('g.reach', ?, v), "
                       "reach_has('g.reach', v) FROM asked, choices", term, term)
        assert rows == [(v, via, truth(graphs.get(via), v, term), truth(whole, term, v),
                         None if v is None else v in whole) for v, via, *_ in rows]


@pytest.mark.parametrize("kind", ["long text", "negative ids"])
def test_listings_are_those_of_a_plain_search(db, kind):
    graphs = seeded_graphs(db, kind)
    for via, graph in ("", graphs["p,q,r"]), (f", {db.via}'p,q'", graphs["p,q"]):
        for vertex in list(graph)[:10]:
            for function in nx.descendants, nx.ancestors:
                listed = db.column(
                    f"SELECT vertex FROM reach_{function.__name__}('g.reach', ?{via})", vertex)
                assert sorted(map(str, listed)) == sorted(map(str, function(graph, vertex)))
            for end in list(graph)[:10]:
                rows = db.rows(f"SELECT * FROM reach_path('g.reach', ?, ?{via})", vertex, end)
                paths = (nx.all_shortest_paths(graph, vertex, end)
                         if nx.has_path(graph, vertex, end) else [[]])
                assert [(step, str(v)) for step, v in rows] in [
                    list(enumerate(map(str, path))) for path in paths]


def test_a_bad_expression_and_an_ambiguous_alias_are_explained(db, ask):
    check_aliases(ask)
    db.fails("SELECT * FROM reach_ancestors('g', 'both')", "g: 'both' is an alias of 2 vertices")
    for use in "SELECT * FROM reach_select('g', ?)", "SELECT reach_in('g', 1, ?)":
        db.fails(use, "typo", "from(typo)")
        db.fails(use, "brackets", "1 | 2 & 3")


def test_any_name_can_be_quoted(db):
    names = ['a") | all() | ("b', "\\", "all()", "$x", "-", "\n", "é"]
    reach.build([(name, "end") for name in names], "g.reach")
    for name in names:
        assert db.value("SELECT vertex FROM reach_select('g.reach', reach_quote(?))", name) == name


def test_a_listing_joins_with_integers_and_with_text(db):
    count = 5000  # Several of DuckDB's vectors.
    db.rows(f"SELECT reach_build('g.reach', n, n + 1) FROM {db.numbers(count)}")
    db.table("numbers(id INTEGER)", [(7,), (4999,), (9999,)])
    db.table("texts(id TEXT)", [("7",), ("007",), ("7.0",), ("x",)])
    for table, given, expected in ("numbers", 0, [7, 4999]), ("texts", "0", ["7"]):
        listing = "reach_descendants('g.reach', ?)"
        for statement in (f"SELECT id FROM {table} JOIN {listing} ON vertex = id",
                          f"SELECT id FROM {table} WHERE id IN (SELECT vertex FROM {listing})"):
            assert sorted(db.column(statement, given)) == expected
    assert db.rows("SELECT count(*), max(step) FROM reach_path('g.reach', 0, 5000) "
                   "WHERE step = CAST(vertex AS INTEGER)") == [(count + 1, count)]


def test_an_integer_is_its_decimal_text(db):
    reach.build([("7", "x"), ("007", "-1"), ("x", str(2**64 - 1))], "g.reach")
    assert db.rows("SELECT reaches('g.reach', 7, 'x'), reaches('g.reach', '007', -1), "
                   "reaches('g.reach', 7, -1), reach_has('g.reach', '07'), reach_has('g.reach', '')"
                   ) == [(True, True, False, False, False)]


def test_null_gives_null_or_an_empty_listing(db, abcd):
    assert db.rows("SELECT reaches(NULL, 'a', 'b'), reaches('g.reach', NULL, 'b'), "
                   "reaches('g.reach', 'a', NULL), reaches('g.reach', 'a', 'b', NULL), "
                   "reach_has(NULL, 'a'), reach_has('g.reach', NULL)") == [(None,) * 6]
    assert db.rows("SELECT reaches('missing', NULL, 5), reaches('missing', 1, 5, NULL), "
                   "reach_has('missing', NULL)") == [(None,) * 3]
    for call in ("descendants(NULL, 'a')", "ancestors('g.reach', NULL)",
                 "path('g.reach', 'a', NULL)", f"descendants('g.reach', 'a', {db.via}NULL)"):
        assert db.rows(f"SELECT * FROM reach_{call}") == []


def test_the_index_may_differ_from_row_to_row(db, abcd):
    reach.build([("d", "a")], "back.reach")
    db.table("files(id INTEGER, name TEXT)", enumerate(["g.reach", "back.reach", None] * 2))
    assert db.column("SELECT reaches(name, 'a', 'd') FROM files ORDER BY id") == [
        True, False, None] * 2


def test_mistakes_are_errors_that_name_them(db, abcd):
    db.fails("SELECT * FROM reach_ancestors('g.reach', 'typo')", "g.reach: has no vertex 'typo'")
    db.fails("SELECT * FROM reach_path('g.reach', 'a', 'typo')", "has no vertex 'typo'")
    db.fails("SELECT * FROM reach_path('g.reach', 'a')", "reach_path")
    db.fails("SELECT reaches('g.reach', 'a', 'b', 'is_a')", "g.reach.*relation")
    db.fails("SELECT reach_has(?, 'a')", "cannot be the name", "g.reach\0.other")
    whole = Path("g.reach").read_bytes()
    Path("cut.reach").write_bytes(whole[:len(whole) // 2])
    Path("text.reach").write_text("a b\n")
    assert db.value("SELECT reach_has('g.reach', 'a')")
    os.remove("g.reach")
    for file in "missing.reach", "cut.reach", "text.reach", "g.reach":
        for use in ("SELECT reaches('{}', 'a', 'b')", "SELECT * FROM reach_ancestors('{}', 'a')"):
            db.fails(use.format(file), file)
    reach.build([("a", "b")], "lean.reach", lean=True)
    assert db.value("SELECT reaches('lean.reach', 'a', 'b')")
    db.fails("SELECT * FROM reach_ancestors('lean.reach', 'b')", "lean.reach")


def test_a_file_is_mapped_once(db, abcd):
    def mappings():
        return [line for line in Path("/proc/self/maps").read_text().splitlines()
                if line.endswith(os.path.abspath("g.reach"))]

    before = mappings()
    db.rows("SELECT reaches('g.reach', 'a', 'b')")
    first = mappings()
    db.rows("SELECT reach_has('g.reach', vertex) FROM reach_ancestors('g.reach', 'd')")
    assert before != first == mappings()


def test_a_rebuilt_file_is_picked_up_between_statements_and_not_within_one(db):
    reach.build([(0, 1)], "g.reach")
    count = 400_000  # More than DuckDB works ahead.
    ask = "SELECT reaches('g.reach', n % 2, 1 - n % 2) = (n % 2 = 0) FROM {}"
    running = db.stream(ask.format(db.numbers(count)))
    assert running.fetchone() == (True,)
    assert db.value(ask.format(db.numbers(1)))
    db.rows("SELECT reach_build('g.reach', 1, 0)")
    assert not db.value(ask.format(db.numbers(1)))
    assert db.column("SELECT vertex FROM reach_descendants('g.reach', '1')") == ["0"]
    assert running.fetchall() == [(True,)] * (count - 1)
    assert not db.value(ask.format(db.numbers(1)))


def test_a_build_takes_vertices_and_groups_and_may_have_no_rows(db):
    db.table("edges(file TEXT, a TEXT, b TEXT)",
             [("1.reach", "a", "b"), ("2.reach", "b", "a"), ("1.reach", "a", "b"),
              ("1.reach", None, "x"), ("2.reach", "y", None), ("2.reach", None, None),
              (None, "c", "d")])
    assert db.value("SELECT reach_build('g.reach', a, b) FROM edges WHERE a = 'none'") is None
    assert os.listdir() == []
    assert db.column(f"SELECT reach_build(file, a, b{db.in_groups}) FROM edges GROUP BY file "
                     "ORDER BY file NULLS LAST") == [2, 1, None]
    for file, vertices in ("1.reach", "abx"), ("2.reach", "aby"):
        index = reach.open(file)
        assert len(index) == 3 and all(vertex in index for vertex in vertices)
    assert reach.open("2.reach").reaches("b", "a")
    db.fails("SELECT reach_build(file, a, b) FROM edges", "both '..reach' and '..reach'")
    db.fails("SELECT reach_build('no/g.reach', a, b) FROM edges", "no/g.reach")


def test_groups_cannot_share_an_index(db):
    db.rows("PRAGMA threads = 1")  # DuckDB's threads may take a group each, and hide the others.
    db.table("t(n INTEGER)", [(n,) for n in range(10)])
    db.fails("SELECT reach_build('x', n, n + 1) FROM t GROUP BY n % 2", "group")
    db.fails("SELECT reach_build('x', n, 0), reach_build('./x', 0, n) FROM t", "statement")
    for _ in range(2):
        assert db.value("SELECT reach_build('x', n, n + 1) FROM t") == 10


def test_a_build_replaces_only_an_index_or_an_empty_file(db, abcd):
    db.rows("ATTACH 'data.db' AS kept")
    db.rows("CREATE TABLE kept.t AS SELECT 7 AS n")
    Path("note").write_text("x")
    for file in Path("data.db"), Path("note"):
        old = file.read_bytes()
        db.fails(f"SELECT reach_build('{file}', n, n) FROM kept.t", f"{file}: is no index")
        assert file.read_bytes() == old
    whole = Path("g.reach").read_bytes()
    for old in b"", whole[:100], whole[:100] + bytes(len(whole)):
        Path("old").write_bytes(old)
        assert db.value("SELECT reach_build('old', 1, 2)") == 1 and 2 in reach.open("old")
        os.remove("old")


@pytest.mark.parametrize("target, message", [
    ("abs(-9223372036854775807 - CAST(n = 5000 AS INTEGER))", "(?i)overflow"),
    ("CASE WHEN n = 5000 THEN '' ELSE 'x' END", "name"),
])
def test_a_statement_that_fails_publishes_nothing(db, abcd, target, message):
    old = Path("g.reach").read_bytes()
    build = f"SELECT reach_build('g.reach', n, {target}) FROM {db.numbers(6000)}"
    for statement in build, f"CREATE TABLE log AS {build}", f"SELECT ({build}) + 1":
        db.fails(statement, message)
        assert os.listdir() == ["g.reach"] and Path("g.reach").read_bytes() == old
    db.rows(f"CREATE TABLE log AS {build} WHERE n < 5000")
    assert db.value("SELECT * FROM log") == 5000 and 4999 in reach.open("g.reach")


def test_the_examples_agree_with_recursive_queries(db):
    check_examples(db.rows, "DuckDB" if db.via else "SQLite")


@pytest.mark.parametrize("number, module", [(0, "sqlite3"), (1, "duckdb")])
def test_the_python_examples_build(number, module):
    blocks = code_blocks(ROOT / "docs/sql.md", "python")
    assert len(blocks) == 2
    exec(blocks[number], {"reach": reach, module: pytest.importorskip(module)})
    assert reach.open("g.reach").reaches("a", "b")


def test_a_build_runs_only_as_far_as_it_is_fetched(db):
    db.table("t(name TEXT, a INTEGER)", [("1", 1), ("2", 1)])
    if isinstance(db.connection, sqlite3.Connection):
        result = db.connection.execute("SELECT reach_build(name, a, 2) FROM t GROUP BY name")
        assert os.listdir() == ["1"]
    else:
        result = db.connection.sql(
            "SELECT reach_build(name, a, 2 ORDER BY a) FROM t GROUP BY name")
        assert os.listdir() == []
    assert result.fetchall() == [(1,), (1,)] and sorted(os.listdir()) == ["1", "2"]


@pytest.mark.parametrize("options, keywords", [
    ('memory=64M  via=p via="p,q r"', {"via": [["p"], ["p", "q r"]]}),
    ("memory=64M\nlean threads=1 tmp_dir=. max_size=1M", {"lean": True, "max_size": "1M"}),
    (" method=grail d=2 memory=64M ", {"method": "grail", "method_options": {"d": 2}})])
def test_options_give_the_file_that_python_gives(db, options, keywords):
    edges = [("a", "b", "p"), ("b", "c", "q r"), ("c", "d", "s")]
    db.table("edges(a TEXT, b TEXT, r TEXT)", edges)
    assert db.value("SELECT reach_build('sql', a, b, r, ?) FROM edges", options) == 3
    reach.build(edges, "python", relation=True, memory="64M", **keywords)
    assert Path("sql").read_bytes() == Path("python").read_bytes()


def test_options_may_be_null_and_are_checked(db):
    build = f"SELECT reach_build('g', n, n + 1, NULL, {{}}) FROM {db.numbers(5)}".format
    for options, message in (("'memory=1M'", "memory=64M"), ("'colour=red'", "no option 'colour'"),
                             ("'reverse'", "no option 'reverse'"), ("'tmp_dir=absent'", "absent"),
                             ("'via=p'", "`via`"), (r"'via=\p'", "backslash"),
                             ("'threads=' || n", "both the options")):
        db.fails(build(options), message)
        assert os.listdir() == []
    assert [db.value(build(options)) for options in ("NULL", "''", "'lean'")] == [5] * 3


def test_distinct_via_texts_take_bounded_memory(db):
    def resident_bytes():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    reach.build([("a", "b", "0"), ("b", "c", "1")], "g.reach", relation=True)
    count = 2**15
    bits = " || ',' || ".join(f"((n >> {bit}) & 1)" for bit in range(15))
    before = resident_bytes()
    assert db.value(f"SELECT count(*) FROM {db.numbers(count)} "
                    f"WHERE reaches('g.reach', 'a', 'c', {bits})") == count - 2
    assert resident_bytes() - before < 25 << 20
