#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "reach/explore.hpp"
#include "view/index_state.hpp"

namespace reach {

/// A long answer is delivered in pieces of this many rows, so that a receiver can stop it early.
inline constexpr std::size_t piece_rows = 512;

/// The context of one call of an explore.hpp function: the index, the options, and the work so far.
class Exploration {
 public:
  /// Throws if an option is set that is not in `taken`, naming `question` in the message, or if an
  /// option has a vertex that the index lacks. The index and the options must outlive this object.
  Exploration(const Index& index, const ExploreOptions& options, std::string_view question,
              std::initializer_list<std::string_view> taken);

  [[nodiscard]] const Index::State& state() const { return state_; }
  [[nodiscard]] const ExploreOptions& options() const { return options_; }

  /// `vertices` in their order, without repeats, avoided vertices, or the vertices of `left_out`.
  [[nodiscard]] std::vector<Vertex> distinct(std::span<const Vertex> vertices,
                                             std::span<const Vertex> left_out = {}) const;

  /// The first of `vertices` from each component, in topological order along `direction`.
  [[nodiscard]] std::vector<Vertex> one_per_component(std::span<const Vertex> vertices,
                                                      Direction direction) const;

  /// Counts vertices as visited, and reports progress every few thousand.
  void advance(std::uint64_t vertices) {
    visited_ += vertices;
    if (visited_ >= next_report_) [[unlikely]] {
      report();
    }
  }

 private:
  static constexpr std::uint64_t report_interval = 4096;

  void report();

  const Index::State& state_;
  const ExploreOptions& options_;
  std::uint64_t visited_ = 0;
  std::uint64_t next_report_ = report_interval;
};

/// Collects rows, and passes them to a receiver in pieces.
template <class Row>
class Pieces {
 public:
  explicit Pieces(const Receiver<Row>& receive) : receive_(receive) {}

  [[nodiscard]] bool wanted() const { return wanted_; }

  void add(Row row) {
    rows_.push_back(row);
    if (rows_.size() == piece_rows) flush();
  }

  void flush() {
    wanted_ = wanted_ && (rows_.empty() || receive_(rows_));
    rows_.clear();
  }

 private:
  const Receiver<Row>& receive_;
  std::vector<Row> rows_;
  bool wanted_ = true;
};

template <class T>
Receiver<T> appending_to(std::vector<T>& all) {
  return [&all](std::span<const T> some) {
    all.insert(all.end(), some.begin(), some.end());
    return true;
  };
}

}  // namespace reach
