// The calls of reach/explore.hpp. Each takes its options as a dict, and returns a count or the
// bytes of rows of 32-bit numbers. `names` turns the vertices among those numbers into objects.
#include "api/numbered_edges.hpp"
#include "module.hpp"

namespace reach::python {
namespace {

using VertexSpan = std::span<const Vertex>;

std::vector<Vertex> all_known(const Index& index, py::handle names) {
  std::vector<Vertex> vertices;
  for (const py::handle name : names) vertices.push_back(known_vertex(index, name));
  return vertices;
}

py::list names(const Index& index, const py::bytes& handles, bool integers) {
  py::list list;
  for (std::string_view rest(handles); !rest.empty(); rest.remove_prefix(sizeof(Vertex))) {
    Vertex vertex{};
    std::memcpy(&vertex, rest.data(), sizeof vertex);
    const std::string name = index.name(vertex);
    list.append(integers ? py::object(py::int_(std::stoull(name))) : py::object(decoded(name)));
    Interrupts::check();
  }
  return list;
}

template <class Row>
py::bytes bytes_of(const std::vector<Row>& rows) {
  return {reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(Row)};
}

/// Calls `call` with `arguments` and a receiver, without the GIL. Returns the rows that it gives.
template <class Row>
std::vector<Row> received(auto call, const auto&... arguments) {
  const py::gil_scoped_release released;
  std::vector<Row> rows;
  Interrupts interrupts;
  call(arguments..., [&](std::span<const Row> piece) {
    rows.insert(rows.end(), piece.begin(), piece.end());
    interrupts.poll();
    return true;
  });
  return rows;
}

py::bytes path(const Index& index, py::handle source, py::handle target, const py::dict& keywords) {
  const Pair ends{known_vertex(index, source), known_vertex(index, target)};
  const ExploreOptions options = explore_options(index, keywords);
  return bytes_of(without_gil([&] { return shortest_path(index, ends.from, ends.to, options); }));
}

template <class Row,
          void (*List)(const Index&, VertexSpan, const ExploreOptions&, const Receiver<Row>&)>
py::bytes listing(const Index& index, const py::list& given, const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  return bytes_of(received<Row>(List, index, vertices, explore_options(index, keywords)));
}

template <std::uint64_t (*Count)(const Index&, VertexSpan, const ExploreOptions&)>
std::uint64_t count(const Index& index, const py::list& given, const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  const ExploreOptions options = explore_options(index, keywords);
  return without_gil([&] { return Count(index, vertices, options); });
}

template <class Row, void (*Export)(const Index&, const ExploreOptions&, const Receiver<Row>&)>
py::bytes table(const Index& index, const py::dict& keywords) {
  return bytes_of(received<Row>(Export, index, explore_options(index, keywords)));
}

}  // namespace

Vertex known_vertex(const Index& index, py::handle name) {
  if (const auto vertex = index.find(name_of(name))) return *vertex;
  PyErr_SetObject(PyExc_KeyError, py::make_tuple(name).ptr());
  throw py::error_already_set();
}

ExploreOptions explore_options(const Index& index, const py::dict& keywords) {
  ExploreOptions options{.on_progress = Interrupts()};
  for (const auto [key, value] : keywords) {
    const auto name = key.cast<std::string>();
    if (name == "max_depth") options.max_depth = value.cast<std::uint64_t>();
    if (name == "avoid") options.avoid = all_known(index, value);
    if (name == "except_") options.except = all_known(index, value);
    if (name == "among") options.among = all_known(index, value);
    options.common |= name == "common";
    options.nearest |= name == "nearest";
    options.inclusive |= name == "inclusive";
  }
  return options;
}

void bind_explore(py::class_<Index>& index) {
  index.def("names", names)
      .def("path", path)
      .def("descendants", listing<Vertex, descendants>)
      .def("ancestors", listing<Vertex, ancestors>)
      .def("descendant_distances", listing<VertexDistance, descendant_distances>)
      .def("ancestor_distances", listing<VertexDistance, ancestor_distances>)
      .def("count_descendants", count<count_descendants>)
      .def("count_ancestors", count<count_ancestors>)
      .def("closure_counts", table<VertexCounts, closure_counts>)
      .def("closure_pairs", table<Pair, closure_pairs>)
      .def("closure_distances", table<PairDistance, closure_distances>)
      .def("reduction_edges", table<Pair, reduction_edges>)
      .def("numbered_edges", table<RelatedEdgeRow, numbered_edges>)
      .def("relations", [](const Index& self) { return decoded_all(relations(self)); })
      .def("graph_edges", table<Pair, graph_edges>);
}

}  // namespace reach::python
