#include "view/building/layer_draft.hpp"

#include <algorithm>

#include "graph/building/triples.hpp"
#include "reach/update.hpp"

namespace reach {

std::uint32_t LayerDraft::NameNumbers::add(std::string_view name) {
  const auto [entry, is_new] = numbers.emplace(name, first + names.size());
  if (is_new) names.emplace_back(entry->first);
  return entry->second;
}

LayerDraft::LayerDraft(const Index::State& old)
    : base_(old.plain()), vertices_{static_cast<std::uint32_t>(base_.file.header().vertices)} {
  add_relation("");
  for (std::uint32_t i = 1; i < old.relations.size(); ++i) {
    if (add_relation(old.relations.name(i)) != i) old.file.damaged("two relations share a name");
  }
  if (!old.layer) return;
  for (std::uint32_t row = 0; row < old.layer->new_vertices(); ++row) {
    if (vertices_.add(old.layer->new_name(row)) != vertices_.first + row) {
      old.file.damaged("two vertices share a name");
    }
  }
  for (const Change& change : old.layer->changes(Direction::forward)) {
    EdgeStates& edge = edges_.try_emplace(edges_.end(), {change.here, change.there})->second;
    if (change.before != 0) edge.before.push_back(change.relation);
    if (change.after != 0) edge.after.push_back(change.relation);
  }
}

std::optional<Vertex> LayerDraft::find(std::string_view name) const {
  const auto added = vertices_.numbers.find(name);
  return added != vertices_.numbers.end() ? Vertex{added->second} : base_.names.find(name);
}

Vertex LayerDraft::add_vertex(std::string_view name) {
  const auto known = base_.names.find(name);
  return known ? *known : Vertex{vertices_.add(name)};
}

RelationSet& LayerDraft::relations_of(Vertex from, Vertex to) {
  const auto [entry, is_new] = edges_.try_emplace({from, to});
  EdgeStates& edge = entry->second;
  if (is_new) edge.after = edge.before = stored_relations(base_, {from, to});
  return edge.after;
}

// As in a build, an edge has the relation `none` only while it has no other.
void LayerDraft::add_edge(std::string_view from, std::string_view to, std::string_view relation) {
  const Vertex source = add_vertex(from);
  RelationSet& now = relations_of(source, add_vertex(to));
  const std::uint32_t number = add_relation(relation);
  const auto place = std::ranges::lower_bound(now, number);
  if (place == now.end() || *place != number) now.insert(place, number);
  if (now.size() > 1) std::erase(now, format::relations::none);
}

bool LayerDraft::has_edge(std::string_view from, std::string_view to, std::string_view relation) {
  const auto source = find(from);
  const auto target = find(to);
  const auto number = relations_.numbers.find(relation);
  if (!source || !target || number == relations_.numbers.end()) return false;
  const RelationSet& now = relations_of(*source, *target);
  return relation.empty() ? !now.empty() : std::ranges::binary_search(now, number->second);
}

void LayerDraft::remove_edge(std::string_view from, std::string_view to,
                             std::string_view relation) {
  RelationSet& now = relations_of(add_vertex(from), add_vertex(to));
  if (relation.empty()) return now.clear();
  std::erase(now, add_relation(relation));
}

std::vector<Change> LayerDraft::net_changes() const {
  std::vector<Change> changes;
  RelationSet either;
  for (const auto& [ends, edge] : edges_) {
    if (edge.before == edge.after) continue;
    either.clear();
    std::ranges::set_union(edge.before, edge.after, std::back_inserter(either));
    for (const std::uint32_t relation : either) {
      changes.push_back({ends.first, ends.second, relation,
                         std::ranges::binary_search(edge.before, relation),
                         std::ranges::binary_search(edge.after, relation)});
    }
  }
  return changes;
}

void LayerDraft::write(IndexWriter& file, std::string_view base_name) const {
  std::vector<Change> changes = net_changes();
  const auto differs = [](const Change& change) { return change.before != change.after; };
  const std::uint64_t count =
      vertices_.names.size() + static_cast<std::uint64_t>(std::ranges::count_if(changes, differs));
  if (count > max_changes) {
    fail(Error::Kind::unsupported, file.output().file().name(), ": would have ", count,
         " changes, and a layer holds at most ", max_changes,
         "; fold the earlier changes into a new index first, with 'reach build'");
  }

  format::Header& header = file.header();
  header.vertices = vertices_.first + vertices_.names.size();
  if (header.vertices > format::max_vertices) {
    fail(Error::Kind::unsupported, "an index has at most ", format::max_vertices, " vertices");
  }
  // Earlier releases check these fields before they come to the method, and refuse that.
  header.levels = header.components = std::min<std::uint64_t>(header.vertices, 1);
  header.highest_id = header.vertices - header.components;
  header.parameters[format::layer::base_checksum] = base_.file.header().checksum;
  file.set_method(format::layer::method);

  file.write<char>(format::layer::base_name, base_name);
  write_names(file);
  if (relations_.names.size() > 1 || base_.relations.size() > 0) write_relations(file, changes);
  file.write<Change>(format::layer::successors, changes);
  for (Change& change : changes) change = change.reversed();
  std::ranges::sort(changes, {}, &Change::key);
  file.write<Change>(format::layer::predecessors, changes);
}

void LayerDraft::write_names(IndexWriter& file) const {
  std::string bytes;
  std::vector<std::uint64_t> starts{0};
  for (const std::string_view name : vertices_.names) starts.push_back(bytes.append(name).size());
  std::vector<std::uint32_t> order;
  order.reserve(vertices_.names.size());
  for (const auto& [name, vertex] : vertices_.numbers) order.push_back(vertex - vertices_.first);
  file.write<std::uint64_t>(concat(format::layer::names, format::row_starts), starts);
  file.write<char>(concat(format::layer::names, format::row_items), bytes);
  file.write<std::uint32_t>(format::layer::name_order, order);
}

void LayerDraft::write_relations(IndexWriter& file, std::span<const Change> changes) const {
  namespace layout = format::relations;
  std::string bytes;
  std::vector<layout::Relation> table;
  for (const std::string_view name : relations_.names) {
    const auto number = static_cast<std::uint32_t>(table.size());
    table.push_back({number < base_.relations.size() ? base_.relations.edges(number) : 0,
                     static_cast<std::uint32_t>(bytes.size()),
                     static_cast<std::uint32_t>(name.size())});
    if (bytes.append(name).size() > RelationNames::most_bytes || number == layout::max_records) {
      fail(Error::Kind::unsupported, file.output().file().name(), ": cannot hold ",
           RelationNames::describe_excess());
    }
  }
  if (base_.relations.size() == 0 && base_.graph != nullptr) {
    table[layout::none].edges = base_.graph->edges();
  }
  for (const Change& change : changes) {
    table[change.relation].edges += std::uint64_t{change.after} - change.before;
  }
  file.write<char>(layout::names, bytes);
  file.write<layout::Relation>(layout::table, table);
}

}  // namespace reach
