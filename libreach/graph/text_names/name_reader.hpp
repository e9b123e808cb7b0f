#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "store/rows_writer.hpp"

namespace reach {

/// Calls `visit(name)` for each of `names` in turn, while it returns true.
template <class Visit>
void while_names(const RowStreams<char>& names, const Visit& visit) {
  auto lengths = names.lengths.read();
  auto chars = names.items.read();
  for (std::string name; !lengths.empty();) {
    name.resize(lengths.take());
    chars.take(name);
    if (!visit(std::string_view(name))) return;
  }
}

template <class Visit>
void for_each_name(const RowStreams<char>& names, const Visit& visit) {
  while_names(names, [&](std::string_view name) {
    visit(name);
    return true;
  });
}

}  // namespace reach
