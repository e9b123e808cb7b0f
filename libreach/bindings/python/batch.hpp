#pragma once

#include "column.hpp"
#include "reach/index.hpp"

namespace reach::python {

/// Answers the pairs that two equally long columns make. A pair with an unknown vertex is a
/// KeyError if `strict`, and false if not.
py::array_t<bool> reaches_all(const Index& index, const py::array& sources,
                              const py::array& targets, bool strict);

[[noreturn]] void raise_unknown(py::handle vertex);

}  // namespace reach::python
