// The terms of a parsed expression.
//
// No term is computed by itself. Each is asked for its members among some candidates, and passes
// fewer candidates on. So an intersection computes only its cheaper side in full, and a page takes
// only a window of the vertices as its candidates.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "questions/nearest.hpp"
#include "questions/reached.hpp"

namespace reach {

class Term {
 public:
  Term() = default;
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  /// The members among `candidates`.
  [[nodiscard]] virtual SpanSet within(const SpanSet& candidates) = 0;

  /// Works towards all members, and returns whether they take about `work` steps or fewer.
  [[nodiscard]] virtual bool is_known_within(std::uint64_t work) = 0;

  /// Null unless the term is `from` or `to`, in `direction` and with no options.
  [[nodiscard]] virtual Reached* plain_reach(Direction /*direction*/) { return nullptr; }
};

using TermPointer = std::unique_ptr<Term>;

/// The options of `from` and `to`.
struct PathRules {
  const Index* via = nullptr;
  std::optional<std::uint64_t> depth;
  TermPointer avoid;
};

/// `Held` is a SpanSet, or a reference to one.
template <class Held>
class SetTerm final : public Term {
 public:
  explicit SetTerm(Held set) : set_(std::forward<Held>(set)) {}

  SpanSet within(const SpanSet& candidates) override { return set_ & candidates; }
  bool is_known_within(std::uint64_t /*work*/) override { return true; }

 private:
  Held set_;
};

class PrefixTerm final : public Term {
 public:
  PrefixTerm(Exploration& exploration, std::string prefix)
      : exploration_(exploration), prefix_(std::move(prefix)) {}

  SpanSet within(const SpanSet& candidates) override {
    std::vector<Vertex> vertices = candidates.vertices();
    std::erase_if(vertices, [&](Vertex vertex) {
      exploration_.advance(1);
      return !exploration_.state().names.name(vertex).starts_with(prefix_);
    });
    return exploration_.set_of(vertices);
  }

  bool is_known_within(std::uint64_t work) override { return work >= exploration_.vertices(); }

 private:
  Exploration& exploration_;
  std::string prefix_;
};

/// `from` or `to`.
class ReachTerm final : public Term {
 public:
  ReachTerm(Exploration& exploration, TermPointer starts, Direction direction, PathRules rules)
      : exploration_(exploration),
        starts_(std::move(starts)),
        direction_(direction),
        rules_(std::move(rules)) {
    static_cast<void>(exploration.state().edges());  // A lean index refuses whatever the plan.
  }

  SpanSet within(const SpanSet& candidates) override {
    return candidates.empty() ? candidates : reached().within(candidates);
  }

  bool is_known_within(std::uint64_t work) override {
    return (reached_ || starts_->is_known_within(work)) && reached().is_known_within(work);
  }

  Reached* plain_reach(Direction direction) override {
    const bool is_plain = rules_.via == nullptr && !rules_.depth && !rules_.avoid;
    return is_plain && direction == direction_ ? &reached() : nullptr;
  }

 private:
  Reached& reached() {
    if (reached_) return *reached_;
    const SpanSet all = exploration_.all();
    own_.emplace(exploration_, rules_.via != nullptr ? rules_.via->state() : exploration_.state(),
                 rules_.avoid ? rules_.avoid->within(all) : SpanSet());
    return reached_.emplace(*own_, starts_->within(all), direction_, rules_.depth);
  }

  Exploration& exploration_;
  TermPointer starts_;
  Direction direction_;
  PathRules rules_;
  std::optional<Exploration> own_;  ///< With this term's relations and avoided vertices.
  std::optional<Reached> reached_;
};

/// `first` or `last`.
class FirstTerm final : public Term {
 public:
  FirstTerm(Exploration& exploration, TermPointer set, Direction direction)
      : exploration_(exploration), set_(std::move(set)), direction_(direction) {}

  SpanSet within(const SpanSet& candidates) override {
    if (!first_) first_ = first_members(exploration_, set_->within(exploration_.all()), direction_);
    return *first_ & candidates;
  }

  bool is_known_within(std::uint64_t work) override {
    return first_ || set_->is_known_within(work);
  }

 private:
  Exploration& exploration_;
  TermPointer set_;
  Direction direction_;
  std::optional<SpanSet> first_;
};

/// `sign` is '|', '&' or '-'.
class OperatorTerm final : public Term {
 public:
  OperatorTerm(TermPointer left, char sign, TermPointer right)
      : left_(std::move(left)), right_(std::move(right)), sign_(sign) {}

  SpanSet within(const SpanSet& candidates) override {
    if (sign_ == '|') return left_->within(candidates) | right_->within(candidates);
    return sign_ == '&' ? intersection(candidates) : difference(candidates);
  }

  bool is_known_within(std::uint64_t work) override {
    if (sign_ == '|') return left_->is_known_within(work) && right_->is_known_within(work);
    return left_->is_known_within(work) || (sign_ == '&' && right_->is_known_within(work));
  }

 private:
  /// The side that is known first supplies the candidates of the other side. Once that has cost as
  /// much as testing the candidates would, either side will do.
  SpanSet intersection(const SpanSet& candidates) {
    for (std::uint64_t work = 0; work < candidates.size() && !left_->is_known_within(work);
         work = 4 * work + 64) {
      if (right_->is_known_within(work)) return left_->within(right_->within(candidates));
    }
    return right_->within(left_->within(candidates));
  }

  SpanSet difference(const SpanSet& candidates) {
    for (const Direction direction : directions) {
      Reached* const wanted = candidates.has_all() ? left_->plain_reach(direction) : nullptr;
      Reached* const unwanted = wanted != nullptr ? right_->plain_reach(direction) : nullptr;
      if (unwanted != nullptr) return wanted->beyond(*unwanted);
    }
    const SpanSet left = left_->within(candidates);
    return left - right_->within(left);
  }

  TermPointer left_;
  TermPointer right_;
  char sign_;
};

}  // namespace reach
