#pragma once

#include <cstddef>

namespace reach::input {

/// How far some text was plain. A plain row takes one line.
struct Run {
  std::size_t bytes = 0;
  std::size_t rows = 0;
};

}  // namespace reach::input
