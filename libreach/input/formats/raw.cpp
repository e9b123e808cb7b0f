// Pairs of little-endian unsigned integers, with nothing around them.
#include <array>
#include <cstring>

#include "input/formats/format.hpp"

namespace reach::input {
namespace {

template <class Id>
void read_raw(BufferedSource& bytes, const ReadContext& context) {
  std::array<Id, 2> pair{};
  std::array<IdEdge, 1024> edges{};
  while (bytes.peek(sizeof pair).size() >= sizeof pair) {
    const std::size_t count = std::min(edges.size(), bytes.view().size() / sizeof pair);
    for (std::size_t i = 0; i < count; ++i) {
      std::memcpy(pair.data(), bytes.view().data() + i * sizeof pair, sizeof pair);
      edges[i] = {pair[0], pair[1]};
    }
    bytes.consume(count * sizeof pair);
    context.edges.add<IdEdge>(std::array{std::span(edges.data(), count)});
  }
  if (!bytes.view().empty()) {
    context.file.refuse("it ends ", bytes.view().size(), " bytes into a pair of ", sizeof pair,
                        "; it is truncated, or in another format");
  }
}

}  // namespace

extern const Format raw32_format{"raw32", "raw 32-bit pairs",     "raw32 u32 bin32", "", nullptr,
                                 nullptr, read_raw<std::uint32_t>};
extern const Format raw64_format{"raw64", "raw 64-bit pairs",     "raw64 u64 bin64", "", nullptr,
                                 nullptr, read_raw<std::uint64_t>};

}  // namespace reach::input
