"""What the functions answer, and how they refuse."""
import os
import random
import subprocess
from pathlib import Path

import pytest
from psycopg2 import errors

from conftest import BUILD, SOURCE
from sql_manual import check_examples, code_blocks, statements_of
from sql_questions import TestEveryDatabase, check_aliases  # noqa: F401


def distances(edges, start):
    found, level = {start: 0}, [start]
    for vertex in level:
        for source, target in edges:
            if source == vertex and target not in found:
                found[target] = found[vertex] + 1
                level.append(target)
    return found


@pytest.mark.parametrize("kind, vertices", [("text", [f"é:{n}" for n in range(30)]),
                                            ("integer", range(0, 90, 3)),
                                            ("bigint", [n * 2**58 for n in range(-15, 15)])])
def test_every_answer_is_that_of_a_plain_search(sql, kind, vertices):
    chance = random.Random(1)
    rows = [(*chance.choices(vertices, k=2), chance.choice(["x", "y", "z", None]))
            for _ in range(55)]
    sql(f"CREATE TEMP TABLE e(a {kind}, b {kind}, r text); CREATE TEMP TABLE v(v {kind})")
    sql("INSERT INTO e VALUES " + ",".join(["%s"] * len(rows)), *rows)
    sql("INSERT INTO v SELECT unnest(%s); INSERT INTO e SELECT v FROM v", list(vertices))
    assert sql.value("SELECT reach_build('g', a, b, r) FROM e") == len(rows)

    for via, kept in (("", {"x", "y", "z", None}), (", 'x,z'", {"x", "z"})):
        edges = {(a, b) for a, b, relation in rows if relation in kept}
        closure = {(a, b): steps for a in vertices for b, steps in distances(edges, a).items()}
        proper = sorted((a, b) for a, b in closure if a != b)
        assert sorted(sql(f"SELECT a, b FROM v a(a), v b(b) WHERE reaches('g', a, b{via})")) == (
            sorted(closure))
        assert sorted(sql(f"SELECT v, vertex FROM v, reach_descendants('g', v{via})")) == proper
        assert sorted(sql(f"SELECT reach_ancestors('g', v{via}), v FROM v")) == proper
        paths = sql(f"SELECT a, b, array_agg(vertex ORDER BY step), max(step) FROM v a(a), v b(b),"
                    f" reach_path('g', a, b{via}) GROUP BY a, b")
        assert {(a, b): last for a, b, _, last in paths} == closure
        for a, b, path, last in paths:
            assert (path[0], path[last:]) == (a, [b]) and set(zip(path, path[1:])) <= edges


def test_a_bad_expression_and_an_ambiguous_alias_are_explained(sql, ask):
    check_aliases(ask)
    with pytest.raises(errors.UndefinedObject, match="'both' is an alias of 2 vertices"):
        sql("SELECT reach_ancestors('g', 'both')")
    with pytest.raises(errors.UndefinedObject, match="typo"):
        sql("SELECT reach_in('g', 1, 'from(typo)')")
    with pytest.raises(errors.InvalidParameterValue, match="brackets"):
        sql("SELECT reach_select('g', '1 | 2 & 3')")


def test_a_set_gives_rows_as_they_are_read(sql):
    sql("SELECT reach_build('g', n, n + 1) FROM generate_series(0, 999) n")
    (plan,) = sql.value("EXPLAIN (ANALYZE, FORMAT JSON) "
                        "SELECT * FROM reach_select('g', 'all()') LIMIT 3")
    assert "ProjectSet" in str(plan) and "Function Scan" not in str(plan)
    assert sql.column("SELECT (SELECT * FROM reach_select('g', 'from(' || n || ')') LIMIT 1)"
                      " FROM generate_series(5, 7) n") == ["5", "6", "7"]


def test_the_examples_agree_with_recursive_queries(sql):
    check_examples(sql, "PostgreSQL")


