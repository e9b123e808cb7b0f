// The module reach._native: the library's calls, without the GIL. The package in reach/ sorts out
// Python's many kinds of argument, and has the documentation.
#pragma once

#include "name_column.hpp"
#include "reach/explore.hpp"

namespace reach::python {

void bind_columns(py::module_& module);
void bind_index(py::module_& module);
void bind_explore(py::class_<Index>& index);
void bind_builder(py::module_& module);
void bind_files(py::module_& module);

/// An unknown name is a KeyError.
Vertex known_vertex(const Index& index, py::handle name);

/// `keywords` has a key for each option that is set.
ExploreOptions explore_options(const Index& index, const py::dict& keywords);

/// Answers the pairs that two equally long columns make, into an array of as many bools. If
/// `strict`, an unknown vertex is a KeyError and a null a TypeError. Otherwise their pair is false.
void reaches_all(const Index& index, const NameColumn& sources, const NameColumn& targets,
                 bool strict, const py::dict& keywords, const py::buffer& result);

}  // namespace reach::python
