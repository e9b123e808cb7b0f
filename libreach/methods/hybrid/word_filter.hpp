#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "base/ids.hpp"
#include "format/hybrid.hpp"
#include "methods/description.hpp"
#include "reach/detail/word_test.hpp"
#include "reach/info.hpp"
#include "store/index_file.hpp"

namespace reach::hybrid {

using format::hybrid::Field;

/// The test for a word that has these fields.
detail::WordTest test_of(std::span<const Field> fields);

/// Compares the counts that two words have for one landmark path.
struct PathTest {
  /// `fields` are those of all words, which `path` refers to.
  PathTest(std::span<const Field> fields, format::hybrid::PathFields path);

  /// Whether `from` reaches a landmark of the path that reaches `to`.
  [[nodiscard]] bool joins(std::uint64_t from, std::uint64_t to) const {
    return (from >> forward_shift & mask) + (~to >> backward_shift & mask) >= least_sum;
  }

  unsigned word;
  unsigned forward_shift = 0;
  unsigned backward_shift = 0;
  std::uint64_t mask;
  std::uint64_t least_sum;
};

/// The words of each vertex, and the tests that decide a pair from the words alone. The builder
/// chooses the fields for each graph, and the tests need to know only where each field ends.
class WordFilter {
 public:
  WordFilter(IndexFile& file, format::hybrid::Labelling labelling);

  [[nodiscard]] const detail::FirstWords& first() const { return first_; }
  [[nodiscard]] bool has_far() const { return far_count_ > 0; }

  /// The bit offset and the width of a field in the first word. An absent field has width 0.
  struct Place {
    unsigned shift = 0;
    unsigned width = 0;
  };
  [[nodiscard]] Place order() const { return order_; }
  /// The order field of a first word, which with hub labels is the number of the node.
  [[nodiscard]] std::uint64_t node_in(std::uint64_t word) const {
    return ~word >> order_.shift & order_mask_;
  }

  /// The widest low or high bound of `side` in the first word, or 0 if the word has none. The value
  /// grows as `vertex` reaches more in that direction.
  [[nodiscard]] std::uint64_t bound(Vertex vertex, Field::Kind kind, Direction side) const {
    const std::uint64_t word = first_.words[raw(vertex)];
    const Place place = (kind == Field::Kind::low ? low_ : high_)[side];
    return (side == Direction::forward ? word : ~word) >> place.shift &
           format::low_bits(place.width);
  }

  template <class Verdict>
  void test_first(Pair pair, Verdict& verdict) const {
    const std::uint64_t from = first_.words[raw(pair.from)];
    const std::uint64_t to = first_.words[raw(pair.to)];
    const std::uint64_t refuted = first_.test.refutes(from, to);
    const std::uint64_t proved = refuted == 0 ? first_.test.proves(from, to) : 0;
    verdict.no_if(refuted != 0, refutation(0, refuted));
    verdict.yes_if(proved >> format::hybrid::exact_bit != 0, "tree interval");
    verdict.yes_if(proved != 0, "shared near landmark");
  }

  [[nodiscard]] bool has_near_paths() const { return !near_paths_.empty(); }
  /// Whether a landmark path in the first words proves a path.
  [[nodiscard]] bool near_path_joins(Pair pair) const {
    bool joins = false;
    for (const PathTest& path : near_paths_) {
      joins |= path.joins(first_.words[raw(pair.from)], first_.words[raw(pair.to)]);
    }
    return joins;
  }

  /// Far words are numbered as the stored edges are: by vertex, or by component.
  [[nodiscard]] const std::uint64_t* far_words_at(std::uint64_t id) const {
    return far_ + id * far_count_;
  }
  [[nodiscard]] const std::uint64_t* far_words(Vertex vertex) const {
    if (!far_by_component_) return far_words_at(raw(vertex));
    return far_words_at(
        std::min<std::uint64_t>(node_in(first_.words[raw(vertex)]), first_.count - 1));
  }
  void prefetch_far(Vertex vertex) const { __builtin_prefetch(far_words(vertex)); }

  [[nodiscard]] bool far_refutes(const std::uint64_t* from, const std::uint64_t* to) const {
    std::uint64_t refuted = 0;
    for (unsigned i = 0; i < far_count_; ++i) refuted |= far_tests_[i].refutes(from[i], to[i]);
    return refuted != 0;
  }

  template <class Verdict>
  void test_far(Pair pair, Verdict& verdict) const {
    const std::uint64_t* const from = far_words(pair.from);
    const std::uint64_t* const to = far_words(pair.to);
    for (unsigned i = 0; i < far_count_; ++i) {
      const std::uint64_t refuted = far_tests_[i].refutes(from[i], to[i]);
      verdict.no_if(refuted != 0, refutation(1 + i, refuted));
      verdict.yes_if(far_tests_[i].joins(from[i], to[i]) != 0, "shared far landmark");
    }
    for (const PathTest& path : far_paths_) {
      verdict.yes_if(path.joins(from[path.word - 1], to[path.word - 1]), "longest path");
    }
  }

  /// The bytes that the fields of these kinds take, in all words.
  [[nodiscard]] std::uint64_t bytes_of(std::initializer_list<Field::Kind> kinds) const;

  void describe(Vertex vertex, Description& out) const;

 private:
  void open_paths(IndexFile& file);

  /// The name of the test that belongs to the lowest field that borrowed.
  [[nodiscard]] std::string_view refutation(unsigned word, std::uint64_t borrows) const {
    static constexpr std::array<std::string_view, 8> names{
        "missing near landmark", "missing near landmark", "Bloom signature",   "topological level",
        "reach bounds",          "reach bounds",          "topological order", "topological order"};
    const Field::Kind kind = kind_below_[word][std::countr_zero(borrows) % 64];
    return word > 0 && kind <= Field::Kind::supportive ? "missing far landmark"
                                                       : names[static_cast<std::size_t>(kind)];
  }

  detail::FirstWords first_;
  const std::uint64_t* far_ = nullptr;
  unsigned far_count_ = 0;
  bool far_by_component_;
  std::array<detail::WordTest, format::hybrid::max_words - 1> far_tests_;
  std::vector<PathTest> near_paths_;
  std::vector<PathTest> far_paths_;
  Place order_;
  std::uint64_t order_mask_ = 0;
  BothWays<Place> low_;
  BothWays<Place> high_;
  std::vector<Field> fields_;
  std::array<std::array<Field::Kind, 64>, format::hybrid::max_words> kind_below_{};
};

}  // namespace reach::hybrid
