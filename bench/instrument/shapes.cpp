#include "shapes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "base/fail.hpp"
#include "permutation.hpp"

namespace reach::bench {
namespace {

/// A shape before its ids are shuffled. `fill` turns a block of numbers below `count` into edges,
/// and may overwrite the numbers. Each number is passed once.
struct Edges {
  std::uint64_t count;
  std::function<void(std::span<std::uint64_t>, std::span<Edge>)> fill;
};

template <class EdgeOf>
Edges one_at_a_time(std::uint64_t count, EdgeOf edge_of) {
  return {count, [edge_of](std::span<std::uint64_t> numbers, std::span<Edge> block) mutable {
            std::transform(numbers.begin(), numbers.end(), block.begin(), std::ref(edge_of));
          }};
}

Edge between(std::uint64_t from, std::uint64_t to) {
  return {static_cast<Id>(from), static_cast<Id>(to)};
}

/// Line i gets the edge of number `order(i)`.
template <class Order>
Edges reordered(Edges edges, Order order) {
  return {edges.count, [order, fill = std::move(edges.fill)](auto numbers, auto block) {
            for (std::uint64_t& number : numbers) number = order(number);
            fill(numbers, block);
          }};
}

Edges shuffled(Edges edges) {
  const Permutation order(edges.count, 1);
  return reordered(std::move(edges), order);
}

Edges oriented(Edges edges, Id ids) {
  const Permutation rank(ids, 2);
  return {edges.count, [rank, fill = std::move(edges.fill)](auto numbers, auto block) {
            fill(numbers, block);
            for (Edge& edge : block) {
              if (rank(edge.from) > rank(edge.to)) std::swap(edge.from, edge.to);
            }
          }};
}

Edges uniform(std::uint64_t ids, std::uint64_t degree) {
  return one_at_a_time(ids * degree, [ids, random = Random(3)](std::uint64_t) mutable {
    const std::uint64_t from = random.below(ids);
    return between(from, (from + 1 + random.below(ids - 1)) % ids);
  });
}

/// R-MAT (Chakrabarti, Zhan and Faloutsos): each bit of the two ends comes from one of four
/// quadrants. The chances are whole percents, so a table of 100^2 entries draws two bits exactly.
Edges rmat(std::uint64_t ids, std::uint64_t degree) {
  if (!std::has_single_bit(ids)) fail(Error::Kind::argument, "R-MAT takes a power of two of ids");
  const auto quadrant = [](unsigned percent) {
    return percent < 57 ? 0U : percent < 57 + 19 ? 1U : percent < 57 + 19 + 19 ? 4U : 5U;
  };
  constexpr unsigned draws = 100 * 100;
  std::vector<std::uint8_t> table(draws);  // Two bits of the source above two of the target.
  for (unsigned draw = 0; draw < draws; ++draw) {
    table[draw] = static_cast<std::uint8_t>(quadrant(draw / 100) * 2 + quadrant(draw % 100));
  }
  return one_at_a_time(ids * degree, [ids, table, random = Random(4)](std::uint64_t) mutable {
    std::uint64_t from = 0;
    std::uint64_t to = 0;
    for (std::uint64_t covered = 1; covered < ids; covered <<= 6U) {
      std::uint64_t fraction = random.next() >> 14U;  // 50 bits; a product has 64.
      for (int step = 0; step < 3; ++step) {
        fraction *= draws;
        const unsigned bits = table[fraction >> 50U];
        fraction &= (std::uint64_t{1} << 50U) - 1;
        from = from * 4 + bits / 4;
        to = to * 4 + bits % 4;
      }
    }
    return between(from & (ids - 1), to & (ids - 1));
  });
}

/// Each paper but number 0 cites 1 to 2 * degree - 1 earlier ones. Half of the citations copy the
/// target of an earlier paper's edge, and the others are uniform. Edges are numbered by paper.
///
/// Each random choice is a hash of its position in the sequence of all choices, so any edge can be
/// computed from its number and its paper. Memory: two bits an edge, to find the paper.
class Citations {
 public:
  Citations(std::uint64_t ids, std::uint64_t degree)
      : first_length_(1 + draw(0) % (2 * degree - 1)) {
    for (Id paper = 1; paper < ids; ++paper) {
      const std::uint64_t length =
          paper == 1 ? first_length_ : 1 + draw(position(paper, count_) - 1) % (2 * degree - 1);
      if (count_ % 64 != 0) groups_.back().starts |= std::uint64_t{1} << (count_ % 64);
      while (groups_.size() * 64 < count_ + length) {
        groups_.push_back({0, paper, static_cast<Id>(groups_.size() * 64 - count_)});
      }
      count_ += length;
    }
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }

  /// Each round follows every unfinished copy one step back. The look-ups of a round have their own
  /// loop, so that their cache misses overlap.
  void operator()(std::span<std::uint64_t> numbers, std::span<Edge> block) const {
    std::vector<std::size_t> lines(block.size());
    std::iota(lines.begin(), lines.end(), 0);
    std::vector<Group> groups(block.size());
    std::size_t open = block.size();
    for (bool first_round = true; open > 0; first_round = false) {
      for (std::size_t i = 0; i < open; ++i) groups[i] = groups_[numbers[i] / 64];
      std::size_t copies = 0;
      for (std::size_t i = 0; i < open; ++i) {
        const auto [paper, first_edge] = groups[i].paper_of(numbers[i]);
        const std::uint64_t choice = position(paper, numbers[i]);
        const bool copy = first_edge > 0 && draw(choice) % 2 == 0;
        const std::uint64_t drawn = draw(choice + 1) % (copy ? first_edge : paper);
        Edge& edge = block[lines[i]];
        edge = between(first_round ? paper : edge.from, drawn);
        numbers[copies] = drawn;
        lines[copies] = lines[i];
        copies += copy ? 1 : 0;
      }
      open = copies;
    }
  }

