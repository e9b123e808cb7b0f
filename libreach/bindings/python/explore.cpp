// The calls of reach/explore.hpp. Each takes its options as a dict, and a long answer goes back as
// the bytes of rows of 32-bit numbers.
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

py::list names_of(const Index& index, VertexSpan vertices, bool integers) {
  py::list names;
  for (const Vertex vertex : vertices) {
    const std::string name = index.name(vertex);
    names.append(integers ? py::object(py::int_(std::stoull(name))) : py::object(decoded(name)));
    Interrupts::check();
  }
  return names;
}

py::list names(const Index& index, const py::bytes& handles, bool integers) {
  const std::string_view bytes(handles);
  std::vector<Vertex> vertices(bytes.size() / sizeof(Vertex));
  if (!vertices.empty())
    std::memcpy(vertices.data(), bytes.data(), std::span(vertices).size_bytes());
  return names_of(index, vertices, integers);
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

template <class Row>
py::bytes bytes_of(const std::vector<Row>& rows) {
  return {reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(Row)};
}

py::list path(const Index& index, py::handle source, py::handle target, const py::dict& keywords,
              bool integers) {
  const Pair ends{known_vertex(index, source), known_vertex(index, target)};
  const ExploreOptions options = explore_options(index, keywords);
  const auto found = without_gil([&] { return shortest_path(index, ends.from, ends.to, options); });
  return names_of(index, found, integers);
}

template <class Row>
using ListingCall = void (*)(const Index&, VertexSpan, const ExploreOptions&, const Receiver<Row>&);

template <class Row>
std::vector<Row> listed(ListingCall<Row> list, const Index& index, const py::list& given,
                        const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  return received<Row>(list, index, vertices, explore_options(index, keywords));
}

template <ListingCall<Vertex> List>
py::list listing(const Index& index, const py::list& given, const py::dict& keywords,
                 bool integers) {
  return names_of(index, listed<Vertex>(List, index, given, keywords), integers);
}

template <ListingCall<VertexDistance> List>
py::bytes distances(const Index& index, const py::list& given, const py::dict& keywords) {
  return bytes_of(listed<VertexDistance>(List, index, given, keywords));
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
      .def("descendants", listing<descendants>)
      .def("ancestors", listing<ancestors>)
      .def("descendant_distances", distances<descendant_distances>)
      .def("ancestor_distances", distances<ancestor_distances>)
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
