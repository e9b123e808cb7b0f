#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "labels/slots.hpp"
#include "labels/verdicts.hpp"
#include "methods/answerer.hpp"

namespace reach::labels {

/// What a method can tell of a pair at next to no cost.
struct QuickAnswer {
  bool decided;
  bool reachable;
};

/// Turns a method that works on slots into an Answerer. `Method` is constructed from the file, and
/// has these members:
///
///     template <class Verdict> Explanation answer(Slot from, Slot to) const;  // `from != to`
///     void prefetch(Slot slot) const;  // What `answer` first reads of each of its two slots.
///     std::vector<Info::Part> parts() const;
///     void describe(Slot slot, Description& out) const;
///     void check() const;
///
/// A method that reads different data for the two slots has `prefetch(Slot from, Slot to)` instead.
/// A method may also have `QuickAnswer quick_test(Slot from, Slot to) const`, which `reaches` then
/// tries first. `quick_test` is called on equal slots too, and its result for them is ignored.
template <class Method>
class SlotAnswerer final : public Answerer {
 public:
  explicit SlotAnswerer(IndexFile& file) : slots_(file), method_(file) {}

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    const Slot start = slots_.of(from);
    const Slot end = slots_.of(to);
    if (start == end) return true;
    if (const QuickAnswer first = quick_test(start, end); first.decided) return first.reachable;
    return method_.template answer<PlainVerdict>(start, end).reachable;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    for (std::size_t done = 0; done < pairs.size(); done += chunk) {
      answer_chunk(pairs.subspan(done, std::min(chunk, pairs.size() - done)), &answers[done]);
    }
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    const Slot start = slots_.of(from);
    const Slot end = slots_.of(to);
    if (start == end) return {true, "same component"};
    return method_.template answer<NamedVerdict>(start, end);
  }

  [[nodiscard]] Component component(Vertex vertex) const override {
    return slots_.component(vertex);
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    std::vector<Info::Part> all = method_.parts();
    all.insert(all.begin(), {"component numbers", slots_.bytes()});
    return all;
  }

  void describe(Vertex vertex, Description& out) const override {
    method_.describe(slots_.of(vertex), out);
  }

  void check() const override {
    slots_.check();
    method_.check();
  }

 private:
  static constexpr std::size_t chunk = 1024;

  /// A pair that `quick_test` leaves open, and where its answer goes.
  struct Open {
    Slot from;
    Slot to;
    std::uint32_t place;
  };

  void prefetch(Slot from, Slot to) const {
    if constexpr (requires { method_.prefetch(from, to); }) {
      method_.prefetch(from, to);
    } else {
      method_.prefetch(from);
      method_.prefetch(to);
    }
  }

  [[nodiscard]] QuickAnswer quick_test(Slot from, Slot to) const {
    if constexpr (requires { method_.quick_test(from, to); }) return method_.quick_test(from, to);
    return {false, false};
  }

  /// Keeps the open pairs without a branch, so that it asks for no record that it will not read.
  void answer_chunk(std::span<const Pair> pairs, std::uint8_t* answers) const {
    std::array<Open, chunk> open;
    std::size_t count = 0;
    for (std::uint32_t place = 0; place < pairs.size(); ++place) {
      const Slot start = slots_.of(pairs[place].from);
      const Slot end = slots_.of(pairs[place].to);
      const QuickAnswer first = quick_test(start, end);
      answers[place] = static_cast<std::uint8_t>(first.reachable | (start == end));
      open[count] = {start, end, place};
      count += static_cast<std::size_t>(!first.decided) & static_cast<std::size_t>(start != end);
    }
    constexpr std::size_t lead = 24;
    for (std::size_t i = 0; i < count + lead; ++i) {
      if (i < count) prefetch(open[i].from, open[i].to);
      if (i < lead) continue;
      const Open pair = open[i - lead];
      answers[pair.place] = method_.template answer<PlainVerdict>(pair.from, pair.to).reachable;
    }
  }

  Slots slots_;
  Method method_;
};

}  // namespace reach::labels
