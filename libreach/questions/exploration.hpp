#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "questions/span_set.hpp"
#include "reach/explore.hpp"
#include "view/index_state.hpp"

namespace reach {

/// A long answer is delivered in pieces of this many rows, so that a receiver can stop it early.
inline constexpr std::size_t piece_rows = 512;

/// The context of one question: the index, the vertices to avoid, and the work so far. The index
/// must outlive this object.
class Exploration {
 public:
  Exploration(const Index::State& state, ProgressHandler on_progress)
      : state_(state), on_progress_(std::move(on_progress)) {}

  /// Throws if an option is set that is not in `taken`, naming `question` in the message, or if an
  /// option has a vertex that the index lacks.
  Exploration(const Index& index, const ExploreOptions& options, std::string_view question,
              std::initializer_list<std::string_view> taken);

  /// A part of the question of `whole`, with its own edges and its own vertices to avoid.
  Exploration(Exploration& whole, const Index::State& state, SpanSet avoided)
      : state_(state), whole_(&whole), avoided_(std::move(avoided)) {}

  [[nodiscard]] const Index::State& state() const { return state_; }
  [[nodiscard]] const SpanSet& avoided() const { return avoided_; }
  [[nodiscard]] std::uint32_t vertices() const {
    return static_cast<std::uint32_t>(state_.file.header().vertices);
  }

  [[nodiscard]] SpanSet all() const;
  /// Throws unless the index has all of `vertices`.
  [[nodiscard]] SpanSet set_of(std::span<const Vertex> vertices) const;

  /// `vertices` in their order, without repeats, avoided vertices, or the vertices of `left_out`.
  [[nodiscard]] std::vector<Vertex> distinct(std::span<const Vertex> vertices,
                                             std::span<const Vertex> left_out = {}) const;

  /// The first of `vertices` from each component, in topological order along `direction`.
  [[nodiscard]] std::vector<Vertex> one_per_component(std::span<const Vertex> vertices,
                                                      Direction direction) const;

  /// Counts vertices as visited, and reports progress every few thousand.
  void advance(std::uint64_t vertices) {
    if (whole_ != nullptr) return whole_->advance(vertices);
    visited_ += vertices;
    if (visited_ >= next_report_) [[unlikely]] {
      report();
    }
  }
  [[nodiscard]] std::uint64_t visited() const { return visited_; }

 private:
  static constexpr std::uint64_t report_interval = 4096;

  void report();

  const Index::State& state_;
  Exploration* whole_ = nullptr;
  ProgressHandler on_progress_;
  SpanSet avoided_;
  std::uint64_t visited_ = 0;
  std::uint64_t next_report_ = report_interval;
};

/// Throws unless two columns are equally long.
void require_same_rows(std::size_t one, std::size_t other);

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
