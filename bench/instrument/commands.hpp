// The subcommands. main.cpp has their usage, and checks the number of their operands.
#pragma once

#include <span>
#include <string>

#include "graph.hpp"
#include "shapes.hpp"

namespace reach::bench {

using Words = std::span<const std::string>;

Id parse_number(const std::string& word);

inline Shape parse_shape(Words words) {
  return {words[0], parse_number(words[1]), parse_number(words[2])};
}

// inputs.cpp
void write_edges(Words words);
void number_edges(Words words);
void prepare_case(Words words);
void write_uniform_pairs(Words words);
void write_streamed_pairs(Words words);

// measurements.cpp
void time_index(Words words);
void act_as_peer(Words words);
void time_names(Words words);
void print_label_bytes(Words words);
void time_each_query(Words words);
void time_first_query(Words words);

// parallel.cpp
void time_in_parallel(Words words);

}  // namespace reach::bench
