// A shortcut stands in front of the four tiers and answers sooner than they do. Its sections are
// optional: the tiers give every answer without it.
#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "methods/answerer.hpp"
#include "methods/hybrid/verdicts.hpp"

namespace reach::hybrid {

class Shortcut : public Answerer {
 public:
  explicit Shortcut(std::unique_ptr<Answerer> behind) : behind_(std::move(behind)) {}

  [[nodiscard]] Component component(Vertex vertex) const final {
    return behind_->component(vertex);
  }

 protected:
  static constexpr std::size_t chunk = 2048;

  [[nodiscard]] const Answerer& behind() const { return *behind_; }

  /// Answers a batch by `judge(pairs, verdicts)`, which is given a chunk at a time and need not
  /// know that a vertex reaches itself. What it leaves open goes on as a smaller batch.
  template <class Judge>
  void answer_or_pass_on(std::span<const Pair> pairs, std::span<std::uint8_t> answers,
                         const Judge& judge) const {
    std::array<Cell, chunk> verdicts;
    for (std::size_t done = 0; done < pairs.size(); done += chunk) {
      const auto some = pairs.subspan(done, std::min(chunk, pairs.size() - done));
      judge(some, verdicts.data());
      settle(some, verdicts.data(), &answers[done]);
    }
  }

 private:
  void settle(std::span<const Pair> pairs, Cell* verdicts, std::uint8_t* answers) const;

  std::unique_ptr<Answerer> behind_;
};

/// Each puts its shortcut in front of `behind`, if the file has it.
std::unique_ptr<Answerer> with_matrix(IndexFile& file, std::unique_ptr<Answerer> behind);
std::unique_ptr<Answerer> with_pair_table(IndexFile& file, std::unique_ptr<Answerer> behind);
std::unique_ptr<Answerer> with_screen(IndexFile& file, std::unique_ptr<Answerer> behind);

}  // namespace reach::hybrid
