// Fuzzes the parser of expressions, and the planner behind it.
#include <cstdint>

#include "fuzz/reading.hpp"
#include "reach/sets.hpp"

using namespace reach;
using test::require;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::array indexes{Index::open("tests/golden/v2/dense.hybrid.relations.reach"),
                                  Index::open("tests/golden/v2/dense.hybrid.places.reach")};
  const Index& index = indexes[size % indexes.size()];
  const std::string_view text(reinterpret_cast<const char*>(data), size);

  std::string name;
  std::ignore = select(index, quote(text), {.on_unknown = [&](auto unknown) { name = unknown; }});
  require(name == text || index.resolve(text), "a quoted name is that name");

  SelectOptions options{.sets = {{"s", select(index, "from(20)")}}};
  if (size % 4 < 2) options.on_unknown = [](std::string_view /*name*/) {};
  try {
    const VertexSet set = select(index, text, options);
    options.page = {Vertex{3}, 5};
    require(select(index, text, options).list() == set.list(options.page), "a page is of its set");
  } catch (const ExpressionError& error) {
    require(error.offset <= size, "an error lies within the expression");
    test::require_printable(error.what());
  }
  return 0;
}
