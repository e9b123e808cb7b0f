// Fuzzes the readers of edge files: the one that REACH_FUZZ_FORMAT names, or else the one that
// recognises the content, behind the decompressors and the decoders.
#include <cstdint>

#include "format/names.hpp"
#include "fuzz/reading.hpp"
#include "input/edge_reader.hpp"
#include "trust/damage.hpp"

using namespace reach;
using test::require;

namespace {

class CheckingSink final : public EdgeSink {
 public:
  void add_edges(std::span<const IdEdge> /*edges*/) override {}

  void add_edges(std::span<const NameEdge> edges) override {
    for (const NameEdge& edge : edges) {
      add_vertex(edge.from);
      add_vertex(edge.to);
    }
  }

  void add_vertices(std::uint64_t first, std::uint64_t count) override {
    require(count == 0 || first + (count - 1) >= first, "ids do not wrap around");
  }

  void add_vertex(std::string_view name) override {
    require(!name.empty() && name.size() <= format::max_name_bytes, "names have a proper length");
    hash_of(name);  // Reads every byte, for AddressSanitizer to check.
  }

  void add_alias(const Alias& alias) override {
    hash_of(alias.vertex);
    hash_of(alias.text);
  }
  [[nodiscard]] bool keeps_aliases() const override { return true; }

  std::vector<bool> has_vertices(std::span<const std::string_view> names) override {
    return std::vector<bool>(names.size(), true);
  }
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static test::MemoryFile file;
  static Workspace workspace(std::size_t{48} << 20U, std::filesystem::temp_directory_path(), 1);
  const std::string_view content(reinterpret_cast<const char*>(data), size);
  InputOptions options = test::options_for(content);
  if (const char* const format = std::getenv("REACH_FUZZ_FORMAT")) options.format = format;

  CheckingSink sink;
  try {
    EdgeReader reader(workspace, sink);
    const InputReport report = reader.read(file.holding(content), options);
    for (const std::string& warning : reader.finish()) test::require_printable(warning);
    test::require_printable(report.description);
    for (const std::string& warning : report.warnings) test::require_printable(warning);
  } catch (const Error& error) {
    test::require_printable(error.what());
  }
  require(workspace.budget.available() == workspace.budget.limit(), "all memory is given back");
  return 0;
}
