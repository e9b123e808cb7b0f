#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "store/building/rows_writer.hpp"

namespace reach {

/// Calls `visit(name)` for each name of a part in turn, while it returns true.
template <class Visit>
void while_names(const RowStreams<char>& names, Part part, const Visit& visit) {
  const Slice own = part.of(names.lengths.size());
  std::uint64_t start = 0;
  names.lengths.read({0, own.first}).for_each([&](std::uint32_t length) { start += length; });
  auto lengths = names.lengths.read(own);
  auto chars = names.items.read({start, names.items.size() - start});
  for (std::string copy; !lengths.empty();) {
    const std::size_t length = lengths.take();
    std::string_view name(chars.peek().data(), std::min(length, chars.peek().size()));
    if (name.size() == length) {
      chars.skip(length);
    } else {
      copy.resize(length);
      chars.take(copy);
      name = copy;
    }
    if (!visit(name)) return;
  }
}

template <class Visit>
void for_each_name(const RowStreams<char>& names, Part part, const Visit& visit) {
  while_names(names, part, [&](std::string_view name) {
    visit(name);
    return true;
  });
}

}  // namespace reach
