// Columns of names, read without the GIL: Arrow's arrays and NumPy's integers in place, and Python
// objects through a copy of their text.
//
// NumPy's arrays come through Python's buffer protocol, and never through pybind11/numpy.h. That
// header copies the layout of NumPy's structures, so a module that is built with a pybind11 older
// than 2.12 misreads arrays under NumPy 2.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "interrupts.hpp"

namespace reach::python {

/// The name that a str, a bytes or an integer stands for. Anything else is a TypeError.
std::string name_of(py::handle value);

/// The inverse for a str: bytes that are not UTF-8 become lone surrogates, as in `os.fsdecode`.
py::str decoded(std::string_view text);

template <class Items, class TextOf = std::identity>
py::list decoded_all(const Items& items, const TextOf& text_of = {}) {
  py::list list;
  for (const auto& item : items) list.append(decoded(std::invoke(text_of, item)));
  return list;
}

/// Raises the TypeError for a null where a vertex is needed.
[[noreturn]] void refuse_null();

/// A null is read as an empty name at this address.
inline constexpr char null_address = 0;
inline bool is_null(std::string_view name) { return name.data() == &null_address; }

using Digits = std::array<char, 20>;

/// Consecutive rows of a column, in one of Arrow's layouts or as pointers to Python objects.
struct ColumnChunk {
  enum class Layout { nulls, integers, offsets, views, fixed_width, objects };

  Layout layout = Layout::nulls;
  std::size_t size = 0;
  const char* first = nullptr;  ///< The first row's integer, offset, view, bytes or pointer.
  std::ptrdiff_t stride = 0;
  std::size_t width = 0;  ///< The bytes of a row at `first`.
  bool is_signed = true;
  bool is_utf8 = false;
  const char* validity = nullptr;  ///< If set, a row whose bit is 0 is null.
  std::size_t first_bit = 0;
  std::vector<std::pair<const char*, std::int64_t>> texts{};  ///< Where offsets and views point.
  std::shared_ptr<const ColumnChunk> dictionary{};  ///< If set, the integers are its row numbers.

  bool operator==(const ColumnChunk&) const = default;

  template <class T>
  [[nodiscard]] T at(std::size_t row) const {
    T value;  // A field of a packed record is not aligned.
    std::memcpy(&value, first + static_cast<std::ptrdiff_t>(row) * stride, sizeof value);
    return value;
  }

  [[nodiscard]] bool is_valid(std::size_t row) const {
    return validity == nullptr || (validity[(first_bit + row) / 8] >> (first_bit + row) % 8 & 1);
  }

  [[nodiscard]] std::int64_t integer(std::size_t row) const;
  [[nodiscard]] std::size_t dictionary_row(std::size_t row) const;

  /// Not for objects. An integer's name is written to `digits`. An offset or a view that points
  /// outside its buffer is an IndexError, since Arrow files are not trusted.
  [[nodiscard]] std::string_view name(std::size_t row, Digits& digits) const;
};

/// One end of many pairs, or their relations.
struct NameColumn {
  std::vector<ColumnChunk> chunks;
  std::size_t size = 0;
  std::vector<std::shared_ptr<const void>> owners;  ///< Keep the chunks' memory in place.

  /// From a one-dimensional NumPy array of objects, or of integers in this machine's byte order.
  static NameColumn from_numpy(const py::buffer& array);

  /// A row as a Python object. A row past the end is an IndexError.
  [[nodiscard]] py::object item(std::size_t row) const;
  [[nodiscard]] py::list items(std::size_t limit) const;
};

/// Reads equally long columns side by side, a piece at a time. The caller must not hold the GIL.
class ColumnCursor {
 public:
  static constexpr std::size_t max_piece_rows = 2048;
  template <class Id>
  using IdBuffer = std::array<Id, max_piece_rows>;

  /// Columns after the second hold relations. The columns must outlive the cursor.
  explicit ColumnCursor(std::span<const NameColumn* const> columns);

  /// Moves to the next piece, which lies within one chunk of each column, and checks for Ctrl-C.
  /// Returns false at the end.
  bool next();

  [[nodiscard]] std::size_t columns() const { return positions_.size(); }
  [[nodiscard]] std::size_t first_row() const { return first_row_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] const ColumnChunk& chunk(std::size_t column) const {
    return *positions_[column].chunk;
  }
  [[nodiscard]] std::size_t row_in_chunk(std::size_t column) const {
    return positions_[column].row;
  }

  /// The piece's names in one column.
  std::span<const std::string_view> names(std::size_t column);

  /// The piece's integers in one column, in place if they have the type Id and else in `buffer`.
  /// Returns `nullopt` unless every row is an integer that Id can hold.
  template <class Id>
  std::optional<std::span<const Id>> ids(std::size_t column, IdBuffer<Id>& buffer) const;

 private:
  struct Position {
    const ColumnChunk* chunk;
    std::size_t row = 0;
    std::vector<std::string_view> names{};  ///< Of the piece, or of a block of objects.
    std::vector<Digits> digits{};
    std::string text{};  ///< Of the block of objects.
  };

  void copy_objects(std::size_t column);

  std::vector<Position> positions_;
  std::size_t size_;
  std::size_t first_row_ = 0;
  std::size_t rows_ = 0;
  Interrupts interrupts_;
};

}  // namespace reach::python
