// Reads the benchmark's files: graphs, pairs and names.
#pragma once

#include <string>
#include <vector>

#include "graph.hpp"

namespace reach::bench {

/// Reads a `.gra` file, or lines of two integers.
EdgeList read_graph(const std::string& path);

/// Reads lines of FROM TO ANSWER. An empty file is an error.
std::vector<Question> read_questions(const std::string& path);

/// Reads a name from each line. An empty file is an error.
std::vector<std::string> read_names(const std::string& path);

}  // namespace reach::bench
