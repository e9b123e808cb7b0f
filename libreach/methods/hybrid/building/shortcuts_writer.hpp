#pragma once

#include "methods/building/method_builder.hpp"
#include "methods/hybrid/building/records.hpp"

namespace reach::hybrid {

/// Writes the shortcuts that the options ask for, as far as the file stays within `limit` bytes.
void write_shortcuts(const Job& job, const Survey& outlooks, const Records& records,
                     std::uint64_t limit);

}  // namespace reach::hybrid
