#pragma once

#include "methods/hybrid/records.hpp"
#include "methods/recipe.hpp"

namespace reach::hybrid {

/// Writes the shortcuts that the option of that name asks for, as far as they fit.
void write_shortcuts(const Job& job, const Survey& outlooks, const Records& records);

}  // namespace reach::hybrid
