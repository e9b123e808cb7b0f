#include "column.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "interrupts.hpp"

namespace reach::python {
namespace {

/// Rows whose names are copied under one hold of the GIL: a few milliseconds' worth.
constexpr std::size_t block_rows = std::size_t{1} << 16U;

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

}  // namespace

void append_name(py::handle value, std::string& text) {
  PyObject* const object = value.ptr();
  if (PyUnicode_Check(object)) return append_text(object, text);
  if (PyBytes_Check(object)) {
    text.append(PyBytes_AS_STRING(object), PyBytes_GET_SIZE(object));
    return;
  }
  // NumPy's bool is no subclass of Python's, but has __index__ too.
  const bool truth =
      PyBool_Check(object) || std::string_view(Py_TYPE(object)->tp_name).starts_with("numpy.bool");
  if (PyIndex_Check(object) && !truth) return append_integer(object, text);
  throw py::type_error("a vertex is a str, a bytes or an integer, not " +
                       std::string(py::repr(value)));
}

std::string name_of(py::handle value) {
  std::string name;
  append_name(value, name);
  return name;
}

py::str decoded(std::string_view text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

Column::Type Column::type_of(const py::buffer_info& view) {
  // A letter of Python's `struct` module, perhaps after a mark for this machine's byte order.
  std::string_view code = view.format;
  if (code.find_first_of("@=^<") == 0) code.remove_prefix(1);
  if (view.ndim == 1 && code == "O") return Type::object;
  if (view.ndim == 1 && (view.itemsize == 4 || view.itemsize == 8)) {
    const bool wide = view.itemsize == 8;
    if (code == "i" || code == "l" || code == "q") return wide ? Type::int64 : Type::int32;
    if (code == "I" || code == "L" || code == "Q") return wide ? Type::uint64 : Type::uint32;
  }
  throw py::type_error("not a column of objects, or of integers of 32 or 64 bits");
}

Column::Column(const py::buffer& array)
    : view_(array.request()),
      type_(type_of(view_)),
      data_(static_cast<const char*>(view_.ptr)),
      stride_(view_.strides[0]),
      size_(view_.size) {}

void Column::load(std::size_t first, std::size_t last) {
  if (!has_objects()) return;
  std::vector<std::size_t> ends;
  ends.reserve(last - first);
  text_.clear();
  const Integers<std::uintptr_t> addresses{data_, stride_};
  for (std::size_t row = first; row < last; ++row) {
    append_name(py::reinterpret_borrow<py::object>(std::bit_cast<PyObject*>(addresses[row])),
                text_);
    ends.push_back(text_.size());
  }
  first_loaded_ = first;
  names_.clear();
  std::size_t start = 0;
  for (const std::size_t end : ends) {
    names_.emplace_back(text_.data() + start, end - start);
    start = end;
  }
}

void for_each_piece(const py::buffer& sources, const py::buffer& targets, std::size_t most,
                    const std::function<void(const Rows&)>& work) {
  Column from(sources);
  Column to(targets);
  if (from.size() != to.size()) throw py::value_error("the columns are not equally long");
  const std::size_t block = from.has_objects() || to.has_objects() ? block_rows : from.size();
  Interrupts interrupts;
  for (std::size_t first = 0; first < from.size(); first += block) {
    const std::size_t last = std::min(first + block, from.size());
    from.load(first, last);
    to.load(first, last);
    const py::gil_scoped_release released;
    for (std::size_t row = first; row < last; row += most) {
      work({from, to, row, std::min(most, last - row)});
      interrupts.poll();
    }
  }
}

}  // namespace reach::python
