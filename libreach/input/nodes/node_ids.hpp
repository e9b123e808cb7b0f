#pragma once

#include <cstdint>
#include <string_view>

#include "base/checksum.hpp"
#include "input/edge_spool.hpp"
#include "input/text_cursor.hpp"

namespace reach::input {

/// Finds nodes that share an id, and ends of edges that are no node's id. It sorts 16 bytes for
/// each node and each end, so either may come first and neither need fit in memory.
class NodeIds {
 public:
  /// The distinct ends that are no node's id.
  struct Undeclared {
    std::uint64_t count = 0;
    std::string example;
  };

  explicit NodeIds(Workspace& workspace) : workspace_(workspace), mentions_(workspace) {}

  void add_node(std::string_view id, std::uint64_t line = 0) {
    mentions_.push({line, hash_of(id)});
  }
  void add_end(std::string_view id, std::uint64_t line = 0) { add_node(id, line | end_flag); }

  // Call one of these, once.
  [[nodiscard]] std::uint64_t count_undeclared() { return faults().unknown_ids; }
  /// First adds the ends of the edges of `graph`, and its vertices, that pass the test `counts`.
  [[nodiscard]] Undeclared undeclared_in(EdgeSpool& graph, bool (*counts)(std::string_view));
  void refuse_faults(const Text& text);

 private:
  static constexpr std::uint64_t no_line = std::uint64_t{1} << 63U;
  static constexpr std::uint64_t end_flag = no_line;

  struct Faults {
    std::uint64_t repeat_line = no_line;   ///< The first node that has an earlier node's id.
    std::uint64_t unknown_line = no_line;  ///< The first end that is no node's id.
    std::uint64_t unknown_hash = 0;        ///< `hash_of` that end.
    std::uint64_t unknown_ids = 0;         ///< How many distinct ends are no node's id.
  };

  struct Mention {
    std::uint64_t line;  ///< With `end_flag`, so that the nodes of an id sort before its ends.
    std::uint64_t hash;
  };

  Faults faults();

  Workspace& workspace_;
  Writer<Mention> mentions_;
};

}  // namespace reach::input
