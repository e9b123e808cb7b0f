// The questions for each row of a column.
//
// Threads take the rows in blocks. In a hierarchy most vertices have one parent, so the rows of a
// block first *climb* together along such edges, which overlaps their cache misses. Only a row that
// comes to a fork needs sets.
#include <atomic>
#include <future>
#include <numeric>
#include <thread>
#include <unordered_map>

#include "questions/nearest.hpp"
#include "questions/reached.hpp"
#include "questions/set_state.hpp"

namespace reach {
namespace {

constexpr std::size_t block_rows = 256;

Direction direction_of(const RowOptions& options) {
  return options.reverse ? Direction::backward : Direction::forward;
}

/// Throws if the index is lean, or lacks a vertex of `column`.
void check_column(const Index& index, std::span<const Vertex> column) {
  index.state().edges().file().count_lookups(column.size());
  for (const Vertex vertex : column) {
    if (vertex != no_vertex) index.state().require(vertex);
  }
}

/// Calls `answer(exploration, first, end)` for each block of `rows`. Each thread has an exploration
/// and a copy of `answer` of its own.
template <class Answer>
void for_each_block(const Index& index, std::size_t rows, const RowOptions& options,
                    const Answer& answer) {
  struct Abandoned {};
  std::atomic<std::size_t> next = block_rows;  // The first block is the caller's.
  std::atomic<bool> has_failed = false;
  const auto work = [&](std::size_t first, const ProgressHandler& on_progress) {
    Exploration exploration(index.state(), [&](const Progress& progress) {
      if (has_failed) throw Abandoned();
      if (on_progress) on_progress(progress);
    });
    try {
      Answer own = answer;
      for (; first < rows; first = next.fetch_add(block_rows)) {
        own(exploration, first, std::min(first + block_rows, rows));
        exploration.advance(block_rows);
      }
    } catch (const Abandoned&) {
      return;  // The thread that failed throws the cause.
    } catch (...) {
      has_failed = true;
      throw;
    }
  };

  // Starting a thread takes about as long as this many of the easiest rows.
  constexpr std::size_t rows_per_thread = 2048;
  std::vector<std::future<void>> helpers;  // Their destructors wait for them.
  try {
    while (helpers.size() + 1 < rows / rows_per_thread &&
           helpers.size() + 1 <
               (options.threads > 0 ? options.threads : std::thread::hardware_concurrency())) {
      helpers.push_back(std::async(work, next.fetch_add(block_rows), ProgressHandler()));
    }
    work(0, options.on_progress);
    for (std::future<void>& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout) {
        if (options.on_progress) options.on_progress({"searching", 0, rows, rows, "rows"});
      }
      helper.get();
    }
  } catch (...) {
    has_failed = true;
    throw;
  }
}

/// As `for_each_block`, where `answer` takes a fourth argument: the table to append its rows to.
template <class Answer>
RowVertices table_by_blocks(const Index& index, std::size_t rows, const RowOptions& options,
                            Answer answer) {
  RowVertices table;
  if (options.threads == 1) {  // The blocks come in order, and need no second copy.
    table.rows.reserve(rows);
    table.vertices.reserve(rows);
    for_each_block(index, rows, options,
                   [&](Exploration& exploration, std::size_t first, std::size_t end) {
                     answer(exploration, first, end, table);
                   });
    return table;
  }
  std::vector<RowVertices> blocks(rows / block_rows + 1);
  for_each_block(
      index, rows, options,
      [&blocks, answer](Exploration& exploration, std::size_t first, std::size_t end) mutable {
        RowVertices block;
        block.rows.reserve(end - first);
        block.vertices.reserve(end - first);
        answer(exploration, first, end, block);
        blocks[first / block_rows] = std::move(block);
      });
  std::size_t size = 0;
  for (const RowVertices& block : blocks) size += block.rows.size();
  table.rows.reserve(size);
  table.vertices.reserve(size);
  for (RowVertices& block : blocks) {
    table.rows.insert(table.rows.end(), block.rows.begin(), block.rows.end());
    table.vertices.insert(table.vertices.end(), block.vertices.begin(), block.vertices.end());
    block = {};
  }
  return table;
}

void add_rows(RowVertices& table, std::uint64_t row, std::span<const Vertex> vertices) {
  for (const Vertex vertex : vertices) {
    table.rows.push_back(row);
    table.vertices.push_back(vertex);
  }
}

std::vector<Vertex> ascending_vertices(const SpanSet& set) {
  return set.in_order(nullptr).vertices();
}

/// Where a row has climbed to. The vertices that it has left behind are not in its answer.
struct Climber {
  Vertex vertex;  ///< `no_vertex` if the answer is empty.
  bool is_answer = false;
};

/// Moves each climber along the only edge of its vertex, until `has_arrived(i, vertex)`.
template <class HasArrived>
void climb(const Index::State& state, Direction direction, std::span<Climber> climbers,
           const HasArrived& has_arrived) {
  // The limit ends a climb round a cycle. With spans, sets are cheaper than a long climb.
  const unsigned most_steps = state.method->spans(direction) != nullptr ? 2 : 128;
  const StoredGraph& graph = state.edges();
  const std::uint64_t vertices = graph.vertices();
  const bool is_acyclic = state.components() == vertices;
  StoredGraph::ListBuffer buffer;
  std::array<std::size_t, block_rows> rows;
  std::array<Vertex, block_rows> queue;
  std::size_t moving = climbers.size();
  std::iota(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(moving), std::size_t{0});
  for (unsigned step = 0; step < most_steps && moving > 0; ++step) {
    std::size_t waiting = 0;
    for (const std::size_t row : std::span(rows).first(moving)) {
      Climber& climber = climbers[row];
      if (climber.vertex == no_vertex) continue;
      if (has_arrived(row, climber.vertex)) {
        climber.is_answer =
            is_acyclic || graph.cycles().members(climber.vertex, buffer).size() == 1;
      } else {
        rows[waiting] = row;
        queue[waiting++] = climber.vertex;
      }
    }
    moving = 0;
    for (std::size_t i = 0; i < waiting; ++i) {
      const auto next = graph.list(std::span(queue).subspan(i, waiting - i), direction, buffer);
      if (next.size() > 1 || (next.size() == 1 && raw(next[0]) >= vertices)) continue;
      climbers[rows[i]].vertex = next.empty() ? no_vertex : next[0];
      rows[moving++] = rows[i];
    }
  }
}

/// `among`, in the order of the spans if there are enough `rows` to repay reordering it.
const SpanSet& prepared(const Index& index, const VertexSet& among, std::size_t rows,
                        Direction direction, SpanSet& buffer) {
  const SpanSet& members = among.state().members_for(index);
  const IntervalSpans* const spans = index.state().method->spans(direction);
  return spans != nullptr && members.size() <= 64 * rows ? buffer = members.in_order(spans)
                                                         : members;
}

/// The vertices in the components of the nearest of `vertices`, ascending.
std::vector<Vertex> nearest_components(Exploration& exploration, std::vector<Vertex> vertices,
                                       Direction direction) {
  keep_nearest(exploration, vertices, direction);
  std::vector<Vertex> all;
  StoredGraph::ListBuffer buffer;
  for (const Vertex vertex : exploration.one_per_component(vertices, direction)) {
    const auto members = exploration.state().edges().cycles().members(vertex, buffer);
    all.insert(all.end(), members.begin(), members.end());
  }
  std::sort(all.begin(), all.end());
  return all;
}

/// `first(from(vertex) & members)`, ascending.
std::vector<Vertex> nearest_members(Exploration& exploration, Vertex vertex, const SpanSet& members,
                                    Direction direction) {
  // Among many members, a walk that stops at each member ends sooner than an intersection.
  const auto is_other = [&](Vertex each) { return !members.contains(each); };
  std::vector<Vertex> met;
  Walk walk(exploration, direction, Walk::Steps::by_level);
  for (walk.start({&vertex, 1}); walk.work() <= members.size() / questions_per_step;) {
    walk.narrow([&](std::vector<Vertex>& found) {
      const auto stops = std::partition(found.begin(), found.end(), is_other);
      met.insert(met.end(), stops, found.end());
      found.erase(stops, found.end());
    });
    if (walk.step()) continue;
    met = nearest_components(exploration, std::move(met), direction);
    std::erase_if(met, is_other);
    return met;
  }
  const SpanSet reached = Reached(exploration, {&vertex, 1}, direction).within(members);
  return ascending_vertices(first_members(exploration, reached, direction));
}

/// `first` of what all of `given` reach, ascending.
std::vector<Vertex> first_of_common(Exploration& exploration, std::span<const Vertex> given,
                                    Direction direction) {
  if (const IntervalSpans* const spans = exploration.state().method->spans(direction)) {
    const auto reached_from = [&](Vertex vertex) {
      std::vector<Span> reached;
      spans->append_reached(vertex, reached);
      return SpanSet(spans, exploration.vertices(), std::move(reached));
    };
    SpanSet common = reached_from(given.front());
    for (const Vertex vertex : given.subspan(1)) common = common & reached_from(vertex);
    return ascending_vertices(first_members(exploration, common, direction));
  }
  return nearest_components(exploration, first_in_common(exploration, given, direction), direction);
}

/// Group i is `members` from `starts[i]` up to `starts[i + 1]`, and is not empty.
struct VertexGroups {
  void add(std::uint64_t id, Vertex member) {
    if (member == no_vertex) return;
    if (ids.empty() || ids.back() != id) {
      ids.push_back(id);
      starts.push_back(members.size());
    }
    members.push_back(member);
    starts.back() = members.size();
  }

