// A greedy set cover of sampled pairs, half of them without a path and half with a path. A *choice*
// is a landmark, a Bloom bit, or a number or a landmark path truncated to some width. Each step
// takes the choice that decides the most open pairs per bit that it adds.
#include "methods/hybrid/building/field_selector.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

using Kind = Field::Kind;
using format::hybrid::exact_bit;

/// The minimum number of bits for the seeds, the supportive vertices and a level.
constexpr unsigned basic_width = 4 * tuning::least_landmarks_of_a_kind + 1;

/// A bit for each pair of a sample.
using PairSet = std::vector<std::uint64_t>;

template <class Holds>
PairSet pairs_where(const WeightedPairs& sample, const Holds& holds) {
  PairSet set((sample.pairs.size() + 63) / 64);
  for (std::size_t i = 0; i < sample.pairs.size(); ++i) {
    set[i / 64] |= std::uint64_t{holds(sample.pairs[i].first, sample.pairs[i].second)} << i % 64;
  }
  return set;
}

int count_without(const PairSet& set, const PairSet& others) {
  int count = 0;
  for (std::size_t i = 0; i < set.size(); ++i) count += std::popcount(set[i] & ~others[i]);
  return count;
}

void add_to(PairSet& set, const PairSet& others) {
  for (std::size_t i = 0; i < set.size(); ++i) set[i] |= others[i];
}

}  // namespace

/// Chooses the features of one word.
class FieldSelector::Word {
 public:
  /// `given` are features that the word must have.
  Word(const FieldSelector& selector, std::span<const WordLayout> earlier,
       const WordLayout& given = {})
      : selector_(selector),
        unjoined_(selector.sample_.uniform_pairs(earlier)),
        joined_(selector.sample_.joined_pairs(earlier)),
        refuted_((unjoined_.pairs.size() + 63) / 64),
        proved_((joined_.pairs.size() + 63) / 64) {
    for (const WordLayout& word : earlier) before_.insert(before_.end(), word.begin(), word.end());
    for (const Feature& feature : given) take(choice_of(feature));
    const std::vector<Feature> features = list_features();
    choices_.resize(features.size());
    // The tasks are short. For a small sample they are not worth waking a thread.
    const std::size_t width = unjoined_.pairs.size() < tuning::sampled_pairs / 2 ? 1 : 4;
    selector.threads_.run(features.size(), width,
                          [&](std::size_t i) { choices_[i] = choice_of(features[i]); });
  }

  /// The share of the pairs that this word decides and no earlier word does. It is the sum of the
  /// shares in the two samples.
  [[nodiscard]] double share() const { return share_; }

  /// The share of the uniform pairs that this word decides, of those that earlier words leave open.
  [[nodiscard]] double gain() const {
    const double open = static_cast<double>(std::max<std::size_t>(unjoined_.pairs.size(), 1));
    return count_without(refuted_, PairSet(refuted_.size())) / open;
  }

  /// Takes the features that every index has, unless an earlier word has them: seeds, supportive
  /// vertices, a level and a bound.
  Word& take_basics() {
    for (const Kind kind : {Kind::seed, Kind::supportive}) {
      const auto is_of_kind = [&](const Feature& feature) { return feature.kind == kind; };
      while (count(is_of_kind) < 2 * tuning::least_landmarks_of_a_kind && take_best(is_of_kind)) {
      }
    }
    for (const Kind last : {Kind::level, Kind::high}) {
      const auto is_of_kind = [&](const Feature& feature) {
        return (feature.kind == last && !feature.is_path()) ||
               (feature.kind == Kind::low && last == Kind::high);
      };
      if (count(is_of_kind) > 0) continue;
      take_best([&](const Feature& feature) { return is_of_kind(feature) && feature.width == 1; });
    }
    return *this;
  }

  /// Takes choices until no more fit. The forward landmark bits come first in the word, and then
  /// the backward bits of the same landmarks, as detail::WordTest requires.
  WordLayout fill() {
    while (take_best([](const Feature& /*feature*/) { return true; })) {
    }
    std::ranges::stable_sort(layout_, {}, [](const Feature& feature) {
      return std::tuple(!feature.is_landmark(), feature.side, feature.kind);
    });
    return layout_;
  }

