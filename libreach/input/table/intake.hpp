#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "input/edges.hpp"

namespace reach::input {

/// Where the rows of a list of edges go, whoever parsed them, and how many they were.
struct Intake {
  void add(std::span<const IdEdge> rows) {
    edges.add(rows);
    kept += rows.size();
  }

  void add(std::string_view from, std::string_view to, bool both_ways) {
    edges.add(from, to, both_ways ? Ways::both : Ways::one);
    undirected += both_ways ? 1 : 0;
    ++kept;
  }

  Edges& edges;
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;  ///< By the filter.
  std::uint64_t undirected = 0;
};

}  // namespace reach::input