  std::vector<std::uint64_t> ids;
  std::vector<std::size_t> starts{0};
  std::vector<Vertex> members;
};

RowVertices common_of_groups(const Index& index, const VertexGroups& groups,
                             const RowOptions& options) {
  check_column(index, groups.members);
  const Direction direction = direction_of(options);
  return table_by_blocks(
      index, groups.ids.size(), options,
      [&](Exploration& exploration, std::size_t first, std::size_t end, RowVertices& table) {
        // A group's first member climbs. `others` are the members not yet known to reach the
        // climber.
        std::vector<Climber> climbers;
        std::vector<std::span<const Vertex>> others;
        for (std::size_t group = first; group < end; ++group) {
          const std::size_t start = groups.starts[group];
          climbers.push_back({groups.members[start]});
          others.push_back(
              std::span(groups.members).subspan(start + 1, groups.starts[group + 1] - start - 1));
        }
        climb(index.state(), direction, climbers, [&](std::size_t i, Vertex vertex) {
          for (; !others[i].empty(); others[i] = others[i].subspan(1)) {
            const Pair pair = going(direction, others[i].front(), vertex);
            if (!index.reaches(pair.from, pair.to)) return false;
          }
          return true;
        });
        std::vector<Vertex> given;
        for (std::size_t i = 0; i < climbers.size(); ++i) {
          if (climbers[i].vertex == no_vertex) continue;
          given.assign(1, climbers[i].vertex);
          given.insert(given.end(), others[i].begin(), others[i].end());
          if (!climbers[i].is_answer) given = first_of_common(exploration, given, direction);
          add_rows(table, groups.ids[first + i], given);
        }
      });
}

}  // namespace

