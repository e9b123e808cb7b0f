// The C++ batch that batch.py holds Python to. It is loaded into the same process, so that both
// answer the same arrays, turn by turn.
#include <algorithm>
#include <array>

#include "reach/index.hpp"

#pragma GCC visibility push(default)
extern "C" {

reach::Index* open_index(const char* path) { return new reach::Index(reach::Index::open(path)); }

void close_index(const reach::Index* index) { delete index; }

/// Every id must be in the index.
void find_and_answer(const reach::Index* index, const std::uint64_t* sources,
                     const std::uint64_t* targets, std::size_t count, std::uint8_t* answers) {
  std::array<reach::Pair, 2048> pairs;
  for (std::size_t done = 0; done < count; done += pairs.size()) {
    const auto piece = std::span(pairs).first(std::min(pairs.size(), count - done));
    if (index->find({sources + done, piece.size()}, {targets + done, piece.size()}, piece) <
        piece.size())
      return;
    index->reaches(piece, {answers + done, piece.size()});
  }
}
}
#pragma GCC visibility pop
