#pragma once

#include <cstdint>
#include <string_view>

#include "external/stream.hpp"
#include "input/text_cursor.hpp"

namespace reach::input {

/// Checks that no two nodes of a file have one id, and that each end of an edge is a node. It sorts
/// 16 bytes for each node and each end, so either may come first and neither need fit in memory.
class NodeIds {
 public:
  NodeIds(Workspace& workspace, const Text& text)
      : workspace_(workspace), text_(text), mentions_(workspace) {}

  void add_node(std::string_view id, std::uint64_t line) { add(id, line); }
  void add_end(std::string_view id, std::uint64_t line) { add(id, line | of_an_end); }

  /// Refuses the first line that is at fault.
  void check();

 private:
  static constexpr std::uint64_t of_an_end = std::uint64_t{1} << 63U;

  struct Mention {
    std::uint64_t line;  ///< With `of_an_end`, so that the nodes of an id sort before its ends.
    std::uint64_t hash;
  };

  void add(std::string_view id, std::uint64_t line);

  Workspace& workspace_;
  const Text& text_;
  Writer<Mention> mentions_;
};

}  // namespace reach::input
