"""FetchContent from a git URL, without optimization to save time."""

import os
from pathlib import Path

from routes import NO_BOOST, example, make_index, replay, sh, write_clients


def test_a_project_that_only_queries_builds_without_boost(repository):
    write_clients(example("cmake", "FetchContent"))
    sh(f"cmake -S . -B . -DREACH_URL=file://{repository} {NO_BOOST}")
    sh(f"cmake --build . --parallel {os.cpu_count()}")
    make_index()
    replay(example("console", "./ask\n"))

    cache = Path("CMakeCache.txt").read_text()
    assert "BUILD_TESTING" not in cache and "CMAKE_BUILD_TYPE:STRING=\n" in cache
    sh("cmake --install . --prefix installed")
    assert not Path("installed").exists()


def test_with_boost_the_builder_is_there_to_link(repository):
    write_clients(example("cmake", "FetchContent").replace("reach::reach", "reach::builder"))
    sh(f"cmake -S . -B . -G Ninja -DREACH_URL=file://{repository}")
    commands = sh("ninja -t commands all")
    assert "libreach-builder.a" in commands.splitlines()[-1] and "reach_command" not in commands
