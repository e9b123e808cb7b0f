#include <pybind11/stl.h>

#include "module.hpp"

namespace reach::python {
namespace {

Index open(const std::string& path, bool verify, bool prefault, bool private_copy) {
  const py::gil_scoped_release released;
  Index index = Index::open(path, {.prefault = prefault, .private_copy = private_copy});
  if (verify) index.verify(Interrupts());
  return index;
}

/// The fields of reach.Info.
py::dict info_of(const Index& index) {
  const Info info = index.info();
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
  return py::dict("format_version"_a = info.format_version, "method"_a = decoded(info.method),
                  "names"_a = info.names, "vertices"_a = info.vertices, "edges"_a = info.edges,
                  "components"_a = info.components, "dag_edges"_a = info.dag_edges,
                  "levels"_a = info.levels, "file_bytes"_a = info.file_bytes,
                  "checksum"_a = info.checksum, "options"_a = options,
                  "notes"_a = decoded_all(info.notes), "sections"_a = sections,
                  "relations"_a = relations, "labelled_sets"_a = labelled_sets);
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
  const auto from = index.find(name_of(source));
  const auto to = index.find(name_of(target));
  return from && to && index.reaches(*from, *to);
}

bool contains(const Index& index, py::handle vertex) {
  return index.find(name_of(vertex)).has_value();
}

void verify(const Index& index) {
  without_gil([&] { index.verify(Interrupts()); });
}

}  // namespace

void bind_index(py::module_& module) {
  py::class_<Index> index(module, "Index");
  bind_explore(index);
  index.def(py::init(&open))
      .def("info", info_of)
      .def("via", via)
      .def("vertex_count", &Index::vertex_count)
      .def("contains", contains)
      .def("reaches", reaches_one)
      .def("reaches_all", reaches_all)
      .def("verify", verify)
      .def("replaced", &Index::replaced);
}

}  // namespace reach::python
