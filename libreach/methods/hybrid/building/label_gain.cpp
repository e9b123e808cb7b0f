#include "methods/hybrid/building/label_gain.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "methods/hybrid/building/tuning.hpp"

namespace reach::hybrid {
namespace {

using labels::HubLabeller;

/// Pairs that have a path and that the labels did not cover when the sample was drawn.
class OpenPairSample {
 public:
  /// Sources are drawn in proportion to their estimated `descendants`, and weighted by the share of
  /// those that are open. So every open pair has about the same expected weight.
  OpenPairSample(HubLabeller& labeller, const ComponentValues<std::uint32_t>& descendants,
                 std::uint64_t most_work)
      : labeller_(labeller) {
    Random random(4);
    std::uint64_t total = 0;
    descendants.read().for_each([&](std::uint32_t count) { total += count; });
    const std::uint64_t stride = total / tuning::sampled_sources + 1;
    std::vector<std::pair<Component, std::uint32_t>> sources;
    std::uint64_t sum = stride / 2;
    std::uint32_t node = 0;
    descendants.read().for_each([&](std::uint32_t count) {
      for (sum += count; sum >= stride; sum -= stride) sources.emplace_back(Component{node}, count);
      ++node;
    });
    std::ranges::sort(sources, {}, [](auto source) { return scramble(raw(source.first)); });

    for (const auto& [from, estimate] : sources) {
      if (labeller.work() > most_work) break;
      Source source{from, {}, 0};
      const std::size_t count = labeller.sample_descendants(from, random, source.targets);
      source.weight = static_cast<double>(count) / estimate;
      if (count > 0) sources_.push_back(source);
    }
  }

  /// The weight of the pairs that the labels still leave open.
  [[nodiscard]] double open_weight() const {
    double weight = 0;
    for (const Source& source : sources_) {
      for (const Component to : source.targets) {
        weight += labeller_.share_hub(source.from, to) ? 0 : source.weight;
      }
    }
    return weight;
  }

 private:
  struct Source {
    Component from;
    std::array<Component, tuning::targets_of_a_source> targets;
    double weight;
  };

  HubLabeller& labeller_;
  std::vector<Source> sources_;
};

}  // namespace

std::optional<HubLabeller::Stop> label_while_it_pays(
    HubLabeller& labeller, const ComponentValues<std::uint32_t>& descendants, std::uint64_t edges,
    HubLabeller::Limits limits, const LabelRivals& rivals) {
  const std::uint64_t nodes = descendants.records.size();
  const std::uint64_t word =
      std::max<std::uint64_t>(nodes, tuning::least_nodes_of_a_step) * sizeof(std::uint64_t);
  const OpenPairSample sample(labeller, descendants,
                              tuning::sample_work * (nodes + edges + tuning::small_graph));
  const double at_first = sample.open_weight();
  // With no open pair left in the sample the labels are nearly complete, and worth finishing.
  const auto gain_of = [&](double before, double after, std::uint64_t bytes) {
    return after == 0
               ? 1
               : (1 - after / before) * static_cast<double>(word) / static_cast<double>(bytes);
  };
  const std::uint64_t beside_words = limits.bytes;
  const std::uint64_t without_words = limits.bytes + rivals.word_bytes;
  limits.bytes = HubLabeller::file_bytes(nodes, 1, {});
  // If the words leave too few bytes for one step, the labels borrow the bytes of the words. They
  // are dropped at the end unless they gained more than the words would have.
  const bool borrows = beside_words < limits.bytes + word && rivals.word_bytes > 0;
  std::uint64_t most_bytes = borrows ? without_words : beside_words;
  double open = at_first;
  double last_gain = 1;
  while (limits.bytes < most_bytes) {
    // A step is from one to two words a node, unless the limit is less.
    const std::uint64_t left = most_bytes - limits.bytes;
    const std::uint64_t step = left < 2 * word ? left : word;
    limits.bytes += step;
    const HubLabeller::Stop stop = labeller.grow(limits);
    if (stop != HubLabeller::Stop::limit) return stop;
    const double before = std::exchange(open, sample.open_weight());
    const double gain = gain_of(before, open, step);
    if (labeller.work() > limits.work || labeller.hubs() >= limits.hubs) break;
    // The sample is small, so one poor step may be chance.
    if (gain + std::exchange(last_gain, gain) < 2 * rivals.least_gain) break;
    if (step == left && gain > rivals.word_gain) most_bytes = without_words;
  }
  if (borrows && limits.bytes > beside_words &&
      gain_of(at_first, open, rivals.word_bytes) <= rivals.word_gain)
    return std::nullopt;
  return HubLabeller::Stop::limit;
}

}  // namespace reach::hybrid
