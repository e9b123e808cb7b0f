// The calls of reach/sets.hpp. A column is an array of handles, as `resolve_column` gives them.
#include <pybind11/operators.h>
#include <pybind11/stl.h>

#include "module.hpp"

namespace reach::python {
namespace {

using NamedSets = decltype(SelectOptions::sets);

std::span<const Vertex> handles_of(const py::buffer& column) {
  return items_of<const Vertex>(column);
}

Page page_of(const Index& index, py::handle after, std::uint64_t limit) {
  return {after.is_none() ? std::nullopt : std::optional(known_vertex(index, after)), limit};
}

VertexSet set_of(const Index& index, const NameColumn& names, bool strict) {
  const std::vector<Vertex> vertices = resolve_column(index, names, strict);
  return without_gil([&] { return VertexSet(index, vertices); });
}

VertexSet select_set(const Index& index, std::string_view expression, NamedSets sets, bool strict,
                     py::handle after, std::uint64_t limit) {
  SelectOptions options{std::move(sets), page_of(index, after, limit), {}, Interrupts()};
  if (!strict) options.on_unknown = [](std::string_view /*name*/) {};
  try {
    return without_gil([&] { return select(index, expression, options); });
  } catch (const ExpressionError& error) {
    if (!error.unknown_vertex) throw;
    const py::tuple arguments =
        py::make_tuple(decoded(*error.unknown_vertex), decoded(error.what()));
    PyErr_SetObject(PyExc_KeyError, arguments.ptr());
    throw py::error_already_set();
  }
}

ResultBuffer list_set(const VertexSet& set, py::handle after, std::uint64_t limit) {
  const Page page = page_of(set.index(), after, limit);
  return ResultBuffer(without_gil([&] { return set.list(page); }));
}

ResultBuffer mask_of(const VertexSet& set, const NameColumn& names) {
  const std::vector<Vertex> vertices = resolve_column(set.index(), names, false);
  std::vector<std::uint8_t> mask(vertices.size());
  without_gil([&] { set.contains(vertices, mask); });
  return ResultBuffer(std::move(mask));
}

/// Calls `ask` without the GIL, and returns the two columns of its answer.
std::pair<ResultBuffer, ResultBuffer> rows_of(const auto& ask) {
  RowVertices answer = without_gil(ask);
  return {ResultBuffer(std::move(answer.rows)), ResultBuffer(std::move(answer.vertices))};
}

auto nearest_rows(const Index& index, const py::buffer& column, const VertexSet& among,
                  const RowOptions& options) {
  return rows_of([&, rows = handles_of(column)] { return nearest(index, rows, among, options); });
}

auto expand_rows(const Index& index, const py::buffer& column,
                 const std::optional<VertexSet>& among, const RowOptions& options) {
  return rows_of([&, rows = handles_of(column)] { return expand(index, rows, among, options); });
}

/// `Second` is a handle for pairs, and a number for groups.
template <class Second>
auto common_rows(const Index& index, const py::buffer& column, const py::buffer& second,
                 const RowOptions& options) {
  return rows_of([&, rows = handles_of(column), others = items_of<const Second>(second)] {
    return common(index, rows, others, options);
  });
}

ResultBuffer count_rows(const Index& index, const py::buffer& column, const py::buffer& without,
                        const RowOptions& options) {
  return ResultBuffer(without_gil([&, rows = handles_of(column), others = handles_of(without)] {
    return count(index, rows, others, options);
  }));
}

}  // namespace

void bind_sets(py::module_& module, py::class_<Index>& index) {
  const py::call_guard<py::gil_scoped_release> no_gil;
  module.def("quote", [](std::string_view name) { return decoded(quote(name)); });
  py::class_<RowOptions>(module, "RowOptions").def(py::init([](bool reverse, unsigned threads) {
    return RowOptions{reverse, threads, Interrupts()};
  }));
  // NOLINTBEGIN(misc-redundant-expression): each `py::self` is one operand.
  py::class_<VertexSet>(module, "VertexSet")
      .def(py::init(&set_of))
      .def("size", &VertexSet::size, no_gil)
      .def("list", list_set)
      .def("contains", mask_of)
      .def(py::self | py::self, no_gil)
      .def(py::self & py::self, no_gil)
      .def(py::self - py::self, no_gil)
      .def(py::self == py::self, no_gil);
  // NOLINTEND(misc-redundant-expression)
  index.def("select", select_set)
      .def("nearest", nearest_rows)
      .def("expand", expand_rows)
      .def("common_of_pairs", common_rows<Vertex>)
      .def("common_of_groups", common_rows<std::uint64_t>)
      .def("count", count_rows);
}

}  // namespace reach::python
