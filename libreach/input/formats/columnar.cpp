#include "input/formats/columnar.hpp"

#include <cstring>

#include "base/literal.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// Returns 0 if the integer does not lie within `bytes`.
template <class Integer>
std::int64_t integer_at(std::string_view bytes, std::int64_t offset) {
  Integer value = 0;
  if (offset >= 0 && offset + std::int64_t{sizeof value} <= std::ssize(bytes)) {
    std::memcpy(&value, bytes.data() + offset, sizeof value);
  }
  return value;
}

/// A stream has no signature but a 32-bit -1, as a list of raw integers may have. So this follows
/// the offsets of the first message, a FlatBuffers table, to the field that marks the message as a
/// schema.
bool is_arrow_stream(std::string_view head) {
  constexpr std::int64_t type_entry = 6;  // Of a vtable, after two sizes and the version's entry.
  constexpr std::int64_t schema_type = 1;
  if (integer_at<std::int32_t>(head, 0) != -1 || head.size() < 8) return false;
  const std::string_view message = head.substr(8, integer_at<std::uint32_t>(head, 4));
  const std::int64_t table = integer_at<std::uint32_t>(message, 0);
  const std::int64_t vtable = table - integer_at<std::int32_t>(message, table);
  const std::int64_t type = integer_at<std::uint16_t>(message, vtable + type_entry);
  return type != 0 && integer_at<std::uint8_t>(message, table + type) == schema_type;
}

std::string for_a_shell(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : concat(c);
  return quoted + '\'';
}

}  // namespace

std::string_view columnar_kind(std::string_view head) {
  // A list may start with such a name: PAR1 is a gene.
  if (!is_binary(head.substr(0, 64))) return "";
  if (head.starts_with("PAR1")) return "Parquet file";
  if (head.starts_with("ARROW1")) return "Arrow file";
  if (head.starts_with("FEA1")) return "Feather 1 file";
  return is_arrow_stream(head) ? "Arrow stream" : "";
}

void refuse_columnar(const InputFile& file, std::string_view head) {
  const std::string_view kind = columnar_kind(head);
  if (kind.empty()) return;
  std::error_code ignored;
  const bool is_saved = file.path != "-" && is_regular_file(file.path, ignored);
  const std::filesystem::path input = is_saved ? file.path : "FILE";
  std::filesystem::path index = input.stem() += ".reach";
  if (index == input.filename()) index += ".reach";
  const std::string program = concat("import reach; reach.build(", string_literal(input.native()),
                                     ", ", string_literal(index.native()), ")");
  file.refuse("this is ", kind.starts_with('A') ? "an " : "a ", kind,
              ", which the Python package reads through pyarrow; to index it, ",
              is_saved ? "" : "save it as FILE and ", "run: python3 -c ", for_a_shell(program));
}

}  // namespace reach::input
