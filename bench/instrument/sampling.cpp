#include "sampling.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/fail.hpp"

namespace reach::bench {
namespace {

/// Cohen's estimate: give each vertex a uniform rank, and the least rank among d descendants has a
/// mean of 1 / (d + 1). Ranks are integers, so that every machine draws the same pairs.
std::vector<double> estimate_descendants(const Graph& dag) {
  constexpr int sweeps = 16;
  constexpr std::int32_t highest = std::numeric_limits<std::int32_t>::max();
  struct alignas(64) Ranks : std::array<std::int32_t, 16> {};

  Random random(12);
  std::vector<Ranks> least(dag.size());  // Over a vertex and its descendants.
  std::vector<double> sums(dag.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Id vertex = dag.size(); vertex-- > 0;) {
      Ranks below{};
      below.fill(highest);
      for (const Id next : dag[vertex]) {
        for (std::size_t i = 0; i < below.size(); ++i)
          below[i] = std::min(below[i], least[next][i]);
      }
      sums[vertex] += static_cast<double>(std::accumulate(below.begin(), below.end(), 1LL));
      for (std::size_t i = 0; i < below.size(); ++i) {
        least[vertex][i] = std::min(below[i], static_cast<std::int32_t>(random.next() >> 33U));
      }
    }
  }
  const double full = double{highest} * sweeps * Ranks().size();
  for (double& sum : sums) sum = std::max(0.0, full / sum - 1);
  return sums;
}

/// The reachable set of one source, by breadth-first search.
class Search {
 public:
  explicit Search(const Graph& dag) : dag_(dag), seen_(dag.size()) {}

  void start(Id source) {
    for (const Id vertex : found_) seen_[vertex] = false;
    found_.assign(1, source);
    seen_[source] = true;
    for (std::size_t done = 0; done < found_.size(); ++done) {
      for (const Id next : dag_[found_[done]]) {
        if (!seen_[next]) found_.push_back(next);
        seen_[next] = true;
      }
    }
  }

  [[nodiscard]] bool reaches(Id vertex) const { return seen_[vertex]; }
  Id draw(Random& random) const { return found_[1 + random.below(found_.size() - 1)]; }

 private:
  const Graph& dag_;
  std::vector<bool> seen_;
  std::vector<Id> found_;
};

/// The reachable sets of up to 512 sources, by one pass over the DAG.
class Sweep {
 public:
  static constexpr std::size_t width = 512;

  /// The reachable set of one of the sources.
  struct Lane {
    const Sweep& sweep;
    Id source;
    std::size_t bit;

    [[nodiscard]] bool reaches(Id vertex) const {
      return vertex >= source && (sweep.reached_[vertex][bit / 64] >> (bit % 64) & 1U) != 0;
    }
    Id draw(Random& random) const {
      for (;;) {
        const auto vertex =
            static_cast<Id>(source + 1 + random.below(sweep.dag_.size() - source - 1));
        if (reaches(vertex)) return vertex;
      }
    }
  };

  explicit Sweep(const Graph& dag) : dag_(dag), reached_(dag.size()) {}

  /// The sources must ascend.
  void start(std::span<const Id> sources) {
    std::fill(reached_.begin() + sources.front(), reached_.end(), Bits{});
    for (std::size_t bit = 0; bit < sources.size(); ++bit) {
      reached_[sources[bit]][bit / 64] |= std::uint64_t{1} << (bit % 64);
    }
    for (Id vertex = sources.front(); vertex < dag_.size(); ++vertex) {
      if (dag_[vertex].empty()) continue;
      const Bits bits = reached_[vertex];
      if (std::accumulate(bits.begin(), bits.end(), std::uint64_t{0}, std::bit_or()) == 0) continue;
      for (const Id next : dag_[vertex]) {
        for (std::size_t word = 0; word < bits.size(); ++word) reached_[next][word] |= bits[word];
      }
    }
  }

 private:
  struct alignas(64) Bits : std::array<std::uint64_t, width / 64> {};

  const Graph& dag_;
  std::vector<Bits> reached_;
};

}  // namespace

Sampler::Sampler(const Graph& dag) : dag_(dag), descendants_(estimate_descendants(dag)) {}

/// Calls `visit(question, reachable set of its source)`. Skips each question whose target precedes
/// its source, since such a pair has no path.
template <class Visit>
void Sampler::search_from(std::span<Question> questions, const Visit& visit) {
  std::vector<Question*> open;
  for (Question& question : questions) {
    if (question.from <= question.to) open.push_back(&question);
  }
  std::stable_sort(open.begin(), open.end(), [](auto* a, auto* b) { return a->from < b->from; });

  // With d descendants among n vertices, a search takes d steps, and drawing a descendant from a
  // sweep takes n / d tries. The two costs are equal where d is the square root of n.
  const double few = std::sqrt(dag_.size());
  Search search(dag_);
  std::vector<Question*> swept;
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (descendants_[open[i]->from] > few) {
      swept.push_back(open[i]);
      continue;
    }
    if (i == 0 || open[i]->from != open[i - 1]->from) search.start(open[i]->from);
    visit(*open[i], search);
  }

  std::vector<Id> sources;
  for (const Question* question : swept) {
    if (sources.empty() || sources.back() != question->from) sources.push_back(question->from);
  }
  Sweep sweep(dag_);
  auto next = swept.begin();
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::size_t bit = i % Sweep::width;
    if (bit == 0) sweep.start({&sources[i], std::min(Sweep::width, sources.size() - i)});
    for (; next != swept.end() && (*next)->from == sources[i]; ++next) {
      visit(**next, Sweep::Lane{sweep, sources[i], bit});
    }
  }
}

void Sampler::answer(std::span<Question> questions) {
  for (Question& question : questions) question.answer = false;
  search_from(questions, [](Question& question, const auto& reach) {
    question.answer = reach.reaches(question.to);
  });
}

std::vector<Question> Sampler::positive(std::size_t count) {
  if (dag_.edge_count() == 0) fail(Error::Kind::input, "no component of the graph reaches another");
  std::vector<double> sums(descendants_.size());
  std::partial_sum(descendants_.begin(), descendants_.end(), sums.begin());
  std::vector<Question> questions(count);
  for (Question& question : questions) {
    const auto place = std::upper_bound(sums.begin(), sums.end(), random_.fraction() * sums.back());
    const auto source = static_cast<Id>(place - sums.begin());
    question = {source, source, true};
  }
  search_from(questions,
              [this](Question& question, const auto& reach) { question.to = reach.draw(random_); });
  return questions;
}

// At least about half of all pairs have no path, so few rounds are needed.
std::vector<Question> Sampler::negative(std::size_t count) {
  std::vector<Question> found;
  while (found.size() < count) {
    std::vector<Question> drawn(std::max(count - found.size(), Sweep::width));
    for (Question& question : drawn) {
      question.from = static_cast<Id>(random_.below(dag_.size()));
      question.to = static_cast<Id>(random_.below(dag_.size()));
    }
    answer(drawn);
    std::erase_if(drawn, [](const Question& question) { return question.answer; });
    found.insert(found.end(), drawn.begin(), drawn.end());
  }
  found.resize(count);
  return found;
}

}  // namespace reach::bench
