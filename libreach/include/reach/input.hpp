#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace reach {

/// How to read an edge file. The defaults find everything from the file's content.
struct InputOptions {};

/// How an edge file was read.
struct InputReport {
  std::string file;
  std::string description;  ///< For people: the format, the separator, the header.
  std::vector<std::string> warnings;
};

}  // namespace reach
