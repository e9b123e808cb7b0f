// Pairs and their true answers, by plain searches.
#pragma once

#include <span>
#include <vector>

#include "base/random.hpp"
#include "graph.hpp"

namespace reach::bench {

/// Draws and answers pairs of a DAG whose edges all lead to higher numbers.
///
/// Every pair draws its own source, so pairs share vertices only by chance. A source with few
/// descendants gets its own search. Other sources share sweeps over the DAG, with a bit for each
/// source. Memory: 72 bytes a vertex.
class Sampler {
 public:
  explicit Sampler(const Graph& dag);

  /// Pairs of distinct vertices, close to uniform over the pairs with a path. A source is drawn by
  /// its estimated number of descendants (standard error 6%), and then a uniform descendant.
  std::vector<Question> positive(std::size_t count);

  /// Uniform over the pairs without a path.
  std::vector<Question> negative(std::size_t count);

  /// Fills in the answers.
  void answer(std::span<Question> questions);

 private:
  template <class Visit>
  void search_from(std::span<Question> questions, const Visit& visit);

  const Graph& dag_;
  std::vector<double> descendants_;  ///< Estimated counts, exactly 0 for a sink.
  Random random_{11};
};

}  // namespace reach::bench
