#include "graph/relation_table.hpp"

#include <algorithm>

#include "base/obo_names.hpp"
#include "base/random.hpp"
#include "graph/expander.hpp"

namespace reach {
namespace {

namespace relations_layout = format::relations;

[[noreturn]] void refuse_unknown(std::string_view name, std::span<const std::string_view> known,
                                 std::string_view context) {
  constexpr std::size_t most_listed = 100;
  std::vector<std::string> names;
  for (const std::string_view other : known) {
    if (!other.empty()) names.push_back(printable(other));
  }
  if (names.size() > most_listed) {
    names[most_listed] = concat("and ", names.size() - most_listed, " more");
    names.resize(most_listed + 1);
  }
  fail(Error::Kind::argument, context, "there is no relation ", in_quotes(name), "; there ",
       names.size() == 1 ? "is " : "are ",
       names.empty() ? concat("none; to store them, build with ", option("relation"),
                              ", and if lean with ", option("via"))
                     : joined(names, ", "));
}

}  // namespace

RelationSet choose_relations(std::span<const std::string> wanted,
                             std::span<const std::string_view> known, std::string_view context) {
  if (wanted.empty()) fail(Error::Kind::argument, context, option("via"), " names no relation");
  RelationSet set;
  const auto add_stored = [&](std::string_view name) {
    const auto found = std::ranges::find(known, name);
    if (name.empty() || found == known.end()) return false;
    set.push_back(static_cast<std::uint32_t>(found - known.begin()));
    return true;
  };
  const auto add = [&](std::string_view name) {
    const auto* const obo = std::ranges::find(obo_names, name, &OboName::name);
    const bool has_obo_id = obo != obo_names.end() && add_stored(obo->id);
    return add_stored(name) || has_obo_id;
  };
  for (const std::string_view list : wanted) {
    // A name may contain commas, so the longest known name is taken.
    for (std::size_t first = 0; first <= list.size();) {
      std::string_view name = list.substr(first);
      while (!add(name) && !add(name.substr(std::min(name.find_first_not_of(' '), name.size())))) {
        if (name.find(',') == std::string_view::npos) refuse_unknown(name, known, context);
        name = name.substr(0, name.rfind(','));
      }
      first += name.size() + 1;
    }
  }
  std::sort(set.begin(), set.end());
  set.erase(std::unique(set.begin(), set.end()), set.end());
  return set;
}

RelationTable::RelationTable(IndexFile& file, const ChangedRelations* changed)
    : file_(file), changed_(changed) {
  if (!file.has(relations_layout::table)) return;
  table_ = file.array<relations_layout::Relation>(relations_layout::table);
  names_ = file.array<char>(relations_layout::names);
  if (table_.size() > relations_layout::max_records)
    file.damaged(relations_layout::table, " is too long");
  if (!StoredGraph::exists(file)) return;
  for (const char* const name : {relations_layout::successors, relations_layout::predecessors}) {
    codes_.emplace_back(file, name, file.header().vertices);
  }
}

std::string_view RelationTable::name(std::uint32_t relation) const {
  const auto [edges, start, bytes] = table_[relation];
  if (std::uint64_t{start} + bytes > names_.size() ||
      (bytes == 0) != (relation == relations_layout::none)) {
    file_.damaged("record ", relation, " of ", relations_layout::table, " is impossible");
  }
  return {names_.data() + start, bytes};
}

std::optional<RelationSet> RelationTable::set_of(IndexFile& group) const {
  if (!group.has(relations_layout::set)) return std::nullopt;
  const auto set = group.array<std::uint32_t>(relations_layout::set);
  if (set.empty() || set.front() == relations_layout::none || set.back() >= size() ||
      std::ranges::adjacent_find(set, std::greater_equal()) != set.end()) {
    group.damaged(relations_layout::set, " is impossible");
  }
  return RelationSet(set.begin(), set.end());
}

void RelationTable::refuse(Vertex vertex) const {
  file_.damaged("the relations of vertex ", raw(vertex), " do not fit its edges");
}

void RelationTable::check(const StoredGraph* graph) const {
  for (std::uint32_t relation = 1; relation < size(); ++relation) {
    if (name(relation - 1) >= name(relation))
      file_.damaged(relations_layout::table, " is out of order");
  }
  if (graph != nullptr && size() > 0 &&
      check_codes(*graph, Direction::forward) != check_codes(*graph, Direction::backward)) {
    file_.damaged(relations_layout::successors, " and ", relations_layout::predecessors, " differ");
  }
}

/// Returns a sum of hashes over the edges and their relations.
std::uint64_t RelationTable::check_codes(const StoredGraph& graph, Direction direction) const {
  codes(direction).check(graph.vertices());
  IndexFile::Pass pass(file_);
  std::vector<std::uint64_t> counts(size());
  std::uint64_t sum = 0;
  for (std::uint32_t number = 0; number < graph.vertices(); ++number) {
    const Vertex vertex{number};
    const auto neighbours = neighbours_of(graph, vertex, direction);
    for_each(vertex, direction, neighbours, [&](Vertex other, std::uint32_t relation) {
      ++counts[relation];
      sum += scramble(hash_of_edge(direction, number, raw(other)) + relation);
    });
    pass.advance(sizeof(std::uint64_t) * (1 + neighbours.size()));
  }
  if (!std::ranges::equal(counts, table_, {}, {}, &relations_layout::Relation::edges)) {
    file_.damaged(relations_layout::table, " miscounts the edges");
  }
  return sum;
}

}  // namespace reach
