#pragma once

#include <algorithm>
#include <memory>

#include "methods/answerer.hpp"
#include "methods/common/description.hpp"
#include "methods/common/findings.hpp"
#include "methods/common/slots.hpp"

namespace reach::common {

/// Makes an Answerer of a method that knows only slots. `Method` is made from the file, and has
///
///     template <class Finding> Explanation answer(Slot from, Slot to) const;  // `from != to`
///     void prefetch(Slot from, Slot to) const;  // What `answer` reads first.
///     std::vector<Info::Part> parts() const;
///     void describe(Slot slot, Description& out) const;
///     void check() const;
template <class Method>
class SlotAnswerer final : public Answerer {
 public:
  explicit SlotAnswerer(IndexFile& file) : slots_(file), method_(file) {}

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    return answer<AnyFinding>(from, to).reachable;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    constexpr std::size_t lead = 8;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const Pair far = pairs[std::min(i + 2 * lead, pairs.size() - 1)];
      slots_.prefetch(far.from);
      slots_.prefetch(far.to);
      const Pair near = pairs[std::min(i + lead, pairs.size() - 1)];
      method_.prefetch(slots_.of(near.from), slots_.of(near.to));
      answers[i] = answer<AnyFinding>(pairs[i].from, pairs[i].to).reachable ? 1 : 0;
    }
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    return answer<FirstFinding>(from, to);
  }

  [[nodiscard]] Component component(Vertex vertex) const override {
    return slots_.component(vertex);
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    std::vector<Info::Part> all = method_.parts();
    all.insert(all.begin(), {"component numbers", slots_.bytes()});
    return all;
  }

  [[nodiscard]] Description::Fields describe(Vertex vertex) const override {
    Description out;
    method_.describe(slots_.of(vertex), out);
    return std::move(out).fields();
  }

  void check() const override {
    slots_.check();
    method_.check();
  }

 private:
  template <class Finding>
  [[nodiscard, gnu::always_inline]] Explanation answer(Vertex from, Vertex to) const {
    const Slot start = slots_.of(from);
    const Slot end = slots_.of(to);
    if (start == end) return {true, "same component"};
    return method_.template answer<Finding>(start, end);
  }

  Slots slots_;
  Method method_;
};

}  // namespace reach::common