 private:
  /// The papers of 64 consecutive edges.
  struct Group {
    std::uint64_t starts;  ///< A bit for each edge after the first that starts a paper.
    Id paper;              ///< The paper of the first edge.
    Id before;             ///< How many edges `paper` has in earlier groups.

    /// The paper of an edge, and the number of that paper's first edge.
    [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> paper_of(std::uint64_t number) const {
      const std::uint64_t passed = starts << (63 - number % 64);
      const std::uint64_t back = passed == 0 ? number % 64 + before : std::countl_zero(passed);
      return {paper + std::popcount(passed), number - back};
    }
  };

  static std::uint64_t draw(std::uint64_t index) { return scramble(scramble(5) + index); }

  /// The position of an edge's first choice. A paper takes one choice for its length and two for
  /// each edge, except that paper 1, which has nothing to copy, takes one for each edge.
  [[nodiscard]] std::uint64_t position(std::uint64_t paper, std::uint64_t number) const {
    return paper + 2 * number - first_length_;
  }

  std::uint64_t first_length_;  ///< How many edges paper 1 has.
  std::uint64_t count_ = 0;
  std::vector<Group> groups_;
};

Edges citation(std::uint64_t ids, std::uint64_t degree) {
  Citations citations(ids, degree);
  const std::uint64_t count = citations.count();
  return {count, std::move(citations)};
}

Edges deep(std::uint64_t ids, std::uint64_t degree) {
  return one_at_a_time(
      (ids - 1) * degree, [degree, random = Random(6)](std::uint64_t number) mutable {
        const std::uint64_t from = 1 + number / degree;
        return between(from, from - 1 - random.below(std::min<std::uint64_t>(from, 1000)));
      });
}

Edges chain(std::uint64_t ids, std::uint64_t count) {
  return one_at_a_time(count,
                       [ids](std::uint64_t from) { return between(from, (from + 1) % ids); });
}

/// The largest square that fits, with edges to the right and down.
Edges mesh(std::uint64_t ids) {
  const auto side = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(ids)));
  return one_at_a_time(2 * side * (side - 1), [side](std::uint64_t number) {
    const std::uint64_t line = number / 2 / (side - 1);
    const std::uint64_t step = number / 2 % (side - 1);
    return number % 2 == 0 ? between(line * side + step, line * side + step + 1)
                           : between(step * side + line, (step + 1) * side + line);
  });
}

Edges edges_of(const Shape& shape) {
  const auto& [name, ids, degree] = shape;
  if (name == "random") return oriented(uniform(ids, degree), ids);
  if (name == "kron") return oriented(rmat(ids, degree), ids);
  if (name == "web") return rmat(ids, degree);
  if (name == "citation") return shuffled(citation(ids, degree));
  if (name == "deep") return shuffled(deep(ids, degree));
  if (name == "path") return shuffled(chain(ids, ids - 1));
  if (name == "ring") return shuffled(chain(ids, ids));
  if (name == "mesh") return shuffled(mesh(ids));
  fail(Error::Kind::argument, "there is no shape '", name,
       "'; there are random, kron, web, citation, deep, path, ring and mesh");
}

void check(const Shape& shape) {
  if (shape.ids < 4 || shape.degree < 1)
    fail(Error::Kind::argument, "a shape needs 4 ids and a degree of 1");
}

void emit_edges(const Edges& edges, Id ids, const TakeEdges& take) {
  const Permutation id(ids, 7);
  std::vector<std::uint64_t> numbers;
  std::vector<Edge> block;
  for (std::uint64_t line = 0; line < edges.count; line += block.size()) {
    block.resize(std::min<std::uint64_t>(4096, edges.count - line));
    numbers.resize(block.size());
    std::iota(numbers.begin(), numbers.end(), line);
    edges.fill(numbers, block);
    for (Edge& edge : block) edge = between(id(edge.from), id(edge.to));
    take(block);
  }
}

}  // namespace

void generate(const Shape& shape, const TakeEdges& take) {
  check(shape);
  emit_edges(edges_of(shape), shape.ids, take);
}

void generate_in_order(const Shape& shape, const TakeEdges& take) {
  check(shape);
  if (shape.name != "citation")
    fail(Error::Kind::argument, "only citation comes in order, not ", shape.name);
  Edges edges = citation(shape.ids, shape.degree);
  const auto backwards = [last = edges.count - 1](std::uint64_t line) { return last - line; };
  emit_edges(reordered(std::move(edges), backwards), shape.ids, take);
}

std::string url(Id id) {
  constexpr std::array folders{"news", "articles", "wiki", "blog/archive", "products", "docs/en"};
  const std::uint64_t hash = scramble(id);
  return "https://www.site" + std::to_string(hash % 50'000) + ".example/" +
         folders[(hash >> 32U) % folders.size()] + "/page-" + std::to_string(id) + ".html";
}

}  // namespace reach::bench
