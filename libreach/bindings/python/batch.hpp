#pragma once

#include "column.hpp"
#include "reach/index.hpp"

namespace reach::python {

/// Answers the pairs that two equally long columns make, into an array of as many bools. A pair
/// with an unknown vertex is a KeyError if `strict`, and false if not.
void reaches_all(const Index& index, const py::buffer& sources, const py::buffer& targets,
                 bool strict, const py::buffer& result);

[[noreturn]] void raise_unknown(py::handle vertex);

}  // namespace reach::python
