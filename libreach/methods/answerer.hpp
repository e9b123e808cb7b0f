#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/ids.hpp"
#include "graph/component_map.hpp"
#include "methods/description.hpp"
#include "reach/index.hpp"
#include "store/index_file.hpp"

namespace reach {

class IntervalSpans;

/// The part of a method that answers queries from a mapped file.
///
/// Opening takes constant time. Any number of threads may call it at once, and callers pass only
/// vertices that the index has. The file may be damaged: an answerer checks each id and offset that
/// it reads, and bounds each loop, so that damage causes at worst an Error or a wrong answer.
class Answerer : public ComponentMap {
 public:
  Answerer() = default;
  Answerer(const Answerer&) = delete;
  Answerer& operator=(const Answerer&) = delete;
  virtual ~Answerer() = default;

  [[nodiscard]] virtual bool reaches(Vertex from, Vertex to) const = 0;

  /// If a method returns first words here, Index tests them inline, and calls
  /// `reaches_beyond_first_words` only for the pairs that the words leave open.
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

  /// What each vertex reaches in `direction`, as spans; null if the file does not store that.
  [[nodiscard]] virtual const IntervalSpans* spans(Direction /*direction*/) const {
    return nullptr;
  }

  [[nodiscard]] virtual std::vector<Info::Part> parts() const = 0;

  /// Adds to `out` what the method stores for one vertex.
  virtual void describe(Vertex vertex, Description& out) const = 0;

  /// Reads all of the method's sections, and throws if their structure is invalid.
  virtual void check() const = 0;
};

/// The answerer of the method that the header names. `file` must outlive it.
std::unique_ptr<Answerer> open_method(IndexFile& file);

}  // namespace reach
