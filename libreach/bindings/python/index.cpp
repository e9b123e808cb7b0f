#include <pybind11/stl.h>

#include "module.hpp"
#include "reach/update.hpp"
#include "view/index_state.hpp"

namespace reach::python {
namespace {

/// `source` is a path, or a memoryview of a whole index.
Index open(const py::buffer& source, bool verify, bool prefault, bool private_copy) {
  const bool is_path = py::isinstance<py::bytes>(source);
  const std::span bytes = items_of<const char>(source);
  const OpenOptions options{.prefault = prefault, .private_copy = private_copy};
  const py::gil_scoped_release released;
  Index index = is_path ? Index::open(std::string(bytes.begin(), bytes.end()), options)
                        : Index::open_bytes(std::as_bytes(bytes), options);
  if (verify) index.verify(Interrupts());
  return index;
}

/// The fields of reach.Layer, or None.
py::object layer(const Index& index) {
  const auto found = layer_of(index);
  if (!found) return py::none();
  return py::make_tuple(decoded(found->base), found->base_checksum, found->added_edges,
                        found->removed_edges, found->added_vertices);
}

/// The fields of reach.Info.
py::dict info_of(const Index& index) {
  const Info info = without_gil([&] { return index.info(); });
  py::dict options;
  for (const auto& [name, value] : info.options) options[decoded(name)] = decoded(value);
  py::dict sections;
  for (const Info::Section& section : info.sections)
    sections[decoded(section.name)] = section.bytes;
  py::dict relations;
  for (const auto& [name, edges] : info.relations) relations[decoded(name)] = edges;
  py::list labelled_sets;
  for (const auto& set : info.labelled_sets) labelled_sets.append(decoded_all(set));

  using namespace py::literals;
  return py::dict(
      "format_version"_a = info.format_version, "method"_a = decoded(info.method),
      "names"_a = info.names, "vertices"_a = info.vertices, "edges"_a = info.edges,
      "components"_a = info.components, "dag_edges"_a = info.dag_edges, "levels"_a = info.levels,
      "file_bytes"_a = info.file_bytes, "checksum"_a = info.checksum, "options"_a = options,
      "notes"_a = decoded_all(info.notes), "sections"_a = sections, "relations"_a = relations,
      "labelled_sets"_a = labelled_sets, "aliases"_a = info.aliases);
}

Index via(const Index& index, const std::vector<std::string>& relations) {
  return index.via(relations);
}

// Keeps the GIL: one question takes less time than handing the GIL to another thread.
bool reaches_one(const Index& index, py::handle source, py::handle target, bool strict) {
  if (strict) {
    const Vertex from = known_vertex(index, source);
    return index.reaches(from, known_vertex(index, target));
  }
  const auto from = index.resolve(name_of(source));
  const auto to = index.resolve(name_of(target));
  return from && to && index.reaches(*from, *to);
}

bool contains(const Index& index, py::handle vertex) {
  return index.find(name_of(vertex)).has_value();
}

ResultBuffer resolve(const Index& index, const NameColumn& names, bool strict) {
  return ResultBuffer(resolve_column(index, names, strict));
}

// Unlike `info`, these two never take a pass over the graph.
std::uint64_t checksum(const Index& index) { return index.state().file.header().checksum; }
bool has_integers(const Index& index) {
  return index.state().names.kind() != format::NameKind::text;
}

void verify(const Index& index) {
  without_gil([&] { index.verify(Interrupts()); });
}

}  // namespace

void bind_index(py::module_& module) {
  py::class_<ResultBuffer>(module, "ResultBuffer", py::buffer_protocol())
      .def_buffer([](ResultBuffer& cells) {
        return py::buffer_info(reinterpret_cast<char*>(cells.bytes.data()),
                               std::ssize(cells.bytes));
      });
  py::class_<Index> index(module, "Index");
  bind_explore(index);
  bind_sets(module, index);
  index.def(py::init(&open))
      .def("info", info_of)
      .def("checksum", checksum)
      .def("has_integers", has_integers)
      .def("layer", layer)
      .def("resolve", resolve)
      .def("via", via)
      .def("vertex_count", &Index::vertex_count)
      .def("contains", contains)
      .def("reaches", reaches_one)
      .def("reaches_all", reaches_all)
      .def("verify", verify)
      .def("replaced", &Index::replaced);
}

}  // namespace reach::python
