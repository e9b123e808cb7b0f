#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "methods/answerer.hpp"
#include "methods/hybrid/word_filter.hpp"

namespace reach::hybrid {

/// Answers the pairs that the words and incomplete hub labels leave open.
class OpenPairSearch {
 public:
  OpenPairSearch() = default;
  OpenPairSearch(const OpenPairSearch&) = delete;
  OpenPairSearch& operator=(const OpenPairSearch&) = delete;
  virtual ~OpenPairSearch() = default;

  /// `from` and `to` are the nodes of the pair's vertices, and `from` must be the lower.
  [[nodiscard]] virtual Explanation explain(Pair pair, Component from, Component to) const = 0;

  [[nodiscard]] virtual std::vector<Info::Part> parts() const = 0;
  virtual void describe(Component node, Description& out) const = 0;
  virtual void check() const = 0;
};

/// Returns null if the hub labels of the file are complete. The first two arguments must outlive
/// the result.
using SearchOpener = std::unique_ptr<OpenPairSearch> (*)(IndexFile& file, const WordFilter& words,
                                                         std::uint64_t nodes);

/// The search of the indexes that this release writes.
std::unique_ptr<OpenPairSearch> open_edge_search(IndexFile& file, const WordFilter& words,
                                                 std::uint64_t nodes);

/// The answerer of the default method, with the search that the file was written for.
std::unique_ptr<Answerer> open_with_search(IndexFile& file, SearchOpener open_search);

}  // namespace reach::hybrid
