"""Clients of the installed libraries: the programs and the recipes of their manual."""

import re
from collections import Counter
from pathlib import Path

import pytest

from routes import (NO_BOOST, SOURCE, VERSION, blocks, example, library_blocks, make_index, replay,
                    sh, write_clients)

BUILDER = """
add_executable(make_index make_index.cpp)
target_link_libraries(make_index PRIVATE reach::builder)
"""
C = """
set(CMAKE_C_FLAGS "-std=c99 -pedantic -Wall -Wextra -Werror")
add_executable(list_c list.c)
target_link_libraries(list_c PRIVATE reach::c)
""" + example("cmake", "reach::c_builder")
RELEASE_1_0 = {f"reach_{name}" for name in """close error_message find find_id format_version open
    query query_batch replaced status_text verify version vertex_count""".split()}


@pytest.fixture
def libdir(prefix):
    return next(prefix.rglob("libreach.so")).parent


def test_find_package_builds_every_client(prefix):
    write_clients(example("cmake", "find_package(reach 1.0") + BUILDER + C)
    sh(f"cmake -S . -B . -DCMAKE_PREFIX_PATH={prefix} && cmake --build .")
    replay("".join(library_blocks("console")))


def test_find_package_serves_a_client_that_only_queries_without_boost(prefix):
    write_clients(example("cmake", "find_package(reach 1.0"))
    sh(f"cmake -S . -B . -DCMAKE_PREFIX_PATH={prefix} {NO_BOOST} && cmake --build .")
    make_index()
    assert sh("./ask") == "yes: app lib libc\n"
    assert not re.search("boost|zstd", sh("ldd ask"))

    write_clients("find_package(reach REQUIRED COMPONENTS builder)")
    assert "There is no reach::builder" in sh("! cmake .")


def test_find_package_serves_a_project_without_cpp(prefix):
    write_clients()
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(client C)" + C)
    sh(f"cmake -S . -B . -DCMAKE_PREFIX_PATH={prefix} && cmake --build .")
    replay("".join(blocks("c.md", "console")))


def test_find_package_leaves_the_callers_variables_alone(prefix):
    write_clients("""
        function(write_variables file)
          get_cmake_property(names VARIABLES)
          foreach(name IN LISTS names)
            if(NOT DEFINED CACHE{${name}} OR NOT "$CACHE{${name}}" STREQUAL "${${name}}")
              file(APPEND ${file} "${name}=${${name}}\\n")
            endif()
          endforeach()
        endfunction()
        find_package(Boost REQUIRED COMPONENTS program_options)
        write_variables(before)
        find_package(reach REQUIRED COMPONENTS builder)
        write_variables(after)""")
    sh(f"cmake -S . -B . -DCMAKE_PREFIX_PATH={prefix}")
    before, after = (set(Path(name).read_text().splitlines()) for name in ("before", "after"))
    assert "Boost_LIBRARIES=Boost::program_options" in after
    assert [line for line in before ^ after if not re.match("reach_|ARG|file=", line)] == []


def test_pkg_config_builds_every_client(libdir, monkeypatch):
    monkeypatch.setenv("PKG_CONFIG_PATH", str(libdir / "pkgconfig"))
    versions = sh("pkg-config --modversion reach reach-builder reach-c-builder")
    assert versions.split() == [VERSION] * 3
    write_clients()
    sh(example("sh", "c++ -std") + example("sh", "cc -std"))
    replay("".join(library_blocks("console")), LD_LIBRARY_PATH=libdir)


def declared(header):
    return set(re.findall(r"^(?!typedef)\w.* (reach_\w+)\(", header.read_text(), flags=re.M))


def exported(library):
    return set(sh(f"nm -D --defined-only --format=just-symbols {library}").split())


def check_exports(library, prefix, headers, nodes):
    """`nodes` has the number of functions that each release added, which must never change."""
    symbols = [name.split("@@") for name in exported(library) - set(nodes)]
    assert {name for name, _ in symbols} == set().union(
        *(declared(prefix / "include/reach" / header) for header in headers))
    assert Counter(node for _, node in symbols) == nodes


def test_the_shared_library_is_versioned_and_exports_the_header_alone(prefix, libdir):
    check_exports(libdir / "libreach.so", prefix, ["reach.h", "sets.h"],
                  {"REACH_1": 13, "REACH_1.1": 16, "REACH_1.2": 20})
    assert {f"{name}@@REACH_1" for name in RELEASE_1_0} <= exported(libdir / "libreach.so")
    dynamic = sh(f"readelf -d {libdir}/libreach.so")
    assert "[libreach.so.1]" in dynamic and not re.search("boost|zstd|lzma", dynamic)


def test_the_shared_builder_exports_its_header_and_finds_the_library_beside_it(prefix, libdir):
    library = libdir / "libreach-c-builder.so"
    check_exports(library, prefix, ["build.h", "update.h"],
                  {"REACH_BUILDER_1.1": 14, "REACH_BUILDER_1.2": 11})
    assert "[libreach-c-builder.so.1]" in sh(f"readelf -d {library}")
    assert f"libreach.so.1 => {libdir}/libreach.so.1" in sh(f"ldd {library}")


def test_the_installed_headers_need_no_others(prefix):
    Path("all.cpp").write_text("".join(
        f"#include <reach/{header.name}>\n" for header in (prefix / "include").glob("reach/*.*")))
    included = sh(f"c++ -std=c++20 -M -I {prefix}/include all.cpp")
    assert not re.search("boost/|zstd|hwy/|xxhash|nlohmann", included)


def targets(options):
    sh(f"cmake -S '{SOURCE}' -B build -G Ninja {options}")
    return sh("ninja -C build -t commands all")


def test_without_testing_there_are_no_tests_and_no_benchmarks():
    commands = targets("-DBUILD_TESTING=OFF -DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON")
    assert "-o reach " in commands
    assert not re.search(r"-o (tests|bench|libreach/bindings/python)/", commands)


def test_without_boost_the_checkout_says_how_to_get_the_libraries_that_query():
    assert "-DREACH_BUILDER=OFF" in sh(f"! cmake -S '{SOURCE}' -B build -G Ninja {NO_BOOST}")
    commands = targets("-DREACH_BUILDER=OFF")
    assert "libreach.so" in commands and "reach_builder" not in commands