def test_the_installation_in_the_manual_runs(sql, connect):
    sql("CREATE ROLE curator")
    sql("CREATE DATABASE manual")
    manual = connect(dbname="manual")
    (block,) = code_blocks(SOURCE / "docs/postgres.md", "sql")
    for statement in statements_of(block):
        manual(statement)  # The server's command line overrides ALTER SYSTEM.
    assert manual.value("SET ROLE curator; SELECT reach_build('g', 1, 2)") == 1


def test_null_and_unknown_vertices(sql, publish):
    publish(True)
    assert sql("SELECT reaches('g', 'a', NULL), reaches(NULL, 'a', 'b'), reaches('g', 'a', 'c'),"
               " reaches('g', '', 'a'), reaches('g', -1, 7), reaches('g', 'a', 'b', NULL),"
               " reach_has('g', NULL)") == [(None,) * 7]
    assert sql("SELECT reach_has('g', 'a'), reach_has('g', 'c'), reach_has('g', 1)") == [
        (True, False, False)]
    assert sql("SELECT * FROM reach_ancestors('g', NULL)") == []
    for listing in ("ancestors('g', 'c')", "descendants('g', 5)", "path('g', 'a', 'c')"):
        with pytest.raises(errors.UndefinedObject, match='index "g" has no vertex "[c5]"'):
            sql(f"SELECT * FROM reach_{listing}")
    with pytest.raises(errors.InvalidParameterValue, match="is_a"):
        sql("SELECT reaches('g', 'a', 'b', 'is_a')")


def test_an_integer_is_its_decimal_text(sql):
    sql("SELECT reach_build('g', a, b) FROM (VALUES (1, '-2'), (-2, '3'), (4, '007')) e(a, b)")
    assert sql("SELECT reaches('g', 1, '3'), reaches('g', '1'::varchar, -2::smallint),"
               " reach_has('g', 7)") == [(True, True, False)]
    assert sql("SELECT * FROM reach_path('g', 1, 3)") == [(0, 1), (1, -2), (2, 3)]
    assert sql("SELECT * FROM reach_path('g', 4, '007')") == [(0, "4"), (1, "007")]
    with pytest.raises(errors.InvalidTextRepresentation, match='"007" cannot be listed'):
        sql("SELECT * FROM reach_descendants('g', 4)")


def test_a_build_takes_other_types_as_their_text(sql):
    sql("CREATE TYPE pg_temp.relation AS ENUM ('is_a'); CREATE DOMAIN pg_temp.code AS char(5)")
    sql("SELECT reach_build('g', 'a'::pg_temp.code, date '2001-02-03', 'is_a'::pg_temp.relation)")
    assert sql.value("SELECT reaches('g', 'a'::pg_temp.code, '2001-02-03', 'is_a')")


@pytest.mark.parametrize("value", ["inet '10.0.0.1'", "inet '::1'", "cidr '10.0.0.0/8'", "true",
                                   "'a'::char(3)", "'a'::name", "1.50", "ARRAY[1, 2]",
                                   "ROW(1, 'a')", "xml '<?xml version=\"1.0\"?><a/>'",
                                   "'literal'"])
def test_a_value_is_stored_as_a_question_casts_it(sql, value):
    sql(f"SELECT reach_build('g', {value}, 'x', {value})")
    assert sql.value(f"SELECT reaches('g', ({value})::text, 'x', ({value})::text)")


def test_distinct_via_texts_take_bounded_memory(sql):
    def resident_pages():
        return int(Path(f"/proc/{sql.pid}/statm").read_text().split()[1])

    sql("SELECT reach_build('g', n, n + 1, n) FROM generate_series(0, 1) n")
    before = resident_pages()
    assert sql.value("SELECT count(*) FROM generate_series(0, 32767) n WHERE reaches('g', 0, 2,"
                     " array_to_string(string_to_array(n::bit(15)::text, NULL), ','))") == 32766
    assert (resident_pages() - before) * os.sysconf("SC_PAGE_SIZE") < 25 << 20