RowVertices nearest(const Index& index, std::span<const Vertex> column, const VertexSet& among,
                    const RowOptions& options) {
  check_column(index, column);
  const Direction direction = direction_of(options);
  SpanSet buffer;
  const SpanSet& members = prepared(index, among, column.size(), direction, buffer);
  using Answers = std::unordered_map<Vertex, std::vector<Vertex>>;
  return table_by_blocks(
      index, column.size(), options,
      [&, at_forks = Answers()](Exploration& exploration, std::size_t first, std::size_t end,
                                RowVertices& table) mutable {
        std::vector<Climber> climbers(end - first);
        for (std::size_t row = first; row < end; ++row) climbers[row - first] = {column[row]};
        climb(index.state(), direction, climbers,
              [&](std::size_t /*i*/, Vertex vertex) { return members.contains(vertex); });
        for (std::size_t row = first; row < end; ++row) {
          const auto [vertex, is_answer] = climbers[row - first];
          if (is_answer) add_rows(table, row, {&vertex, 1});
          if (is_answer || vertex == no_vertex) continue;
          const auto [known, is_new] = at_forks.try_emplace(vertex);
          if (is_new) known->second = nearest_members(exploration, vertex, members, direction);
          add_rows(table, row, known->second);
        }
      });
}

RowVertices common(const Index& index, std::span<const Vertex> column,
                   std::span<const std::uint64_t> groups, const RowOptions& options) {
  require_same_rows(column.size(), groups.size());
  VertexGroups sorted;
  sorted.members.reserve(column.size());
  if (std::ranges::is_sorted(groups)) {
    for (std::size_t i = 0; i < column.size(); ++i) sorted.add(groups[i], column[i]);
  } else {
    std::vector<std::pair<std::uint64_t, Vertex>> rows(column.size());
    for (std::size_t i = 0; i < column.size(); ++i) rows[i] = {groups[i], column[i]};
    std::sort(rows.begin(), rows.end());
    for (const auto& [group, vertex] : rows) sorted.add(group, vertex);
  }
  return common_of_groups(index, sorted, options);
}

