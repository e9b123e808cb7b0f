#pragma once

#include "methods/hybrid/records.hpp"
#include "methods/recipe.hpp"

namespace reach::hybrid {

/// Writes the shortcuts that the options ask for, as far as the file stays within `limit` bytes.
void write_shortcuts(const Job& job, const Survey& outlooks, const Records& records,
                     std::uint64_t limit);

}  // namespace reach::hybrid
