#include "shapes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fail.hpp"
#include "permutation.hpp"

namespace reach::bench {
namespace {

/// A shape before its ids are shuffled. `edge` is asked for each number below `count`, in order.
struct Edges {
  std::uint64_t count;
  std::function<Edge(std::uint64_t)> edge;
};

Edge between(std::uint64_t from, std::uint64_t to) {
  return {static_cast<Id>(from), static_cast<Id>(to)};
}

Edges shuffled(Edges edges) {
  const Permutation order(edges.count, 1);
  return {edges.count,
          [order, edge = std::move(edges.edge)](std::uint64_t line) { return edge(order(line)); }};
}

Edges oriented(Edges edges, Id ids) {
  const Permutation rank(ids, 2);
  return {edges.count, [rank, edge = std::move(edges.edge)](std::uint64_t line) {
            const Edge drawn = edge(line);
            return rank(drawn.from) < rank(drawn.to) ? drawn : Edge{drawn.to, drawn.from};
          }};
}

Edges uniform(std::uint64_t ids, std::uint64_t degree) {
  return {ids * degree, [ids, random = Random(3)](std::uint64_t) mutable {
            const std::uint64_t from = random.below(ids);
            return between(from, (from + 1 + random.below(ids - 1)) % ids);
          }};
}

/// R-MAT (Chakrabarti, Zhan and Faloutsos): each bit of the two ends comes from one of four
/// quadrants. The chances are whole percents, so a table of 100^2 entries draws two bits exactly.
Edges rmat(std::uint64_t ids, std::uint64_t degree) {
  if (!std::has_single_bit(ids)) fail("R-MAT takes a power of two of ids");
  const auto quadrant = [](unsigned percent) {
    return percent < 57 ? 0U : percent < 57 + 19 ? 1U : percent < 57 + 19 + 19 ? 4U : 5U;
  };
  constexpr unsigned draws = 100 * 100;
  std::vector<std::uint8_t> table(draws);  // Two bits of the source above two of the target.
  for (unsigned draw = 0; draw < draws; ++draw) {
    table[draw] = static_cast<std::uint8_t>(quadrant(draw / 100) * 2 + quadrant(draw % 100));
  }
  return {ids * degree, [ids, table, random = Random(4)](std::uint64_t) mutable {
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
          }};
}

Edges citation(std::uint64_t ids, std::uint64_t degree) {
  Random random(5);
  std::vector<Edge> cited;
  for (std::uint64_t paper = 1; paper < ids; ++paper) {
    const std::size_t earlier = cited.size();
    for (std::uint64_t left = 1 + random.below(2 * degree - 1); left > 0; --left) {
      const bool copy = earlier > 0 && random.below(2) == 0;
      cited.push_back(between(paper, copy ? cited[random.below(earlier)].to : random.below(paper)));
    }
  }
  const std::size_t count = cited.size();
  return {count, [edges = std::move(cited)](std::uint64_t number) { return edges[number]; }};
}

Edges deep(std::uint64_t ids, std::uint64_t degree) {
  return {(ids - 1) * degree, [degree, random = Random(6)](std::uint64_t number) mutable {
            const std::uint64_t from = 1 + number / degree;
            return between(from, from - 1 - random.below(std::min<std::uint64_t>(from, 1000)));
          }};
}

Edges chain(std::uint64_t ids, std::uint64_t count) {
  return {count, [ids](std::uint64_t from) { return between(from, (from + 1) % ids); }};
}

/// The largest square that fits, with edges to the right and down.
Edges mesh(std::uint64_t ids) {
  const auto side = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(ids)));
  return {2 * side * (side - 1), [side](std::uint64_t number) {
            const std::uint64_t line = number / 2 / (side - 1);
            const std::uint64_t step = number / 2 % (side - 1);
            return number % 2 == 0 ? between(line * side + step, line * side + step + 1)
                                   : between(step * side + line, (step + 1) * side + line);
          }};
}

Edges edges_of(const Shape& shape) {
  const auto& [name, ids, degree] = shape;
  if (ids < 4 || degree < 1) fail("a shape needs 4 ids and a degree of 1");
  if (name == "random") return oriented(uniform(ids, degree), ids);
  if (name == "kron") return oriented(rmat(ids, degree), ids);
  if (name == "web") return rmat(ids, degree);
  if (name == "citation") return shuffled(citation(ids, degree));
  if (name == "deep") return shuffled(deep(ids, degree));
  if (name == "path") return shuffled(chain(ids, ids - 1));
  if (name == "ring") return shuffled(chain(ids, ids));
  if (name == "mesh") return shuffled(mesh(ids));
  fail("there is no shape '", name,
       "'; there are random, kron, web, citation, deep, path, ring and mesh");
}

}  // namespace

void generate(const Shape& shape, const std::function<void(std::span<const Edge>)>& take) {
  const Edges edges = edges_of(shape);
  const Permutation id(shape.ids, 7);
  std::vector<Edge> block;
  for (std::uint64_t line = 0; line < edges.count;) {
    block.resize(std::min<std::uint64_t>(4096, edges.count - line));
    for (Edge& edge : block) edge = edges.edge(line++);
    for (Edge& edge : block) edge = between(id(edge.from), id(edge.to));
    take(block);
  }
}

std::string url(Id id) {
  constexpr std::array folders{"news", "articles", "wiki", "blog/archive", "products", "docs/en"};
  const std::uint64_t hash = scramble(id);
  return "https://www.site" + std::to_string(hash % 50'000) + ".example/" +
         folders[(hash >> 32U) % folders.size()] + "/page-" + std::to_string(id) + ".html";
}

}  // namespace reach::bench
