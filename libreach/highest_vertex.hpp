#pragma once

#include <span>

#include "reach/vertex.hpp"

namespace reach {

/// The highest end of any pair, or 0 if there is none, by the best vector instructions at hand.
Vertex highest_vertex(std::span<const Pair> pairs);

}  // namespace reach
