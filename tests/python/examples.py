"""Runs the examples of docs/python.md."""

import doctest
import re
from pathlib import Path

import reach

PAGE = Path(__file__).parents[2] / "docs/python.md"


def run_examples(wanted):
    """Runs the first section, which makes the files, and then those with a wanted heading."""
    first, *rest = re.split(r"^## ", PAGE.read_text(), flags=re.M)
    text = "".join([first, *(section for section in rest if wanted(section.split("\n")[0]))])
    examples = doctest.DocTestParser().get_doctest(
        text.replace("```", ""), {"reach": reach}, "manual", str(PAGE), 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert result.attempted > first.count(">>>") and result.failed == 0
