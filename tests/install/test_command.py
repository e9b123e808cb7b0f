"""The installed command, its manual page and its completion."""

import os
import re

import pytest

from routes import SOURCE, VERSION, blocks, replay, sh


@pytest.fixture(autouse=True)
def on_path(prefix, monkeypatch):
    monkeypatch.setenv("PATH", f"{prefix}/bin:{os.environ['PATH']}")


@pytest.fixture
def helps(on_path):
    commands = re.findall(r"^  ([a-z]+) ", sh("reach --help"), flags=re.M)
    assert {"build", "query", "inspect", "verify"} <= set(commands)
    return {command: sh(f"reach {command} --help") for command in commands}


def options(help_text):
    return re.findall(r"^  (?:-\w \[ )?(--[\w-]+)", help_text, flags=re.M)


def test_the_version_names_the_release_and_the_format():
    assert re.fullmatch(rf"reach {VERSION} \(index format \d+\)\n", sh("reach --version"))


def test_each_subcommand_has_an_example_and_is_suggested_when_mistyped(helps):
    for command, text in helps.items():
        assert f"reach {command} " in text.split("\nExample:\n")[1]
        mistyped = command[0] + command[2] + command[1] + command[3:]
        assert f"did you mean '{command}'?\n2\n" in sh(f"reach {mistyped} || echo $?")


def test_the_manual_page_has_every_word_of_every_help(prefix, helps):
    page = sh("man --warnings reach", MANPATH=prefix / "share/man", MANWIDTH=200, LC_ALL="C.UTF-8")
    assert page.startswith("REACH(1)") and "warning:" not in page
    for command, text in helps.items():
        section = re.search(rf"^   reach {command}\n(.*?)^ {{0,3}}\w", page, flags=re.M | re.S)[1]
        text = re.sub(r"(-\w) \[ (\S+) \]", r"\1, \2", text)
        assert section.split() == re.sub(r"^(Usage|Options):$", "", text, flags=re.M).split()


def test_bash_completes_subcommands_options_and_methods(prefix, helps):
    def complete(*words):
        return sh(f"source {prefix}/share/bash-completion/completions/reach; complete -p reach >&2;"
                  f"COMP_WORDS=(reach {' '.join(words)}) COMP_CWORD={len(words)};"
                  f"set +e; _reach reach '{words[-1]}' '{('reach', *words)[-2]}';"
                  'echo "${COMPREPLY[@]}"').splitlines()[-1].split()

    assert complete("") == [*helps, "--help", "--version"]
    assert complete("qu") == ["query"]
    for command, text in helps.items():
        assert complete(command, "--") == options(text)
    assert {"hybrid", "grail", "rdd"} <= set(complete("build", "--method", ""))
    assert complete("build", "--names", "") == ["ids", "labels"]
    assert complete("export", "--sp") == ["--spreadsheet"]
    assert {"--strict", "--split", "--null", "--no-comments", "--no-quotes"} <= set(
        complete("build", "--"))
    assert complete("build", "--output", "") == complete("query", "g") == []


def test_the_page_on_the_command_names_every_subcommand_and_its_examples_run(helps):
    page = (SOURCE / "docs/command.md").read_text()
    assert [command for command in helps if f"`reach {command} " not in page] == []
    offered = {option for text in helps.values() for option in options(text)} | {"--version"}
    assert set(re.findall(r"`(--[\w-]+)", page)) <= offered
    replay("".join(blocks("command.md", "console")))
