// The calls of reach/explore.hpp. Each takes its options as a dict, and returns a count or the
// cells of rows of 32-bit numbers. `names` and `ids` take the vertices among those numbers.
#include "api/numbered_edges.hpp"
#include "module.hpp"
#include "view/index_state.hpp"

namespace reach::python {
namespace {

using VertexSpan = std::span<const Vertex>;

std::vector<Vertex> all_known(const Index& index, py::handle names) {
  std::vector<Vertex> vertices;
  for (const py::handle name : names) vertices.push_back(known_vertex(index, name));
  return vertices;
}

/// The name, or the label, of each handle. `no_vertex` gives None.
template <auto Text>
py::list texts(const Index& index, const py::buffer& handles) {
  py::list list;
  for (const Vertex vertex : items_of<const Vertex>(handles)) {
    std::optional<std::string> text;
    if (vertex != no_vertex) text = (index.*Text)(vertex);
    list.append(text ? py::object(decoded(*text)) : py::none());
    Interrupts::check();
  }
  return list;
}

ResultBuffer ids(const Index& index, const py::buffer& handles) {
  const VertexSpan vertices = items_of<const Vertex>(handles);
  const py::gil_scoped_release released;
  for (const Vertex vertex : vertices) index.state().require(vertex);
  std::vector<std::uint64_t> found(vertices.size());
  index.state().names.ids_of(vertices, found);
  return ResultBuffer(std::move(found));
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

ResultBuffer path(const Index& index, py::handle source, py::handle target,
                  const py::dict& keywords) {
  const Pair ends{known_vertex(index, source), known_vertex(index, target)};
  const ExploreOptions options = explore_options(index, keywords);
  return ResultBuffer(
      without_gil([&] { return shortest_path(index, ends.from, ends.to, options); }));
}

template <class Row,
          void (*List)(const Index&, VertexSpan, const ExploreOptions&, const Receiver<Row>&)>
ResultBuffer listing(const Index& index, const py::list& given, const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  return ResultBuffer(received<Row>(List, index, vertices, explore_options(index, keywords)));
}

template <std::uint64_t (*Count)(const Index&, VertexSpan, const ExploreOptions&)>
std::uint64_t count(const Index& index, const py::list& given, const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  const ExploreOptions options = explore_options(index, keywords);
  return without_gil([&] { return Count(index, vertices, options); });
}

template <class Row, void (*Export)(const Index&, const ExploreOptions&, const Receiver<Row>&)>
ResultBuffer table(const Index& index, const py::dict& keywords) {
  return ResultBuffer(received<Row>(Export, index, explore_options(index, keywords)));
}

}  // namespace

Vertex known_vertex(const Index& index, py::handle name) {
  if (const auto vertex = index.resolve(name_of(name))) return *vertex;
  const auto why = index.why_unresolved(name_of(name));
  const py::tuple arguments = why ? py::make_tuple(name, decoded(*why)) : py::make_tuple(name);
  PyErr_SetObject(PyExc_KeyError, arguments.ptr());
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
  index.def("names", texts<&Index::name>)
      .def("labels", texts<&Index::label>)
      .def("ids", ids)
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
      .def("closure_distance_ranges", table<PairDistanceRange, closure_distance_ranges>)
      .def("reduction_edges", table<Pair, reduction_edges>)
      .def("numbered_edges", table<RelatedEdgeRow, numbered_edges>)
      .def("relations", [](const Index& self) { return decoded_all(relations(self)); })
      .def("graph_edges", table<Pair, graph_edges>);
}

}  // namespace reach::python
