#pragma once

#include <cstdint>
#include <span>

#include "format/hybrid.hpp"
#include "reach/vertex.hpp"

namespace reach::hybrid {

/// Sets a verdict for each pair, by the best vector instructions at hand. The plain twin is
/// `reaches` in pair_table.cpp.
void look_up_pairs(const format::hybrid::Bucket* buckets, format::hybrid::PairHash hash,
                   std::span<const Pair> pairs, format::hybrid::Cell* verdicts);

}  // namespace reach::hybrid
