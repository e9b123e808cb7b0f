#include "reach/index.hpp"

#include "batch.hpp"
#include "interrupts.hpp"
#include "module.hpp"
#include "reach/explore.hpp"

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
  py::list notes;
  for (const std::string& note : info.notes) notes.append(decoded(note));

  using namespace py::literals;
  return py::dict("format_version"_a = info.format_version, "method"_a = decoded(info.method),
                  "names"_a = info.names, "vertices"_a = info.vertices, "edges"_a = info.edges,
                  "components"_a = info.components, "dag_edges"_a = info.dag_edges,
                  "levels"_a = info.levels, "file_bytes"_a = info.file_bytes,
                  "checksum"_a = info.checksum, "options"_a = options, "notes"_a = notes,
                  "sections"_a = sections);
}

// One question takes less time than handing the GIL to another thread would.
bool reaches(const Index& index, py::handle source, py::handle target, bool strict) {
  const auto from = index.find(name_of(source));
  const auto to = index.find(name_of(target));
  if (from && to) return index.reaches(*from, *to);
  if (strict) raise_unknown(from ? target : source);
  return false;
}

bool contains(const Index& index, py::handle vertex) {
  return index.find(name_of(vertex)).has_value();
}

Vertex known(const Index& index, py::handle name) {
  const auto vertex = index.find(name_of(name));
  if (!vertex) raise_unknown(name);
  return *vertex;
}

py::list names_of(const Index& index, const std::vector<Vertex>& vertices, bool integers) {
  py::list names;
  for (const Vertex vertex : vertices) {
    const std::string name = index.name(vertex);
    names.append(integers ? py::object(py::int_(std::stoull(name))) : py::object(decoded(name)));
    Interrupts::check();
  }
  return names;
}

py::list path(const Index& index, py::handle source, py::handle target, bool integers) {
  const Pair ends{known(index, source), known(index, target)};
  const auto found =
      without_gil([&] { return shortest_path(index, ends.from, ends.to, Interrupts()); });
  return names_of(index, found, integers);
}

template <void (*Walk)(const Index&, std::span<const Vertex>, const Receiver<Vertex>&)>
py::list walk(const Index& index, const py::list& names, bool integers) {
  std::vector<Vertex> given;
  for (const py::handle name : names) given.push_back(known(index, name));
  std::vector<Vertex> found;
  without_gil([&] {
    Interrupts interrupts;
    Walk(index, given, [&](std::span<const Vertex> piece) {
      found.insert(found.end(), piece.begin(), piece.end());
      interrupts.poll();
      return true;
    });
  });
  return names_of(index, found, integers);
}

void verify(const Index& index) {
  without_gil([&] { index.verify(Interrupts()); });
}

}  // namespace

void bind_index(py::module_& module) {
  py::class_<Index>(module, "Index")
      .def(py::init(&open))
      .def("info", info_of)
      .def("vertex_count", &Index::vertex_count)
      .def("contains", contains)
      .def("reaches", reaches)
      .def("reaches_all", reaches_all)
      .def("path", path)
      .def("descendants", walk<descendants>)
      .def("ancestors", walk<ancestors>)
      .def("verify", verify)
      .def("replaced", &Index::replaced);
}

}  // namespace reach::python