RowVertices common(const Index& index, std::span<const Vertex> one, std::span<const Vertex> other,
                   const RowOptions& options) {
  require_same_rows(one.size(), other.size());
  VertexGroups pairs;
  for (std::size_t row = 0; row < one.size(); ++row) {
    pairs.add(row, one[row]);
    pairs.add(row, other[row]);
  }
  return common_of_groups(index, pairs, options);
}

RowVertices expand(const Index& index, std::span<const Vertex> column,
                   const std::optional<VertexSet>& among, const RowOptions& options) {
  check_column(index, column);
  const Direction direction = direction_of(options);
  SpanSet buffer = Exploration(index.state(), {}).all();
  const SpanSet& members =
      among ? prepared(index, *among, column.size(), direction, buffer) : buffer;
  return table_by_blocks(
      index, column.size(), options,
      [&](Exploration& exploration, std::size_t first, std::size_t end, RowVertices& table) {
        for (std::size_t row = first; row < end; ++row) {
          if (column[row] == no_vertex) continue;
          const auto reached = ascending_vertices(
              Reached(exploration, column.subspan(row, 1), direction).within(members));
          exploration.advance(reached.size());
          add_rows(table, row, reached);
        }
      });
}

std::vector<std::int64_t> count(const Index& index, std::span<const Vertex> column,
                                std::span<const Vertex> without, const RowOptions& options) {
  check_column(index, column);
  check_column(index, without);
  if (!without.empty()) require_same_rows(column.size(), without.size());
  std::vector<std::int64_t> counts(column.size(), -1);
  for_each_block(
      index, column.size(), options,
      [&](Exploration& exploration, std::size_t first, std::size_t end) {
        for (std::size_t row = first; row < end; ++row) {
          if (column[row] == no_vertex || (!without.empty() && without[row] == no_vertex)) continue;
          Reached wanted(exploration, column.subspan(row, 1), direction_of(options));
          Reached unwanted(exploration, without.empty() ? without : without.subspan(row, 1),
                           direction_of(options));
          counts[row] = static_cast<std::int64_t>(wanted.beyond(unwanted).size());
        }
      });
  return counts;
}

}  // namespace reach
