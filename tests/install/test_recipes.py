"""The tutorial and the recipes: as printed, and against answers from networkx and git."""

import json
import os
import random
import re
from pathlib import Path

import networkx as nx
import pytest

from routes import BUILD, SOURCE, blocks, replay, sh

GIT = {"GIT_CONFIG_GLOBAL": "/dev/null", "GIT_AUTHOR_NAME": "test", "GIT_COMMITTER_NAME": "test",
       "EMAIL": "test@example.invalid"}
PATH = f"{BUILD}:{os.environ['PATH']}"


def write_project():
    """Three tests, of which two include the changed header, one of them through another."""
    sh("mkdir src tests; touch src/lexer.h src/table.h; echo '#include \"lexer.h\"' > src/parser.h")
    for unit in ("lexer", "parser", "table"):
        Path(f"tests/{unit}_test.c").write_text(f'#include "{unit}.h"\n')
    sh("git init -q; git add .; git commit -qm start; echo 'int line;' > src/lexer.h", **GIT)


def write_bill_of_materials():
    needs = {"shop@1.0.0": ["templates@2.0.1", "search-client@3.2.0"], "templates@2.0.1": [],
             "search-client@3.2.0": ["log4j-core@2.14.1"], "log4j-core@2.14.1": []}
    components = [{"type": "library", "bom-ref": f"pkg:generic/{package}",
                   "name": package.split("@")[0], "version": package.split("@")[1]}
                  for package in needs]
    Path("bom.json").write_text(json.dumps({
        "bomFormat": "CycloneDX", "specVersion": "1.5", "version": 1,
        "metadata": {"component": components[0]}, "components": components[1:],
        "dependencies": [{"ref": f"pkg:generic/{package}",
                          "dependsOn": [f"pkg:generic/{other}" for other in others]}
                         for package, others in needs.items()]}))


def write_ontology():
    terms = {"GO:0043226": "name: organelle", "GO:0043227": "is_a: GO:0043226",
             "GO:0005634": "is_a: GO:0043227", "GO:0005730": "relationship: part_of GO:0005634"}
    Path("go.obo").write_text("format-version: 1.2\n" + "".join(
        f"\n[Term]\nid: {term}\n{line}\n" for term, line in terms.items()))


def write_history():
    """The branch `fix` starts before one release, and is merged before the next."""
    sh("git init -qb main; commit() { git commit -q --allow-empty -m $1; }; commit start;"
       "git switch -qc fix; commit fix; git switch -q main; commit feature; git tag -am 1.0 v1.0;"
       "git merge -q --no-edit fix; git tag -am 1.1 v1.1", **GIT)


def index_bill_of_materials():
    write_bill_of_materials()
    sh("reach build bom.json --names labels -o bom.reach", PATH=PATH)


SAMPLES = [write_project, write_bill_of_materials, index_bill_of_materials, write_ontology,
           write_history]


@pytest.mark.parametrize("write_sample, transcript",
                         list(zip(SAMPLES, blocks("recipes.md", "console"), strict=True)),
                         ids=["tests", "packages", "rootless", "terms", "commits"])
def test_the_recipe_gives_what_the_page_shows(write_sample, transcript):
    write_sample()
    replay(transcript, PATH=PATH, **GIT)


def picture(path):
    """The vertices and edges of a picture from Graphviz, whose layout depends on its version."""
    return sorted(re.findall("<title>(.*)</title>", Path(path).read_text()))


@pytest.mark.skipif(not (BUILD / "reach_sqlite.so").exists(), reason="needs libsqlite3-dev")
def test_the_tutorial_gives_what_the_page_shows():
    (edges,), (script,) = blocks("tutorial.md", "csv"), blocks("tutorial.md", "sqlite")
    Path("access.csv").write_text(edges)
    Path("check.sql").write_text(script.replace("/usr/local/lib/reach", str(BUILD)))
    replay("".join(blocks("tutorial.md", "console")), PATH=PATH)
    assert picture("tutorial.svg") == picture(SOURCE / "docs/tutorial.svg") != []


def readme_block(language, words):
    (found,) = [block for block in blocks("../README.md", language) if words in block]
    return found


