#include "module.hpp"

#include <pybind11/stl.h>

#include "base/fail.hpp"
#include "base/literal.hpp"
#include "input/table/columns.hpp"
#include "reach/error.hpp"
#include "reach/version.hpp"
#include "reach/wording.hpp"

namespace reach::python {
namespace {

py::object class_of(Error::Kind kind) {
  const auto ours = [](const char* name) {
    return py::module_::import("reach._errors").attr(name);
  };
  switch (kind) {
    case Error::Kind::io:
      return py::reinterpret_borrow<py::object>(PyExc_OSError);
    case Error::Kind::argument:
      return py::reinterpret_borrow<py::object>(PyExc_ValueError);
    case Error::Kind::not_index:
      return ours("NotAnIndexError");
    case Error::Kind::damaged:
      return ours("DamagedError");
    case Error::Kind::unsupported:
      return ours("UnsupportedError");
    case Error::Kind::input:
      return ours("InputError");
    case Error::Kind::memory:
      return ours("BudgetError");
  }
  return ours("Error");
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const Error& error) {
    py::object arguments = decoded(error.what());
    // Given an errno, OSError turns into the subclass for it, such as FileNotFoundError.
    if (error.code()) arguments = py::make_tuple(error.code().value(), arguments);
    PyErr_SetObject(class_of(error.kind()).ptr(), arguments.ptr());
  }
}

/// Words an option as a keyword of `reach.build`. Runs without the GIL.
std::string as_keyword(const OptionMention& option) {
  const auto& [name, values, on] = option;
  if (on) return concat("`", name, *on ? "=True`" : "=False`");
  if (values.empty()) return concat("`", name, "`");
  const auto literal = [](const std::string& value) {
    const bool number = value.find_first_not_of("0123456789") == std::string::npos;
    return number && !value.empty() && value[0] != '0' ? value : string_literal(value);
  };
  const std::string first = literal(values[0]);
  if (name == "method_options") return concat("`", name, "[", first, "]`");
  if (name == "where") return concat("`where={", first, ": ", literal(values.at(1)), "}`");
  if (name == "via") return concat("`via=[[", joined(values, ", ", literal), "]]`");
  if (name == "columns") return concat("`columns=(", joined(values, ", ", literal), ")`");
  return concat("`", name, "=", name == "max_size" ? first : string_literal(values[0]), "`");
}

/// The places of the source's and the target's label, and whether a text file with this header and
/// these rows would get a warning. None if the labels alone do not tell the ends.
py::object named_ends(const input::Cells& cells, const std::vector<input::Cells>& first_rows) {
  const auto ends = input::named_ends(cells);
  if (!ends || ends->ambiguous || ends->rival) return py::none();
  const auto [columns, warnings] = input::choose_table_columns("", cells, first_rows, {});
  return py::make_tuple(columns.from, columns.to, !warnings.empty());
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  py::register_local_exception_translator(translate);
  set_option_wording(as_keyword);  // This module has its own copy of the library.
  module.attr("version") = version();
  module.attr("format_version") = format_version();
  module.def("name_of", [](py::handle vertex) { return py::bytes(name_of(vertex)); });
  module.def("named_ends", named_ends);
  module.def("is_date", input::is_date);
  bind_columns(module);
  bind_files(module);
  bind_index(module);
  bind_builder(module);
}

}  // namespace reach::python
