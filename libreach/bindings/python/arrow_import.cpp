// Columns and tables from any object that offers Arrow's C interface, with no Arrow library.
// The interface is specified at https://arrow.apache.org/docs/format/CDataInterface.html.
#include <pybind11/stl.h>

#include "base/fail.hpp"
#include "module.hpp"
#include "name_column.hpp"

namespace reach::python {
namespace {

// The specification fixes the layout of these three. A null `release` marks one that is empty.
struct ArrowSchema {
  const char *format, *name, *metadata;
  std::int64_t flags, n_children;
  ArrowSchema **children, *dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  std::int64_t length, null_count, offset, n_buffers, n_children;
  const char** buffers;
  ArrowArray **children, *dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema*);
  int (*get_next)(ArrowArrayStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

/// Moves `source` into an owner that will release it. Returns null if `source` is empty.
template <class Struct>
std::shared_ptr<Struct> take_over(Struct& source) {
  if (source.release == nullptr) return nullptr;
  return {new Struct(std::exchange(source, {})), [](Struct* owned) {
            owned->release(owned);
            delete owned;
          }};
}

template <class Struct>
std::shared_ptr<Struct> from_capsule(const py::object& capsule, const char* name) {
  auto* const content = static_cast<Struct*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (content == nullptr) throw py::error_already_set();
  if (content->release == nullptr) throw py::value_error("this Arrow data has been read already");
  return take_over(*content);
}

bool is_extension_type(const ArrowSchema& schema) {
  // Metadata is a count of pairs, and then each key and each value after its length.
  const char* next = schema.metadata;
  const auto read_number = [&] {
    std::int32_t number = 0;
    std::memcpy(&number, std::exchange(next, next + sizeof number), sizeof number);
    return static_cast<std::size_t>(number);
  };
  for (std::size_t texts = next == nullptr ? 0 : 2 * read_number(); texts > 0; --texts) {
    const std::size_t length = read_number();
    if (std::string_view(next, length) == "ARROW:extension:name") return true;
    next += length;
  }
  return false;
}

/// A chunk of no rows with the layout of the type. Returns `nullopt` if the type holds no names.
std::optional<ColumnChunk> layout_of(const ArrowSchema& schema) {
  using enum ColumnChunk::Layout;
  const std::string format = schema.format;
  const bool is_utf8 = format == "u" || format == "U" || format == "vu";
  const auto chunk = [&](ColumnChunk::Layout layout, std::size_t width, bool is_signed = true) {
    return ColumnChunk{
        .layout = layout, .width = width, .is_signed = is_signed, .is_utf8 = is_utf8};
  };
  if (format == "n") return chunk(nulls, 0);
  if (format == "u" || format == "z") return chunk(offsets, 4);
  if (format == "U" || format == "Z") return chunk(offsets, 8);
  if (format == "vu" || format == "vz") return chunk(views, 16);
  if (format.starts_with("w:")) return chunk(fixed_width, std::stoul(format.substr(2)));
  // An extension type that is stored as integers means something else, such as a month.
  const std::size_t type = std::string_view("cCsSiIlL").find(format[0]);
  if (format.size() != 1 || type >= 8 || is_extension_type(schema)) return std::nullopt;
  if (schema.dictionary != nullptr && !layout_of(*schema.dictionary)) return std::nullopt;
  return chunk(integers, std::size_t{1} << type / 2, type % 2 == 0);
}

ColumnChunk empty_chunk(const ArrowSchema& schema) {
  if (const auto chunk = layout_of(schema)) return *chunk;
  throw py::type_error(concat("a vertex is a str, a bytes or an integer, but the column ",
                              in_quotes(schema.name == nullptr ? "" : schema.name),
                              " has Arrow's format ", in_quotes(schema.format), "; convert it"));
}

/// The `rows` rows of `array` that follow the first `skipped`.
ColumnChunk chunk_of(const ArrowSchema& schema, const ArrowArray& array, std::int64_t skipped,
                     std::int64_t rows) {
  ColumnChunk chunk = empty_chunk(schema);
  chunk.size = static_cast<std::size_t>(rows);
  if (chunk.layout == ColumnChunk::Layout::nulls || rows == 0) return chunk;
  chunk.stride = static_cast<std::ptrdiff_t>(chunk.width);
  chunk.first = array.buffers[1] + (array.offset + skipped) * chunk.stride;
  chunk.first_bit = static_cast<std::size_t>(array.offset + skipped);
  if (array.null_count != 0) chunk.validity = array.buffers[0];
  if (chunk.layout == ColumnChunk::Layout::offsets) {
    chunk.texts.emplace_back(array.buffers[2], chunk.integer(chunk.size));
  } else if (chunk.layout == ColumnChunk::Layout::views) {
    // The buffers of text follow the views, and the last buffer holds their sizes.
    const auto* sizes = reinterpret_cast<const std::int64_t*>(array.buffers[array.n_buffers - 1]);
    for (std::int64_t i = 2; i < array.n_buffers - 1; ++i)
      chunk.texts.emplace_back(array.buffers[i], sizes[i - 2]);
  } else if (const ArrowArray* values = array.dictionary) {
    chunk.dictionary =
        std::make_shared<ColumnChunk>(chunk_of(*schema.dictionary, *values, 0, values->length));
  }
  return chunk;
}

/// The arrays of an object with `__arrow_c_array__` or `__arrow_c_stream__`, each read once.
class ArrowSource {
 public:
  explicit ArrowSource(const py::object& source) {
    if (py::hasattr(source, "__arrow_c_array__")) {
      const py::tuple capsules = source.attr("__arrow_c_array__")();
      schema_ = from_capsule<ArrowSchema>(capsules[0], "arrow_schema");
      only_array_ = from_capsule<ArrowArray>(capsules[1], "arrow_array");
    } else {
      stream_ =
          from_capsule<ArrowArrayStream>(source.attr("__arrow_c_stream__")(), "arrow_array_stream");
      schema_ = receive(stream_->get_schema);
    }
  }

  /// All the arrays, as one column.
  NameColumn column() {
    empty_chunk(*schema_);
    NameColumn column;
    std::shared_ptr<const ColumnChunk> dictionary;
    while (const auto array = next_array()) {
      ColumnChunk chunk = chunk_of(*schema_, *array, 0, array->length);
      // Chunks that share a dictionary's buffers share its ColumnChunk, and so its lookups.
      if (dictionary && chunk.dictionary && *dictionary == *chunk.dictionary)
        chunk.dictionary = dictionary;
      dictionary = chunk.dictionary;
      column.size += chunk.size;
      column.chunks.push_back(std::move(chunk));
      column.owners.push_back(array);
    }
    return column;
  }

  [[nodiscard]] py::list labels() const {
    if (std::string_view(schema_->format) != "+s")
      throw py::type_error("cannot take edges from one column; pass (sources, targets)");
    py::list labels;
    for (const ArrowSchema* field : std::span(schema_->children, schema_->n_children))
      labels.append(decoded(field->name == nullptr ? "" : field->name));
    return labels;
  }

  /// These columns of a table's next batch, by their place in `labels`. Empty at the end.
  std::vector<NameColumn> next_batch(const std::vector<std::size_t>& places) {
    const auto batch = next_array();
    if (!batch) return {};
    const ColumnChunk rows{.validity = batch->null_count == 0 ? nullptr : batch->buffers[0],
                           .first_bit = static_cast<std::size_t>(batch->offset)};
    const auto size = static_cast<std::size_t>(batch->length);
    for (std::size_t row = 0; row < size && rows.validity != nullptr; ++row) {
      if (!rows.is_valid(row)) refuse_null();
    }
    std::vector<NameColumn> columns(places.size(), {{}, size, {batch}});
    for (std::size_t i = 0; i < places.size(); ++i) {
      columns[i].chunks = {chunk_of(*schema_->children[places[i]], *batch->children[places[i]],
                                    batch->offset, batch->length)};
    }
    return columns;
  }

 private:
  std::shared_ptr<ArrowArray> next_array() {
    Interrupts::check();
    return stream_ ? receive(stream_->get_next) : std::exchange(only_array_, nullptr);
  }

  /// Releases the GIL, because the stream may be a query whose threads call Python.
  template <class Struct>
  std::shared_ptr<Struct> receive(int (*get)(ArrowArrayStream*, Struct*)) {
    Struct result{};
    if (without_gil([&] { return get(stream_.get(), &result); }) == 0) return take_over(result);
    const char* const cause = stream_->get_last_error(stream_.get());
    fail(Error::Kind::input, "the Arrow stream failed: ", cause == nullptr ? "no cause" : cause);
  }

  std::shared_ptr<ArrowArrayStream> stream_;
  std::shared_ptr<ArrowSchema> schema_;
  std::shared_ptr<ArrowArray> only_array_;
};

}  // namespace

void bind_columns(py::module_& module) {
  module.def("holds_names", [](const py::object& type) {
    return layout_of(*from_capsule<ArrowSchema>(type.attr("__arrow_c_schema__")(), "arrow_schema"))
        .has_value();
  });
  py::class_<NameColumn>(module, "Column")
      .def(py::init(&NameColumn::from_numpy))
      .def_property_readonly("shape", [](const NameColumn& self) { return std::tuple(self.size); })
      .def("tolist", &NameColumn::items, py::arg("limit") = SIZE_MAX);
  py::class_<ArrowSource>(module, "ArrowSource")
      .def(py::init<const py::object&>())
      .def_property_readonly("columns", &ArrowSource::labels)
      .def("column", &ArrowSource::column)
      .def("next_batch", &ArrowSource::next_batch);
}

}  // namespace reach::python
