// The default method. A pair goes through these tests until one decides it:
//
//   1. The first words of its two vertices: bounds, levels and landmarks, in one subtraction.
//   2. The far words, which have more fields of the same kinds, if the index has them.
//   3. One of two kinds of labels, which answer every pair: interval lists if the transitive
//      closure has few intervals, and otherwise hub labels.
#include "methods/answerer.hpp"

#include <type_traits>

#include "methods/hybrid/hub_labels.hpp"
#include "methods/hybrid/interval_lists.hpp"
#include "methods/interval_spans.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

template <class Labels>
class HybridAnswerer final : public Answerer {
 public:
  template <class... More>
  HybridAnswerer(IndexFile& file, layout::Labelling labelling, More... more)
      : words_(file, labelling), labels_(file, words_, more...), file_(file) {
    if (!has_nodes || file.header().parameters[layout::hidden_nodes] > 0) {
      components_ = {file, layout::components, file.header().vertices,
                     format::width_below(file.header().components)};
    }
    if constexpr (!has_nodes) {
      for (const Direction side : directions) {
        if (IntervalSpans::exist(file, side)) spans_[side].emplace(file, side, words_, labels_);
      }
    }
  }

  [[nodiscard]] detail::FirstWords first_words() const override { return words_.first(); }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    labels::PlainVerdict verdict;
    words_.test_first({from, to}, verdict);
    return verdict.decided() ? verdict.explanation().reachable
                             : reaches_beyond_first_words(from, to);
  }

  [[nodiscard]] bool reaches_beyond_first_words(Vertex from, Vertex to) const override {
    if (has_nodes && words_.near_path_joins({from, to})) return true;
    return words_.has_far() ? reaches_by_far_words({from, to})
                            : labels_.explain({from, to}).reachable;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    for (std::size_t done = 0; done < pairs.size(); done += Batch::most_pairs) {
      Batch batch(words_.first(), pairs.subspan(done), &answers[done]);
      if (words_.has_near_paths()) {
        batch.apply([&](Pair pair, auto& verdict) { test_near_paths(pair, verdict); });
      }
      if (words_.has_far()) {
        batch.for_each_open([&](Pair pair) {
          words_.prefetch_far(pair.from);
          words_.prefetch_far(pair.to);
        });
        batch.apply([&](Pair pair, auto& verdict) { words_.test_far(pair, verdict); });
      }
      labels_.answer(batch);
    }
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    if (component(from) == component(to)) return {true, "same component"};
    labels::NamedVerdict verdict;
    words_.test_first({from, to}, verdict);
    test_near_paths({from, to}, verdict);
    return verdict.decided() ? verdict.explanation()
                             : decide_by_far_words<labels::NamedVerdict>({from, to});
  }

  [[nodiscard]] Component component(Vertex vertex) const override {
    if constexpr (has_nodes) {
      if (components_.size() == 0) return labels_.node(vertex);
    }
    const std::uint64_t number = components_[raw(vertex)];
    if (number >= file_.header().components) [[unlikely]] {
      file_.damaged("a vertex is in component ", number, ", which does not exist");
    }
    return static_cast<Component>(number);
  }

  [[nodiscard]] const IntervalSpans* spans(Direction direction) const override {
    return spans_[direction] ? &*spans_[direction] : nullptr;
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    using enum Field::Kind;
    std::vector<Info::Part> parts{
        {"component numbers",
         words_.bytes_of({order}) + components_.size() * components_.width() / 8},
        {"interval arrays", words_.bytes_of({low, high}) + labels_.interval_bytes()},
        {"topological levels", words_.bytes_of({level, rank})},
        {"supportive-vertex bitsets", words_.bytes_of({supportive})},
        {"seed labels", words_.bytes_of({seed})},
        {"Bloom signatures", words_.bytes_of({bloom})},
    };
    for (const Info::Part& part : labels_.parts()) parts.push_back(part);
    for (const Direction side : directions) {
      if (spans_[side]) parts.push_back(spans_[side]->part());
    }
    return parts;
  }

  void describe(Vertex vertex, Description& out) const override {
    words_.describe(vertex, out);
    labels_.describe(vertex, out);
  }

  void check() const override {
    IndexFile::Pass pass(file_);
    for (std::uint32_t vertex = 0; vertex < components_.size(); ++vertex) {
      static_cast<void>(component(Vertex{vertex}));
      pass.advance(sizeof vertex);
    }
    labels_.check();
    for (const Direction side : directions) {
      if (spans_[side]) spans_[side]->check();
    }
  }

 private:
  /// With hub labels, the first word holds the vertex's node number. If there are no hidden nodes,
  /// that number is also the vertex's component.
  static constexpr bool has_nodes = !std::is_same_v<Labels, IntervalLists>;

  template <class Verdict>
  void test_near_paths(Pair pair, Verdict& verdict) const {
    verdict.yes_if(words_.near_path_joins(pair), "longest path");
  }

  template <class Verdict>
  [[nodiscard]] Explanation decide_by_far_words(Pair pair) const {
    labels_.prefetch(pair);
    Verdict verdict;
    words_.test_far(pair, verdict);
    return verdict.decided() ? verdict.explanation() : labels_.explain(pair);
  }

  /// Not inlined, so that a query in an index without far words need not save registers for them.
  [[nodiscard, gnu::noinline]] bool reaches_by_far_words(Pair pair) const {
    return decide_by_far_words<labels::PlainVerdict>(pair).reachable;
  }

  WordFilter words_;
  Labels labels_;
  PackedArray components_;
  const IndexFile& file_;
  BothWays<std::optional<IntervalSpans>> spans_;
};

}  // namespace

std::unique_ptr<Answerer> open_with_search(IndexFile& file, SearchOpener open_search) {
  const auto& parameters = file.header().parameters;
  const auto labelling = static_cast<layout::Labelling>(parameters[layout::labelling]);
  if (labelling > layout::Labelling::backward_intervals) {
    file.damaged("there is no labelling ", parameters[layout::labelling]);
  }
  if (labelling != layout::Labelling::hubs) {
    return std::make_unique<HybridAnswerer<IntervalLists>>(file, labelling);
  }
  if (layout::has_wide_hubs(parameters[layout::hubs])) {
    return std::make_unique<HybridAnswerer<HubLabels<std::uint32_t>>>(file, labelling, open_search);
  }
  return std::make_unique<HybridAnswerer<HubLabels<std::uint16_t>>>(file, labelling, open_search);
}

}  // namespace hybrid

std::unique_ptr<Answerer> open_hybrid(IndexFile& file) {
  return hybrid::open_with_search(file, hybrid::open_edge_search);
}

}  // namespace reach
