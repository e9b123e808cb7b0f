"""Runs the SQL examples of the manual, and holds each one to a query that does not use reach."""
import random
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
TOP = "'GO:0008150'"

# The reflexive closure over the edges that pass a condition.
CLOSURE = """WITH RECURSIVE closure(narrow, broad) AS (
  SELECT child, child FROM edges UNION SELECT parent, parent FROM edges
  UNION SELECT narrow, parent FROM closure JOIN edges ON child = broad WHERE {}) """
ALL = CLOSURE.format("true")
IS_A_OR_PART_OF = CLOSURE.format("relation IN ('is_a', 'part_of')")
GENES = """SELECT broad, count(DISTINCT gene) FROM annotations JOIN closure ON narrow = term
           GROUP BY broad"""
ANNOTATED = f"SELECT gene, term FROM annotations JOIN closure ON narrow = term AND broad = {TOP}"
ANCESTORS = f"SELECT narrow FROM closure WHERE broad = {TOP} AND narrow <> broad"

# The first pattern that an example matches gives the query that must have the same rows.
EQUIVALENTS = {
    r"reach_build.*GROUP BY": "SELECT count(*) FROM edges GROUP BY relation",
    r"reach_build": "SELECT count(*) FROM edges",
    r"reach_path": f"VALUES (0, 'GO:0006915'), (1, 'GO:0008219'), (2, {TOP})",
    r"count\(DISTINCT gene\).*'is_a,part_of'": IS_A_OR_PART_OF + GENES,
    r"count\(DISTINCT gene\)": ALL + GENES,
    r"FROM annotations.*'is_a,part_of'": IS_A_OR_PART_OF + ANNOTATED,
    r"FROM annotations": ALL + ANNOTATED,
    r"via := 'is_a'": CLOSURE.format("relation = 'is_a'") + ANCESTORS,
    r"reach_select": ALL + f"SELECT narrow FROM closure WHERE broad = {TOP}",
    r"reach_ancestors": ALL + ANCESTORS,
}


def code_blocks(page: Path, language: str) -> list[str]:
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), flags=re.M | re.S)


def statements_of(block: str) -> list[str]:
    return [text.strip() for text in re.sub(r"--.*", "", block).split(";")[:-1]]


def create_tables(rows: Callable[[str], Any]) -> None:
    """An ontology in which every term has a gene of its own, so that no term can be left out."""
    chance = random.Random(1)
    terms = ["GO:0008150", "GO:0003674", *(f"GO:{n}" for n in range(40))]
    edges = [(terms[n], chance.choice(terms[:n]), chance.choice(["is_a", "part_of", "regulates"]))
             for n in range(2, len(terms)) for _ in range(1 + n % 2)]
    edges += [("GO:0006915", "GO:0008219", "is_a"), ("GO:0008219", "GO:0008150", "is_a")]
    annotations = [(gene, term) for term in terms for gene in (f"of {term}", chance.choice("xyz"))]
    for table, values in (("edges(child TEXT, parent TEXT, relation TEXT)", edges),
                          ("annotations(gene TEXT, term TEXT)", annotations)):
        rows(f"CREATE TEMP TABLE {table}")
        rows(f"INSERT INTO {table.split('(')[0]} VALUES {', '.join(map(repr, values))}")


def check_examples(rows: Callable[[str], Any], database: str) -> None:
    """A block whose first line is a comment such as "-- In DuckDB" is for the databases it names.
    The blocks for a PostgreSQL superuser have a test of their own."""
    create_tables(rows)
    checked = 0
    for page in ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")):
        for block in code_blocks(page, "sql"):
            heading = block.splitlines()[0]
            if heading == "-- As a superuser" or (heading.startswith("-- In ")
                                                  and database not in heading):
                continue
            for statement in statements_of(block):
                equivalent = next(query for pattern, query in EQUIVALENTS.items()
                                  if re.search(pattern, statement, flags=re.S))
                assert sorted(rows(statement)) == sorted(rows(equivalent)) != [], statement
                checked += 1
    assert checked >= 9
