#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "graph/component_map.hpp"
#include "methods/description.hpp"
#include "reach/index.hpp"
#include "store/index_file.hpp"

namespace reach {

/// Intervals of positions: for each its first position, and the one after its last.
using Boundaries = std::vector<std::int64_t>;

/// The answering half of a method: its view of a mapped file.
///
/// Opening takes constant time. Every call may come from any number of threads, and is given only
/// vertices that the index has. The file may hold anything: an answerer checks each id and offset
/// that it reads, and bounds each loop, so that damage gives an Error or some answer and no worse.
class Answerer : public ComponentMap {
 public:
  Answerer() = default;
  Answerer(const Answerer&) = delete;
  Answerer& operator=(const Answerer&) = delete;
  virtual ~Answerer() = default;

  [[nodiscard]] virtual bool reaches(Vertex from, Vertex to) const = 0;

  /// A method that has words lets Index test them itself, and is then asked only about the pairs
  /// that they leave open.
  [[nodiscard]] virtual detail::FirstWords first_words() const { return {}; }
  [[nodiscard]] virtual bool reaches_beyond_first_words(Vertex from, Vertex to) const {
    return reaches(from, to);
  }

  virtual void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const {
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      answers[i] = reaches(pairs[i].from, pairs[i].to) ? 1 : 0;
    }
  }

  [[nodiscard]] virtual Explanation explain(Vertex from, Vertex to) const = 0;

  /// The way in which the labels have all that each vertex reaches as exact intervals, if they do.
  [[nodiscard]] virtual std::optional<Direction> interval_direction() const { return std::nullopt; }
  /// Those intervals: at least one, ascending, with a position for each component. The first
  /// boundary and the last may each be off by a number that is the same for all vertices.
  virtual void intervals(Vertex /*vertex*/, Boundaries& /*out*/) const {}

  [[nodiscard]] virtual std::vector<Info::Part> parts() const = 0;

  /// Adds what the method stores for one vertex.
  virtual void describe(Vertex vertex, Description& out) const = 0;

  /// Reads all of the method's sections, and throws if their structure is not as written.
  virtual void check() const = 0;
};

/// The answerer of the method that the header names. `file` must outlive it.
std::unique_ptr<Answerer> open_method(IndexFile& file);

}  // namespace reach
