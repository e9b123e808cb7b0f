// The library's listings. Each takes its options as a dict, and returns a count or the cells of
// its rows. `names` and `ids` take the vertices among those cells.
#include "api/listing_table.hpp"
#include "module.hpp"
#include "view/index_state.hpp"

namespace reach::python {
namespace {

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
  const std::span vertices = items_of<const Vertex>(handles);
  const py::gil_scoped_release released;
  for (const Vertex vertex : vertices) index.state().require(vertex);
  std::vector<std::uint64_t> found(vertices.size());
  index.state().names.ids_of(vertices, found);
  return ResultBuffer(std::move(found));
}

/// Returns the names of the columns, and the cells.
py::tuple list_cells(const Index& index, std::string_view name, const py::list& given,
                     const py::dict& keywords) {
  const Listing& listing = Listing::named(name);
  const std::vector<Vertex> vertices = all_known(index, given);
  const ExploreOptions options = explore_options(index, keywords);
  std::vector<std::uint32_t> cells;
  without_gil([&] {
    listing.list({index, vertices, options},
                 [&, interrupts = Interrupts()](RowCells piece) mutable {
                   cells.insert(cells.end(), piece.begin(), piece.end());
                   interrupts.poll();
                   return true;
                 });
  });
  return py::make_tuple(decoded_all(listing.columns), ResultBuffer(std::move(cells)));
}

std::uint64_t count_listed(const Index& index, std::string_view name, const py::list& given,
                           const py::dict& keywords) {
  const std::vector<Vertex> vertices = all_known(index, given);
  const ExploreOptions options = explore_options(index, keywords);
  return without_gil([&] { return Listing::named(name).count({index, vertices, options}); });
}

}  // namespace

Vertex known_vertex(const Index& index, py::handle name) {
  if (const auto vertex = index.resolve(name_of(name))) return *vertex;
  const auto why = index.why_unresolved(name_of(name));
  py::tuple arguments = py::make_tuple(name);
  if (why) arguments = py::make_tuple(name, decoded(*why));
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
      .def("listing", list_cells)
      .def("count_listed", count_listed)
      .def("relations", [](const Index& self) { return decoded_all(relations(self)); });
}

}  // namespace reach::python
