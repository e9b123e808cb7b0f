// The module reach._native: the library's calls, without the GIL. The package in reach/ sorts out
// Python's many kinds of argument, and has the documentation.
#pragma once

#include "name_column.hpp"
#include "reach/sets.hpp"

namespace reach::python {

void bind_columns(py::module_& module);
void bind_index(py::module_& module);
void bind_explore(py::class_<Index>& index);
void bind_sets(py::module_& module, py::class_<Index>& index);
void bind_builder(py::module_& module);
void bind_files(py::module_& module);

/// A vector whose bytes NumPy takes over without a copy, through the buffer protocol.
struct ResultBuffer {
  template <class Row>
  explicit ResultBuffer(std::vector<Row> rows) {
    rows.reserve(1);  // A buffer's address may not be null.
    const auto kept = std::make_shared<std::vector<Row>>(std::move(rows));
    bytes = std::as_writable_bytes(std::span(*kept));
    owner = kept;
  }

  std::span<std::byte> bytes;
  std::shared_ptr<void> owner;
};

/// The items of a contiguous NumPy array. The array must outlive the span.
template <class T>
std::span<T> items_of(const py::buffer& array) {
  const py::buffer_info view = array.request(/*writable=*/!std::is_const_v<T>);
  if (view.ndim != 1 || (view.size > 1 && std::cmp_not_equal(view.strides[0], sizeof(T))))
    throw py::value_error("not a contiguous array");
  return {static_cast<T*>(view.ptr), static_cast<std::size_t>(view.size)};
}

/// Takes a true name or an alias. Any other name is a KeyError.
Vertex known_vertex(const Index& index, py::handle name);

/// The vertex of each row. If `strict`, an unknown vertex is a KeyError and a null a TypeError.
/// Otherwise both give `no_vertex`.
std::vector<Vertex> resolve_column(const Index& index, const NameColumn& column, bool strict);

/// `keywords` has a key for each option that is set.
ExploreOptions explore_options(const Index& index, const py::dict& keywords);

/// Answers the pairs that two equally long columns make, into an array of as many bools. `strict`
/// is as above, and a pair with `no_vertex` is false.
void reaches_all(const Index& index, const NameColumn& sources, const NameColumn& targets,
                 bool strict, const py::dict& keywords, const py::buffer& result);

}  // namespace reach::python
