#include <iostream>

#include "command_line.hpp"
#include "open_index.hpp"
#include "vertices.hpp"

namespace reach::tool {

Exit query(Words words) {
  CommandLine line(
      {"query", "reach query INDEX FROM TO",
       "Prints yes and exits with 0 if a path leads from FROM to TO, or prints no and\n"
       "exits with 1. Every vertex reaches itself.",
       "reach query graph.reach git libc6"});
  declare_open_options(line);
  line.parse(words);
  const auto operands = line.operands(3);
  const Index index = open_index(line, operands[0]);
  const Vertex from = require_vertex(index, operands[0], operands[1]);
  const Vertex to = require_vertex(index, operands[0], operands[2]);
  const bool yes = index.reaches(from, to);
  std::cout << (yes ? "yes\n" : "no\n");
  return yes ? Exit::yes : Exit::no;
}

}  // namespace reach::tool
