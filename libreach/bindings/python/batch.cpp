// Answers a batch of pairs a piece at a time, so that the pairs never leave the cache and a batch
// takes no memory but its answers.
#include <algorithm>

#include "module.hpp"
#include "name_column.hpp"

namespace reach::python {
namespace {

constexpr std::size_t piece_rows = ColumnCursor::max_piece_rows;

/// Looks up the names of one column.
class VertexLookup {
 public:
  VertexLookup(const Index& index, std::size_t column) : index_(index), column_(column) {}

  /// Writes the vertices of the cursor's piece. A null and an unknown name give `no_vertex`.
  void find(ColumnCursor& cursor, std::span<Vertex> found) {
    const ColumnChunk& chunk = cursor.chunk(column_);
    ColumnCursor::IdBuffer<std::uint64_t> buffer;
    if (chunk.dictionary && look_up_dictionary(chunk)) {
      for (std::size_t i = 0, row = cursor.row_in_chunk(column_); i < found.size(); ++i, ++row)
        found[i] = chunk.is_valid(row) ? entries_[chunk.dictionary_row(row)] : no_vertex;
    } else if (chunk.stride == 0) {  // One vertex, broadcast.
      std::ranges::fill(found, index_.resolve(cursor.names(column_)[0]).value_or(no_vertex));
    } else if (const auto ids = cursor.ids(column_, buffer)) {
      // With `resolve` alone, GCC passes each optional through memory, at twice the time.
      for (std::size_t i = 0; i < found.size(); ++i) {
        found[i] = index_.find((*ids)[i]).value_or(no_vertex);
        if (found[i] == no_vertex) found[i] = index_.resolve((*ids)[i]).value_or(no_vertex);
      }
    } else {
      names_.resize(found.size());
      index_.resolve(cursor.names(column_), names_);
      for (std::size_t i = 0; i < found.size(); ++i) found[i] = names_[i].value_or(no_vertex);
    }
  }

  static std::vector<Vertex> find_all(const Index& index, const NameColumn& column) {
    std::vector<Vertex> vertices(column.size);
    VertexLookup lookup(index, 0);
    for (ColumnCursor cursor(std::array{&column}); cursor.next();)
      lookup.find(cursor, std::span(vertices).subspan(cursor.first_row(), cursor.rows()));
    return vertices;
  }

 private:
  /// Looks each name of the chunk's dictionary up once. Returns false while the dictionary has more
  /// names than the chunks that use it have rows, since looking the rows up is then less work.
  bool look_up_dictionary(const ColumnChunk& chunk) {
    const ColumnChunk& dictionary = *chunk.dictionary;
    if (last_chunk_ == nullptr || last_chunk_->dictionary != chunk.dictionary) {
      entries_.clear();
      dictionary_uses_ = 0;
    }
    if (std::exchange(last_chunk_, &chunk) != &chunk) dictionary_uses_ += chunk.size;
    if (dictionary_uses_ < dictionary.size) return false;
    if (entries_.empty()) entries_ = find_all(index_, {{dictionary}, dictionary.size, {}});
    return true;
  }

  const Index& index_;
  std::size_t column_;
  std::vector<std::optional<Vertex>> names_;
  std::vector<Vertex> entries_;  ///< The vertex of each row of the dictionary.
  const ColumnChunk* last_chunk_ = nullptr;
  std::size_t dictionary_uses_ = 0;
};

/// The fast path. Returns false unless both columns of the piece hold only ids that the index has.
template <class Id>
bool find_known_ids(const Index& index, const ColumnCursor& cursor, std::span<Pair> pairs) {
  std::array<ColumnCursor::IdBuffer<Id>, 2> buffers;
  const auto from = cursor.ids(0, buffers[0]);
  const auto to = from ? cursor.ids(1, buffers[1]) : std::nullopt;
  return to && index.find(*from, *to, pairs) == pairs.size();
}

/// Answers pairs in steps, with a check for Ctrl-C after each. A pair may take a nanosecond or a
/// long search, so a step starts with one pair and doubles until the next check is due.
class PacedQuestions {
 public:
  PacedQuestions(const Index& index, const ExploreOptions* limits)
      : index_(index), limits_(limits) {}

  void answer(std::span<const Pair> pairs, std::uint8_t* answers) {
    while (!pairs.empty()) {
      const auto step = pairs.first(std::min(step_pairs_, pairs.size()));
      limits_ == nullptr ? index_.reaches(step, {answers, step.size()})
                         : reaches(index_, step, *limits_, {answers, step.size()});
      pairs = pairs.subspan(step.size());
      answers += step.size();
      step_pairs_ = interrupts_.poll() ? 1 : std::min(2 * step_pairs_, max_step_pairs);
    }
  }

 private:
  static constexpr std::size_t max_step_pairs = 256;

  const Index& index_;
  const ExploreOptions* limits_;
  std::size_t step_pairs_ = 1;
  Interrupts interrupts_;
};

}  // namespace

std::vector<Vertex> resolve_column(const Index& index, const NameColumn& column, bool strict) {
  auto vertices = without_gil([&] { return VertexLookup::find_all(index, column); });
  const auto unknown = strict ? std::ranges::find(vertices, no_vertex) : vertices.end();
  if (unknown != vertices.end()) known_vertex(index, column.item(unknown - vertices.begin()));
  return vertices;
}

void reaches_all(const Index& index, const NameColumn& sources, const NameColumn& targets,
                 bool strict, const py::dict& keywords, const py::buffer& result) {
  const std::span bytes = items_of<std::uint8_t>(result);
  if (bytes.size() != sources.size) throw py::value_error("the result is not a byte for each pair");
  const ExploreOptions limits = explore_options(index, keywords);
  PacedQuestions questions(index, keywords.empty() ? nullptr : &limits);
  reaches(index, {}, limits, {});  // A lean index refuses limits even for an empty batch.

  const py::gil_scoped_release released;
  std::array lookups{VertexLookup(index, 0), VertexLookup(index, 1)};
  std::array<Pair, piece_rows> buffer;
  std::array<Vertex, piece_rows> from;
  std::array<Vertex, piece_rows> to;
  const auto is_known = [&](std::size_t row) {
    return from[row] != no_vertex && to[row] != no_vertex;
  };
  for (ColumnCursor cursor(std::array{&sources, &targets}); cursor.next();) {
    const auto pairs = std::span(buffer).first(cursor.rows());
    std::uint8_t* const answers = bytes.data() + cursor.first_row();
    const bool are_narrow = cursor.chunk(0).width <= 4 && cursor.chunk(1).width <= 4;
    if (are_narrow ? find_known_ids<std::uint32_t>(index, cursor, pairs)
                   : find_known_ids<std::uint64_t>(index, cursor, pairs)) {
      questions.answer(pairs, answers);
      continue;
    }
    lookups[0].find(cursor, std::span(from).first(pairs.size()));
    lookups[1].find(cursor, std::span(to).first(pairs.size()));
    std::size_t known = 0;
    for (std::size_t row = 0; row < pairs.size(); ++row) {
      if (is_known(row)) {
        pairs[known++] = {from[row], to[row]};
      } else if (strict) {
        const py::gil_scoped_acquire gil;
        known_vertex(index,
                     (from[row] == no_vertex ? sources : targets).item(cursor.first_row() + row));
      }
    }
    questions.answer(pairs.first(known), answers);
    // Moves the answers of the known pairs to their rows.
    for (std::size_t row = pairs.size(); row-- > known;)
      answers[row] = is_known(row) ? answers[--known] : 0;
  }
}

}  // namespace reach::python
