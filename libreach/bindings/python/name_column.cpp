#include "name_column.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "base/fail.hpp"

namespace reach::python {
namespace {

using ChunkLayout = ColumnChunk::Layout;

/// Objects whose names are copied under one hold of the GIL: a few milliseconds' worth.
constexpr std::size_t object_block_rows = std::size_t{1} << 16U;

constexpr std::string_view null_name(&null_address, &null_address);

py::object checked(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

void append_text(PyObject* value, std::string& text) {
  if (PyUnicode_IS_COMPACT_ASCII(value)) {
    text.append(static_cast<const char*>(PyUnicode_DATA(value)), PyUnicode_GET_LENGTH(value));
    return;
  }
  const py::bytes bytes = checked(PyUnicode_AsEncodedString(value, "utf-8", "surrogateescape"));
  text += std::string_view(bytes);
}

void append_integer(PyObject* value, std::string& text) {
  const py::object integer = checked(PyNumber_Index(value));
  int overflow = 0;
  const long long small = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
  text += overflow == 0 ? std::to_string(small) : std::string(py::str(integer));
}

/// Returns false for a null: None, NaN, pandas.NA or Arrow's null scalar.
bool append_name(py::handle handle, std::string& text, bool is_relation) {
  PyObject* const value = handle.ptr();
  const auto type = [&] { return std::string_view(Py_TYPE(value)->tp_name); };
  if (PyUnicode_Check(value)) {
    append_text(value, text);
  } else if (PyBytes_Check(value)) {
    text.append(PyBytes_AS_STRING(value), PyBytes_GET_SIZE(value));
  } else if (!PyLong_Check(value) && type().ends_with("Scalar") && py::hasattr(handle, "as_py")) {
    return append_name(handle.attr("as_py")(), text, is_relation);
  } else if (PyLong_CheckExact(value) ||  // A bool is no name, though it has __index__.
             (PyIndex_Check(value) && !PyBool_Check(value) && !type().starts_with("numpy.bool"))) {
    append_integer(value, text);
  } else if (value == Py_None || type().ends_with("NAType") ||
             (PyFloat_Check(value) && std::isnan(PyFloat_AS_DOUBLE(value)))) {
    return false;
  } else {
    throw py::type_error(concat(is_relation ? "a relation is a str, a bytes, an integer or None"
                                            : "a vertex is a str, a bytes or an integer",
                                ", not ", std::string(py::repr(handle))));
  }
  return true;
}

/// Calls `read` with a zero of the type of the chunk's integers.
template <class Read>
auto with_integer_type(const ColumnChunk& chunk, const Read& read) {
  if (chunk.width == 1) return chunk.is_signed ? read(std::int8_t{}) : read(std::uint8_t{});
  if (chunk.width == 2) return chunk.is_signed ? read(std::int16_t{}) : read(std::uint16_t{});
  if (chunk.width == 4) return chunk.is_signed ? read(std::int32_t{}) : read(std::uint32_t{});
  return chunk.is_signed ? read(std::int64_t{}) : read(std::uint64_t{});
}

std::string_view text_in(const ColumnChunk& chunk, std::size_t buffer, std::int64_t start,
                         std::int64_t end) {
  if (buffer >= chunk.texts.size() || start < 0 || end < start || end > chunk.texts[buffer].second)
    throw std::out_of_range("an offset of an Arrow array lies outside of its text");
  return {chunk.texts[buffer].first + start, static_cast<std::size_t>(end - start)};
}

py::object item_in(const ColumnChunk& chunk, std::size_t row) {
  if (chunk.layout == ChunkLayout::objects)
    return py::reinterpret_borrow<py::object>(
        std::bit_cast<PyObject*>(chunk.at<std::uintptr_t>(row)));
  Digits digits;
  const std::string_view name = chunk.name(row, digits);
  const ColumnChunk& values = chunk.dictionary ? *chunk.dictionary : chunk;
  if (is_null(name)) return py::none();
  if (values.layout == ChunkLayout::integers) return py::int_(decoded(name));
  return values.is_utf8 ? py::object(decoded(name)) : py::object(py::bytes(name));
}

}  // namespace

std::string name_of(py::handle value) {
  std::string name;
  if (!append_name(value, name, false)) refuse_null();
  return name;
}

py::str decoded(std::string_view text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

void refuse_null() {
  throw py::type_error(
      "a vertex is a str, a bytes or an integer, not None or another null; "
      "drop the missing values");
}

std::int64_t ColumnChunk::integer(std::size_t row) const {
  return with_integer_type(*this, [&](auto zero) { return std::int64_t(at<decltype(zero)>(row)); });
}

std::size_t ColumnChunk::dictionary_row(std::size_t row) const {
  const auto entry = static_cast<std::size_t>(integer(row));
  if (entry >= dictionary->size)
    throw std::out_of_range("an index of an Arrow array lies outside of its dictionary");
  return entry;
}

std::string_view ColumnChunk::name(std::size_t row, Digits& digits) const {
  if (layout == Layout::nulls || !is_valid(row)) return null_name;
  const char* const bytes = first + static_cast<std::ptrdiff_t>(row) * stride;
  if (layout == Layout::offsets) return text_in(*this, 0, integer(row), integer(row + 1));
  if (layout == Layout::views) {
    // A text of up to 12 bytes follows its length, within the view.
    const auto [length, prefix, buffer, start] = at<std::array<std::int32_t, 4>>(row);
    if (0 <= length && length <= 12) return {bytes + 4, static_cast<std::size_t>(length)};
    return text_in(*this, static_cast<std::size_t>(buffer), start, std::int64_t{start} + length);
  }
  if (layout == Layout::fixed_width) return {bytes, width};
  if (dictionary) return dictionary->name(dictionary_row(row), digits);
  return {digits.begin(), with_integer_type(*this, [&](auto zero) {
            return std::to_chars(digits.begin(), digits.end(), at<decltype(zero)>(row)).ptr;
          })};
}

NameColumn NameColumn::from_numpy(const py::buffer& array) {
  const auto view = std::make_shared<py::buffer_info>(array.request());
  // A letter of Python's `struct` module, perhaps after a mark for this machine's byte order.
  std::string_view code = view->format;
  if (code.find_first_of("@=^<") == 0) code.remove_prefix(1);
  if (view->ndim != 1 || code.size() != 1 || code.find_first_of("bBhHiIlLqQO") != 0)
    throw py::type_error("not a column of objects or integers");
  const ColumnChunk chunk{.layout = code == "O" ? ChunkLayout::objects : ChunkLayout::integers,
                          .size = static_cast<std::size_t>(view->size),
                          .first = static_cast<const char*>(view->ptr),
                          .stride = view->strides[0],
                          .width = static_cast<std::size_t>(view->itemsize),
                          .is_signed = std::islower(code[0]) != 0};
  return {{chunk}, chunk.size, {view}};
}

py::object NameColumn::item(std::size_t row) const {
  for (const ColumnChunk& chunk : chunks) {
    if (row < chunk.size) return item_in(chunk, row);
    row -= chunk.size;
  }
  throw py::index_error();
}

py::list NameColumn::items(std::size_t limit) const {
  py::list items;
  for (const ColumnChunk& chunk : chunks) {
    for (std::size_t row = 0; row < chunk.size && items.size() < limit; ++row)
      items.append(item_in(chunk, row));
    Interrupts::check();
  }
  return items;
}

ColumnCursor::ColumnCursor(std::span<const NameColumn* const> columns) : size_(columns[0]->size) {
  for (const NameColumn* column : columns) {
    if (column->size != size_) {
      throw py::value_error(concat(size_, " sources do not pair with ", column->size,
                                   positions_.size() == 1 ? " targets" : " relations"));
    }
    positions_.push_back({column->chunks.data()});
  }
}

bool ColumnCursor::next() {
  interrupts_.poll();
  first_row_ += rows_;
  const std::size_t done = std::exchange(rows_, std::min(max_piece_rows, size_ - first_row_));
  for (std::size_t column = 0; column < columns() && rows_ > 0; ++column) {
    Position& position = positions_[column];
    for (position.row += done; position.row == position.chunk->size; ++position.chunk)
      position.row = 0;
    rows_ = std::min(rows_, position.chunk->size - position.row);
    if (position.chunk->layout != ChunkLayout::objects) continue;
    if (position.row % object_block_rows == 0) copy_objects(column);
    rows_ = std::min(rows_, object_block_rows - position.row % object_block_rows);
  }
  return rows_ > 0;
}

void ColumnCursor::copy_objects(std::size_t column) {
  Position& position = positions_[column];
  const std::size_t count = std::min(object_block_rows, position.chunk->size - position.row);
  std::vector<std::optional<std::size_t>> ends(count);
  position.text.clear();
  {
    const py::gil_scoped_acquire gil;
    for (std::size_t i = 0; i < count; ++i) {
      if (append_name(item_in(*position.chunk, position.row + i), position.text, column >= 2))
        ends[i] = position.text.size();
    }
  }
  position.names.assign(count, null_name);
  for (std::size_t i = 0, start = 0; i < count; start = ends[i++].value_or(start)) {
    if (ends[i]) position.names[i] = {position.text.data() + start, *ends[i] - start};
  }
}

std::span<const std::string_view> ColumnCursor::names(std::size_t column) {
  Position& position = positions_[column];
  if (position.chunk->layout == ChunkLayout::objects)
    return std::span(position.names).subspan(position.row % object_block_rows, rows_);
  position.names.resize(rows_);
  position.digits.resize(rows_);
  for (std::size_t i = 0; i < rows_; ++i)
    position.names[i] = position.chunk->name(position.row + i, position.digits[i]);
  return position.names;
}

template <class Id>
std::optional<std::span<const Id>> ColumnCursor::ids(std::size_t column,
                                                     IdBuffer<Id>& buffer) const {
  const ColumnChunk& source = chunk(column);
  if (source.layout != ChunkLayout::integers || source.dictionary || source.validity != nullptr ||
      source.width > sizeof(Id)) {
    return std::nullopt;
  }
  const std::size_t first = row_in_chunk(column);
  std::span<const Id> ids(buffer.data(), rows_);
  if (source.width == sizeof(Id) && source.stride == sizeof(Id) &&
      reinterpret_cast<std::uintptr_t>(source.first) % alignof(Id) == 0) {
    ids = {reinterpret_cast<const Id*>(source.first) + first, rows_};
  } else {
    with_integer_type(source, [&, count = rows_](auto zero) {
      for (std::size_t i = 0; i < count; ++i)
        buffer[i] = static_cast<Id>(+source.at<decltype(zero)>(first + i));
    });
  }
  // A negative integer has its highest bit set, and is looked up by its text.
  const Id bits = source.is_signed ? std::reduce(ids.begin(), ids.end(), Id{}, std::bit_or()) : 0;
  if (static_cast<std::make_signed_t<Id>>(bits) < 0) return std::nullopt;
  return ids;
}

template std::optional<std::span<const std::uint32_t>> ColumnCursor::ids(
    std::size_t, IdBuffer<std::uint32_t>&) const;
template std::optional<std::span<const std::uint64_t>> ColumnCursor::ids(
    std::size_t, IdBuffer<std::uint64_t>&) const;

}  // namespace reach::python