def test_the_readme_finds_the_affected_tests():
    write_project()
    Path("uses.csv").write_text("tests/parser_test.c,src/parser.h\nsrc/parser.h,src/lexer.h\n"
                                "tests/table_test.c,src/table.h\n")
    recipe = f"set -e; exec 2>/dev/null; {readme_block('sh', 'uses.csv')}"
    assert sh(recipe, PATH=PATH, **GIT) == "tests/parser_test.c\n"
    sh("git commit -qam lexer", **GIT)
    assert sh(recipe, PATH=PATH, **GIT) == ""
    sh("touch tests/café.c; git add tests; echo tests/café.c,tests/café.c >> uses.csv", **GIT)
    assert sh(recipe, PATH=PATH, **GIT) == "tests/café.c\n"


def test_the_readme_revokes_a_grant():
    sh("printf 'alice,admins\\nbob,admins\\nadmins,payroll\\n' | reach build - -o acl.reach;"
       + readme_block("sh", "revoked.csv"), PATH=PATH)
    assert names("reach ancestors acl.reach payroll") == {"admins", "bob"}


def names(line):
    return set(sh(f"{line} 2>/dev/null", PATH=PATH).split())


def table_recipe(purpose, options="", **values):
    """Selects what the table of docs/command.md gives for `purpose`, from g.reach."""
    page = (SOURCE / "docs/command.md").read_text()
    recipe = re.search(rf"{re.escape(purpose)}.*?\| `(.*)` \|$", page, flags=re.M)[1]
    expression = re.sub(r"\b[ABV]\b", lambda letter: values[letter[0]], recipe)
    return names(f"(reach select g.reach '{expression}' {options} || test $? = 1)")


def random_dag(seed):
    rng = random.Random(seed)
    graph = nx.DiGraph((f"v{tail}", f"v{rng.randrange(tail)}")
                       for tail in range(1, 30) for _ in range(2))
    nx.write_edgelist(graph, "edges", data=False)
    sh("reach build edges -o g.reach", PATH=PATH)
    return rng, graph


def reached(graph, vertex):
    return nx.descendants(graph, vertex) | {vertex}


def first(graph, vertices):
    return {vertex for vertex in vertices if not nx.ancestors(graph, vertex) & vertices}


@pytest.mark.parametrize("seed", range(4))
def test_the_tests_to_run_are_those_that_lead_to_a_change(seed):
    rng, graph = random_dag(seed)
    tests = rng.sample(sorted(graph), 12)
    changed = tests[:2] + rng.sample(sorted(graph), 2)
    Path("tests.txt").write_text("\n".join(tests))
    Path("changed.txt").write_text("\n".join(changed + ["NEWS"]))
    sets = "--set tests=tests.txt --set changed=changed.txt --skip-unknown"
    assert table_recipe("The affected tests", sets) == {
        test for test in tests if reached(graph, test) & set(changed)}


@pytest.mark.parametrize("seed", range(4))
def test_the_recipes_for_terms_and_packages_agree_with_networkx(seed):
    rng, graph = random_dag(seed)
    slim = rng.sample(sorted(graph), 10)
    Path("slim.txt").write_text("\n".join(slim))
    for a, b in zip(slim[:2] + ["v28", "v29"], rng.sample(sorted(graph), 4)):
        assert table_recipe("terms of a subset", "--set slim=slim.txt", A=a) == first(
            graph, reached(graph, a) & set(slim))
        assert table_recipe("lowest common ancestors", A=a, B=b) == first(
            graph, reached(graph, a) & reached(graph, b))
        if a != b:
            alone = table_recipe("What only V brings in", A=a, V=b)
            dominators = nx.DiGraph((parent, child) for child, parent
                                    in nx.immediate_dominators(graph, a).items())
            assert alone == (reached(dominators, b) if b in dominators else set())


def test_the_recipes_for_commits_agree_with_git():
    write_history()
    sh("git rev-list --all --parents | reach build - -o g.reach", PATH=PATH)
    commits = sh("git rev-list --all").split()
    for a in commits:
        for b in commits:
            assert table_recipe("git merge-base", A=a, B=b) == names(
                f"git merge-base --all {a} {b}")
            assert table_recipe("git rev-list V..A", A=a, V=b) == names(f"git rev-list {b}..{a}")
