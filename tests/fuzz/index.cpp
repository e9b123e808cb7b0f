// Fuzzes the loader, verify and every query. The input is an index file, whose checksums are made
// right first: otherwise nothing would get past them.
#include <cstdint>
#include <string>

#include "trust/damage.hpp"

using namespace reach;

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static test::MemoryFile file;
  std::string bytes(data, data + size);
  if (size >= sizeof(format::FirstPage)) test::reseal(bytes);
  test::ask_everything(file.holding(bytes));
  return 0;
}

// Most blind mutations would hit the table's unused entries, or shift every section out of place.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  Random random(seed);
  if (size < sizeof(format::FirstPage) || random.below(64) == 0)
    return LLVMFuzzerMutate(data, size, most);
  const auto region = test::some_region({reinterpret_cast<char*>(data), size}, random);
  if (region.empty() || random.below(2) == 0) {
    test::change_a_number(region, random);
  } else {
    LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(region.data()), region.size(), region.size());
  }
  return size;
}