def test_long_names_and_long_listings(sql):
    sql("CREATE TEMP TABLE e AS SELECT repeat('n', 65536) AS a, '0' AS b")
    sql("INSERT INTO e SELECT n, n + 1 FROM generate_series(0, 29999) n")
    sql("SELECT reach_build('g', a, b) FROM e; SET work_mem = '64kB'")
    assert sql.column("SELECT vertex FROM reach_ancestors('g', '0')") == ["n" * 65536]
    assert sql.value("SELECT bool_and(reach_has('g', a)) FROM e")
    assert sql.column("SELECT vertex FROM reach_descendants('g', 0)") == list(range(1, 30001))


def test_a_listing_heeds_a_cancel(sql):
    sql("SELECT reach_build('g', 0, 'x')")
    # A listing that went on would fail otherwise, since x is no bigint.
    with pytest.raises(errors.QueryCanceled):
        sql("SELECT * FROM reach_descendants('g', pg_cancel_backend(pg_backend_pid())::int - 1)")


def test_each_row_may_name_another_index(sql):
    sql("CREATE TEMP TABLE e AS SELECT 'g' || g AS name, n AS a, n + 1 AS b"
        " FROM generate_series(0, 2) g, generate_series(g, 4) n")
    assert sql.column("SELECT reach_build(name, a, b) FROM e GROUP BY name ORDER BY 1") == [3, 4, 5]
    assert sql.column("SELECT reaches('g' || n % 3, 1, 4) FROM generate_series(0, 5) n") == [
        True, True, None] * 2


def test_names_are_utf8_in_the_file_whatever_the_database(sql, connect):
    sql("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
    latin = connect(dbname="latin")
    latin("CREATE EXTENSION reach; SELECT reach_build('g', 'é', 'ü', 'ß')")
    for client in (sql, latin):
        assert client.column("SELECT reach_descendants('g', 'é', 'ß')") == ["ü"]


def test_a_name_that_is_no_text_cannot_be_listed(sql, connect):
    sql("CREATE DATABASE bytes ENCODING 'SQL_ASCII' TEMPLATE template0")
    connect(dbname="bytes")("CREATE EXTENSION reach; SELECT reach_build('g', 'a', "
                            r"convert_from('\xff', 'SQL_ASCII'))")
    with pytest.raises(errors.CharacterNotInRepertoire):
        sql("SELECT reach_descendants('g', 'a')")


def test_indexes_of_the_command(sql, folder):
    for name, *options in (["g"], ["lean", "--lean"]):
        subprocess.run([BUILD / "reach", "build", "-", "-o", folder / name, *options], check=True,
                       input=b"a\tb\n", capture_output=True)
        (folder / name).chmod(0o644)
        assert sql.value("SELECT reaches(%s, 'a', 'b')", name)
    with pytest.raises(errors.FeatureNotSupported, match="lean"):
        sql("SELECT reach_descendants('lean', 'a')")


def test_a_missing_or_damaged_file_is_named(sql, folder, publish):
    publish(True)
    whole = (folder / "g").read_bytes()
    body = whole[:4096] + bytes([whole[4096] ^ 1]) + whole[4097:]
    sql("SET reach.verify = on")
    for name, content, error in (("text", b"a b\n", errors.WrongObjectType),
                                 ("short", whole[:-1], errors.DataCorrupted),
                                 ("body", body, errors.DataCorrupted)):
        (folder / name).write_bytes(content)
        (folder / name).chmod(0o644)
        with pytest.raises(error, match=f"/{name}: "):
            sql("SELECT reaches(%s, 'a', 'b')", name)
    assert str(folder) not in sql.value("SELECT pg_read_file('/proc/self/maps')")
    assert sql.value("SELECT reaches('g', 'a', 'b')")
    (folder / "g").unlink()
    with pytest.raises(errors.IoError, match="/g: cannot open"):
        sql("SELECT reaches('g', 'a', 'b')")