 private:
  /// A landmark or a path has a forward and a backward feature; `feature` is the forward one.
  struct Choice {
    Feature feature;
    PairSet refutes;
    PairSet proves;
  };

  static Feature reversed_side(Feature feature) {
    feature.side = opposite(feature.side);
    return feature;
  }

  [[nodiscard]] std::vector<std::uint32_t> values_of(const Feature& feature) const {
    std::vector<std::uint32_t> values;
    for (const Profile& node : selector_.sample_.nodes()) values.push_back(feature.value(node));
    return values;
  }

  [[nodiscard]] Choice choice_of(const Feature& feature) const {
    const auto refuted_by = [&](const std::vector<std::uint32_t>& values) {
      return pairs_where(unjoined_, [&](auto from, auto to) { return values[from] < values[to]; });
    };
    const auto values = values_of(feature);
    Choice choice{feature, refuted_by(values), PairSet(proved_.size())};
    if (feature.is_paired()) {
      const auto unreached = values_of(reversed_side(feature));
      const std::uint64_t most = format::low_bits(feature.width);
      const std::uint32_t least_sum = feature.is_path() ? feature.least_sum() : 2;
      const auto joins = [&](auto from, auto to) {
        return values[from] + (most - unreached[to]) >= least_sum;
      };
      add_to(choice.refutes, refuted_by(unreached));
      // A path has far more landmarks than the candidates, and so decides pairs that those miss.
      if (feature.is_path()) add_to(choice.refutes, pairs_where(unjoined_, joins));
      choice.proves = pairs_where(joined_, joins);
    }
    return choice;
  }

  /// Among choices with equal gain, the first is taken. Landmarks are listed first because they
  /// also shorten the hub labels.
  [[nodiscard]] std::vector<Feature> list_features() const {
    std::vector<Feature> features;
    const auto add_bit = [&](Kind kind, Direction side, unsigned bit) {
      const auto is_same = [&](const Feature& other) {
        return other.kind == kind && other.side == side && other.bit == bit;
      };
      if (count(is_same) == 0) features.push_back({kind, side, 1, bit});
    };
    for (unsigned bit = 0; bit < selector_.profiles_.candidates.size(); ++bit) {
      add_bit(bit < selector_.profiles_.seeds ? Kind::seed : Kind::supportive, Direction::forward,
              bit);
    }
    for (const Direction side : directions) {
      for (unsigned bit = 0; bit < bloom_bits; ++bit) {
        add_bit(Kind::bloom, side, max_candidates + bit);
      }
      for (const Kind kind : {Kind::level, Kind::low, Kind::high}) add_widths(kind, side, features);
    }
    for (unsigned path = 0; path < path_candidates; ++path) {
      for (Feature feature = selector_.sample_.whole_path(path); feature.width > 0;
           --feature.width, ++feature.shift) {
        features.push_back(feature);
      }
    }
    add_widths(Kind::order, Direction::backward, features);
    return features;
  }

  /// Adds a feature for each width to which a number can be truncated by dropping its low bits.
  /// Most levels are small, so a level may instead be capped at the largest value that fits.
  void add_widths(Kind kind, Direction side, std::vector<Feature>& features) const {
    Feature feature = selector_.sample_.whole(kind, side);
    const unsigned whole = feature.width;
    for (feature.width = 1; feature.width <= whole; ++feature.width) {
      feature.shift = whole - feature.width;
      features.push_back(feature);
      if (kind != Kind::level || feature.shift == 0) continue;
      feature.shift = 0;
      features.push_back(feature);
    }
  }

  /// The number of features, in this word and the earlier words, for which `holds` is true.
  template <class Holds>
  [[nodiscard]] std::size_t count(const Holds& holds) const {
    return std::ranges::count_if(before_, holds) + std::ranges::count_if(layout_, holds);
  }

  /// The feature of this word that `wider` would replace, because `wider` refutes every pair that
  /// the feature refutes. Returns the end if there is none.
  [[nodiscard]] WordLayout::iterator narrower_than(const Feature& wider) {
    if (wider.is_bit()) return layout_.end();
    return std::ranges::find_if(layout_, [&](const Feature& other) {
      return other.kind == wider.kind && other.side == wider.side &&
             other.path_length == wider.path_length && other.bit == wider.bit &&
             other.shift >= wider.shift && other.width + other.shift <= wider.width + wider.shift;
    });
  }

