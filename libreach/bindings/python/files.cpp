// Identifies and decompresses files with the library's code, for the formats that pyarrow reads.
#include "external/allowance.hpp"
#include "format/file.hpp"
#include "input/bytes/compression.hpp"
#include "input/formats/columnar.hpp"
#include "module.hpp"
#include "reach/text.hpp"

namespace reach::python {
namespace {

std::uint64_t usual_memory() {
  static const std::uint64_t bytes = default_memory();  // Slower than reading a small file.
  return bytes;
}

class Unpacked {
 public:
  /// `memory` is the text of the option, or empty for the default.
  Unpacked(const std::string& path, const std::string& memory)
      : budget_(budget_within(memory.empty() ? usual_memory() : parse_size(memory))),
        file_(budget_, path),
        bytes_(input::decompressed(file_, input::open_file(file_, nullptr))) {}

  [[nodiscard]] bool was_compressed() const { return !file_.compressions.empty(); }

  /// Returns "index", or else the result of `columnar_kind`.
  std::string_view kind() {
    const std::string_view head = bytes_.peek(bytes_.capacity());
    const std::string_view magic(format::magic.data(), format::magic.size());
    return head.starts_with(magic) ? "index" : input::columnar_kind(head);
  }

  /// The next bytes. Empty at the end.
  py::bytes read() {
    const std::string_view some = without_gil([&] { return bytes_.peek(bytes_.capacity()); });
    bytes_.consume(some.size());
    return {some.data(), some.size()};
  }

 private:
  Budget budget_;
  input::InputFile file_;
  input::BufferedSource bytes_;
};

}  // namespace

void bind_files(py::module_& module) {
  py::class_<Unpacked>(module, "Unpacked")
      .def(py::init<const std::string&, const std::string&>())
      .def("was_compressed", &Unpacked::was_compressed)
      .def("kind", &Unpacked::kind)
      .def("read", &Unpacked::read);
}

}  // namespace reach::python
