#include "input/edge_batcher.hpp"

#include "format/names.hpp"
#include "input/strings.hpp"

namespace reach::input {

EdgeBatcher::EdgeBatcher(Budget& budget, const InputOptions& options, EdgeSink& sink)
    : sink_(sink),
      keeps_relations_(sink.keeps_relations()),
      reverse_(options.reverse),
      undirected_(options.undirected),
      split_(options.split),
      text_(budget, 3 * format::max_name_bytes) {}

void EdgeBatcher::add(std::string_view from, std::string_view to, Ways ways,
                      std::string_view relation) {
  if (to.empty()) return add_vertex(from);
  if (!keeps_relations_) relation = {};
  if (!split_) return add_whole(from, to, ways, relation);
  bool any = false;
  for_each_part(from, *split_, [&](std::string_view start) {
    for_each_part(to, *split_, [&](std::string_view end) {
      add_whole(start, end, ways, relation);
      any = true;
    });
  });
  if (any) return;
  add_vertex(from);
  add_vertex(to);
}

void EdgeBatcher::add_whole(std::string_view from, std::string_view to, Ways ways,
                            std::string_view relation) {
  if (!ids_.empty() || names_.size() >= batch ||
      text_used_ + from.size() + to.size() + relation.size() > text_.size()) {
    flush();
  }
  const std::size_t before = names_.size();
  push(names_, keep(from), keep(to), ways);
  if (relation.empty()) return;
  const bool repeats = !relations_.empty() && relations_.back() == relation;
  relation = repeats ? relations_.back() : keep(relation);
  relations_.resize(before);
  relations_.resize(names_.size(), relation);
}

template <class AnyEdge>
void EdgeBatcher::add(std::span<const std::span<AnyEdge>> parts) {
  std::size_t count = 0;
  for (const auto part : parts) count += part.size();
  if (undirected_ || (split_ && std::is_same_v<AnyEdge, NameEdge>) || count < batch) {
    for (const auto part : parts) {
      for (const AnyEdge& edge : part) add(edge.from, edge.to);
    }
    return;
  }
  if (reverse_) {
    for (const auto part : parts) {
      for (AnyEdge& edge : part) std::swap(edge.from, edge.to);
    }
  }
  flush();
  sink_.add_parts(std::vector<std::span<const AnyEdge>>(parts.begin(), parts.end()));
  note(Delivered::plain_edges);
}

template void EdgeBatcher::add(std::span<const std::span<IdEdge>>);
template void EdgeBatcher::add(std::span<const std::span<NameEdge>>);

void EdgeBatcher::add_vertices(std::uint64_t first, std::uint64_t count) {
  sink_.add_vertices(first, count);
  if (count > 0) note(Delivered::vertices);
}

void EdgeBatcher::add_vertex(std::string_view name) {
  const auto add_one = [&](std::string_view part) {
    sink_.add_vertex(part);
    note(Delivered::vertices);
  };
  split_ ? for_each_part(name, *split_, add_one) : add_one(name);
}

std::vector<bool> EdgeBatcher::has_vertices(std::span<const std::string_view> names) {
  flush();
  return sink_.has_vertices(names);
}

void EdgeBatcher::flush() {
  if (!ids_.empty() || !names_.empty()) note(Delivered::plain_edges);
  if (!relations_.empty()) note(Delivered::related_edges);
  if (!ids_.empty()) sink_.add_edges(ids_);
  if (!relations_.empty()) {
    relations_.resize(names_.size());
    sink_.add_related(names_, relations_);
  } else if (!names_.empty()) {
    sink_.add_edges(names_);
  }
  relations_.clear();
  ids_.clear();
  names_.clear();
  text_used_ = 0;
}

std::string_view EdgeBatcher::keep(std::string_view name) {
  assert(!name.empty() && name.size() <= format::max_name_bytes);
  char* const copy = text_.data() + text_used_;
  text_used_ += name.copy(copy, name.size());
  return {copy, name.size()};
}

}  // namespace reach::input