  [[nodiscard]] unsigned cost(const Feature& feature) {
    const auto replaced = narrower_than(feature);
    const unsigned bits = feature.width - (replaced == layout_.end() ? 0 : replaced->width);
    return feature.is_paired() ? 2 * bits : bits;
  }

  [[nodiscard]] double gain(const Choice& choice) const {
    return unjoined_.weight * count_without(choice.refutes, refuted_) +
           (choice.feature.is_paired() ? joined_.weight * count_without(choice.proves, proved_)
                                       : 0);
  }

  void take(const Choice& choice) {
    share_ += gain(choice);
    add_to(refuted_, choice.refutes);
    add_to(proved_, choice.proves);
    place(choice.feature);
    if (choice.feature.is_paired()) place(reversed_side(choice.feature));
    // A word has one pair of fields for a path, so narrower pairs are no longer choices.
    std::erase_if(choices_, [taken = choice.feature](const Choice& other) {
      return taken.is_path() && other.feature.is_path() && other.feature.bit == taken.bit &&
             other.feature.width <= taken.width;
    });
  }

  void place(const Feature& feature) {
    const auto replaced = narrower_than(feature);
    if (replaced != layout_.end()) layout_.erase(replaced);
    layout_.push_back(feature);
  }

  /// Returns false if no choice that is `allowed` fits.
  template <class Allowed>
  bool take_best(const Allowed& allowed) {
    const unsigned free_bits = exact_bit - width_of(layout_);
    const bool more_landmarks =
        count(std::mem_fn(&Feature::is_landmark)) / 2 < selector_.most_landmarks_;
    auto best = choices_.end();
    double best_rate = -1;
    for (auto choice = choices_.begin(); choice != choices_.end(); ++choice) {
      const Feature& feature = choice->feature;
      if (!allowed(feature) || (feature.is_landmark() && !more_landmarks)) continue;
      const unsigned bits = cost(feature);
      if (bits == 0 || bits > free_bits) continue;
      if (const double rate = gain(*choice) / bits; rate > best_rate) {
        best_rate = rate;
        best = choice;
      }
    }
    if (best == choices_.end()) return false;
    const Choice taken = std::move(*best);
    choices_.erase(best);
    take(taken);
    return true;
  }

  const FieldSelector& selector_;
  WeightedPairs unjoined_;
  WeightedPairs joined_;
  PairSet refuted_;
  PairSet proved_;
  WordLayout before_;
  WordLayout layout_;
  std::vector<Choice> choices_;
  double share_ = 0;
};

std::vector<WordLayout> FieldSelector::for_intervals(Direction direction, bool may_add) const {
  const WordLayout bounds{sample_.whole(Kind::low, direction),
                          sample_.whole(Kind::high, direction)};
  Word first(*this, {}, bounds);
  const bool basics_fit = width_of(bounds) + basic_width <= exact_bit;
  if (basics_fit) first.take_basics();
  std::vector<WordLayout> words{first.fill()};
  if (!basics_fit && may_add) words.push_back(Word(*this, words).take_basics().fill());
  return words;
}

HubWords FieldSelector::for_hubs(unsigned far_words) const {
  const WordLayout order{sample_.whole(Kind::order, Direction::backward)};
  // The labels know only two paths, and so cannot tell what the other paths gain.
  const std::size_t pruning = profiles_.has_paths() ? far_words : tuning::far_words_that_prune;
  HubWords words{{Word(*this, {}, order).fill()}, 1 + std::min<std::size_t>(far_words, pruning)};
  if (far_words > 0 && !profiles_.has_paths()) {
    Word second(*this, words.layouts);
    second.fill();
    if (second.share() < tuning::least_share_for_far_words) words.required = 1;
  }
  if (words.required == 1) words.layouts = {Word(*this, {}, order).take_basics().fill()};
  while (words.layouts.size() <= far_words) {
    Word word(*this, words.layouts);
    if (words.layouts.size() + 1 == words.required) word.take_basics();
    words.layouts.push_back(word.fill());
    if (words.layouts.size() <= words.required) continue;
    words.optional_share += word.share();
    words.optional_gain += word.gain() / static_cast<double>(1 + far_words - words.required);
  }
  return words;
}

}  // namespace reach::hybrid
