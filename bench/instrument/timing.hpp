// The ways of answering that this program times.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "machine.hpp"
#include "reach/index.hpp"
#include "text_files.hpp"

namespace reach::bench {

/// Pairs as a caller holds them, without their answers, and room for what it is told.
struct Round {
  explicit Round(std::span<const Question> questions);

  /// How many answers differ from the truth.
  [[nodiscard]] std::size_t wrong() const;

  /// Throws if any does.
  void check() const;

  std::vector<Edge> pairs;
  std::vector<Id> from;  ///< The same as two columns, which a batch takes.
  std::vector<Id> to;
  std::vector<std::uint8_t> truth;
  std::vector<std::uint8_t> answers;
};

/// Resets the caches, answers a round, and returns the nanoseconds that the answers took.
using RoundTimer = std::function<double(Round&)>;

/// The mode is single, batch, single-urls or single-names for an index, and search for a graph.
/// For single-names, the file `names` has the name of each id, a line each.
RoundTimer round_timer(const std::string& mode, const std::string& path,
                       const std::string& names = "");

template <class Work>
double time_after(const CacheReset& reset, const Work& work) {
  reset();
  return nanoseconds<ThreadClock>(work);
}

[[noreturn]] void refuse_unknown_vertex();

template <class Name>
Vertex vertex_of(const Index& index, const Name& name) {
  auto vertex = index.find(name);  // GCC 12 keeps a const optional in memory.
  if (!vertex) refuse_unknown_vertex();
  return *vertex;
}

inline bool ask(const Index& index, Edge pair) {
  return index.reaches(vertex_of(index, pair.from), vertex_of(index, pair.to));
}

void ask_in_batches(const Index& index, Round& round);

}  // namespace reach::bench
