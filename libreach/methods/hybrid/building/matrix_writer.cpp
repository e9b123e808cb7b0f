// A component's row has the columns of all that it reaches over one edge or more. Two things keep
// the matrix far below a bit for each pair. Components with the same single predecessor share a
// column, as those with the same single successor share a row. And a row is stored only from its
// first bit to its last, which lie close in a depth-first order: a tree takes about a word a
// vertex.
#include "methods/hybrid/building/matrix_writer.hpp"

#include <algorithm>
#include <limits>

#include "format/hybrid.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using layout::MatrixRow;

/// Rows say in 16 bits where their words are.
constexpr std::uint32_t most_columns = 32 * std::numeric_limits<std::uint16_t>::max();
/// Words to merge, for each component and edge.
constexpr std::uint64_t most_work = 512;

class Matrix {
 public:
  static constexpr std::size_t bytes_a_component = 17;

  Matrix(Workspace& workspace, const Dag& dag)
      : workspace_(workspace),
        dag_(dag),
        kinds_(workspace.budget, dag.components),
        columns_(workspace.budget, dag.components),
        rows_(workspace.budget, dag.components) {
    dag.component_of.read().for_each([&](Component component) {
      Kind& kind = kinds_[raw(component)];
      kind = kind == Kind::unseen ? Kind::plain : Kind::cyclic;
    });
  }

  /// Numbers the columns and places the rows, unless they pass a limit.
  [[nodiscard]] bool measure(std::uint64_t most_words) {
    return number_columns() && place_rows(most_words);
  }

  void write(IndexWriter& file) const {
    const auto by_vertex = [&](const auto& values) {
      return transformed(workspace_, dag_.component_of.read(),
                         [&](Component component) { return values[raw(component)]; });
    };
    file.write(layout::matrix_rows, by_vertex(rows_).read(), Need::optional);
    file.write(layout::matrix_columns, by_vertex(columns_).read(), Need::optional);
    file.write<std::uint32_t>(layout::matrix_words, fill(), Need::optional);
  }

 private:
  /// A cyclic component has several vertices, so it reaches itself and shares nothing.
  enum class Kind : std::uint8_t { unseen, plain, only_child, cyclic };

  /// Column 0 is for the components that nothing reaches.
  bool number_columns() {
    Buffer<std::uint32_t> of_children(workspace_.budget, dag_.components);
    auto degrees = dag_.neighbours.backward.lengths.read();
    auto predecessors = dag_.neighbours.backward.items.read();
    std::uint32_t count = 1;
    for (std::uint32_t i = 0; i < dag_.components && count < most_columns; ++i) {
      const std::uint32_t degree = degrees.take();
      Component parent{};
      for (std::uint32_t left = degree; left > 0; --left) parent = predecessors.take();
      if (degree > 1 || kinds_[i] == Kind::cyclic) {
        columns_[i] = count++;
      } else if (degree == 1) {
        if (of_children[raw(parent)] == 0) of_children[raw(parent)] = count++;
        columns_[i] = of_children[raw(parent)];
        kinds_[i] = Kind::only_child;
      }
    }
    return count < most_columns;
  }

  bool place_rows(std::uint64_t most_words) {
    Buffer<std::uint32_t> of_parents(workspace_.budget, dag_.components);
    auto degrees = dag_.neighbours.forward.lengths.read(Direction::backward);
    auto successors = dag_.neighbours.forward.items.read(Direction::backward);
    std::uint64_t work = 0;
    for (std::uint32_t i = dag_.components; i-- > 0;) {
      std::uint32_t first = ~0U;
      std::uint32_t end = 0;
      const auto include = [&](std::uint32_t skipped, std::uint32_t words) {
        first = std::min(first, skipped);
        end = std::max(end, skipped + words);
      };
      const bool cyclic = kinds_[i] == Kind::cyclic;
      if (cyclic) include(columns_[i] / 32, 1);
      const std::uint32_t degree = degrees.take();
      std::uint32_t next = 0;
      for (std::uint32_t left = degree; left > 0; --left) {
        next = raw(successors.take());
        include(columns_[next] / 32, 1);
        if (rows_[next].words > 0) include(rows_[next].skipped, rows_[next].words);
        work += rows_[next].words;
      }
      if (end == 0) continue;

      std::uint32_t own = 0;
      std::uint32_t& start = degree == 1 && !cyclic ? of_parents[next] : own;
      if (start == 0)
        start = static_cast<std::uint32_t>(std::exchange(words_, words_ + end - first));
      if (words_ > most_words) return false;
      rows_[i] = {start, static_cast<std::uint16_t>(first),
                  static_cast<std::uint16_t>(end - first)};
    }
    return work <= most_work * (dag_.components + dag_.edges() + 100'000);
  }

  [[nodiscard]] Buffer<std::uint32_t> fill() const {
    Buffer<std::uint32_t> words(workspace_.budget, words_);
    const Buffer<Component> edges = load(workspace_, dag_.neighbours.forward.items);
    auto degrees = dag_.neighbours.forward.lengths.read(Direction::backward);
    const Component* end = edges.end();
    std::uint32_t filled = 1;
    for (std::uint32_t i = dag_.components; i-- > 0;) {
      const std::uint32_t degree = degrees.take();
      const std::span successors(end -= degree, degree);
      const MatrixRow row = rows_[i];
      if (row.start < filled) continue;
      filled = row.start + row.words;

      const auto word = [&](std::uint32_t place) -> std::uint32_t& {
        return words[row.start + place - row.skipped];
      };
      const auto add = [&](std::uint32_t column) {
        const std::uint32_t bit = 1U << (column % 32);
        return (std::exchange(word(column / 32), word(column / 32) | bit) & bit) == 0;
      };
      if (kinds_[i] == Kind::cyclic) add(columns_[i]);
      for (const Component next : successors) {
        // An earlier successor that reaches this one has brought its row along.
        if (!add(columns_[raw(next)]) && kinds_[raw(next)] != Kind::only_child) continue;
        const MatrixRow other = rows_[raw(next)];
        for (std::uint32_t k = 0; k < other.words; ++k) {
          word(other.skipped + k) |= words[other.start + k];
        }
      }
    }
    return words;
  }

  Workspace& workspace_;
  const Dag& dag_;
  Buffer<Kind> kinds_;
  Buffer<std::uint32_t> columns_;
  Buffer<MatrixRow> rows_;
  std::uint64_t words_ = 1;
};

}  // namespace

bool write_matrix(Workspace& workspace, const Dag& dag, IndexWriter& file, std::uint64_t room) {
  const std::uint64_t vertices = dag.component_of.size();
  const std::uint64_t fixed = IndexWriter::padded(vertices * sizeof(MatrixRow)) +
                              IndexWriter::padded(vertices * sizeof(std::uint32_t));
  const std::uint64_t held =
      dag.components * Matrix::bytes_a_component + dag.edges() * sizeof(Component);
  if (fixed + format::section_alignment > room || held + 8 > workspace.spare()) return false;

  workspace.meter.start("making the closure matrix");
  const std::uint64_t most =
      std::min(room - fixed - format::section_alignment, workspace.spare() - held);
  Matrix matrix(workspace, dag);
  if (!matrix.measure(std::min<std::uint64_t>(most / sizeof(std::uint32_t), ~0U))) return false;
  matrix.write(file);
  return true;
}

}  // namespace reach::hybrid
