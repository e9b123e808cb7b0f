// The subcommands. main.cpp has their usage, and checks the number of their operands.
#pragma once

#include <span>
#include <string>

namespace reach::bench {

using Words = std::span<const std::string>;

// inputs.cpp
void write_edges(Words words);
void number_edges(Words words);
void prepare_case(Words words);
void write_uniform_pairs(Words words);
void write_streamed_pairs(Words words);

// measurements.cpp
void act_as_peer(Words words);
void time_names(Words words);
void time_rows(Words words);
void time_select(Words words);
void time_each_query(Words words);
void time_first_query(Words words);
void time_in_parallel(Words words);

// reading.cpp
void time_reader(Words words);

}  // namespace reach::bench
