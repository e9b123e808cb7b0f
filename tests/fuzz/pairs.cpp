// Fuzzes the reader of pair files, with an index of integers or of texts behind it.
#include "reach/pairs.hpp"

#include <cstdint>

#include "fuzz/reading.hpp"
#include "trust/damage.hpp"

using namespace reach;
using test::require;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static test::MemoryFile file;
  static const std::array indexes{Index::open("tests/golden/dense.hybrid.reach"),
                                  Index::open("tests/golden/text.hybrid.reach")};
  const Index& index = indexes[size % indexes.size()];
  const std::string_view content(reinterpret_cast<const char*>(data), size);
  InputOptions options = test::options_for(content);
  options.where = {};
  options.undirected = false;
  options.split = std::nullopt;
  options.null = {};
  options.names = std::nullopt;

  try {
    PairReader reader(index, file.holding(content), options);
    std::uint64_t line = 0;
    for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) {
      for (const PairRow& row : rows) {
        require(std::exchange(line, row.line) < row.line, "lines ascend");
        require(row.from == index.find(row.from_name) && row.to == index.find(row.to_name),
                "a row has the vertices of its names");
      }
    }
    test::require_printable(reader.report().description);
  } catch (const Error& error) {
    test::require_printable(error.what());
  }
  return 0;
}
