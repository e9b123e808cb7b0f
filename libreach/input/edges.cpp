#include "input/edges.hpp"

#include "format/names.hpp"

namespace reach::input {

Edges::Edges(Budget& budget, const InputOptions& options, EdgeSink& sink)
    : sink_(sink),
      reverse_(options.reverse),
      undirected_(options.undirected),
      text_(budget, 2 * format::max_name_bytes) {}

void Edges::add(std::string_view from, std::string_view to, Ways ways) {
  if (!ids_.empty() || names_.size() >= batch ||
      text_used_ + from.size() + to.size() > text_.size()) {
    flush();
  }
  push(names_, keep(from), keep(to), ways);
}

void Edges::add(std::span<const IdEdge> edges) {
  if (reverse_ || undirected_ || edges.size() < batch) {
    for (const IdEdge& edge : edges) add(edge.from, edge.to);
  } else {
    flush();
    sink_.add_edges(edges);
  }
}

void Edges::flush() {
  if (!ids_.empty()) sink_.add_edges(ids_);
  if (!names_.empty()) sink_.add_edges(names_);
  ids_.clear();
  names_.clear();
  text_used_ = 0;
}

std::string_view Edges::keep(std::string_view name) {
  assert(!name.empty() && name.size() <= format::max_name_bytes);
  char* const copy = text_.data() + text_used_;
  text_used_ += name.copy(copy, name.size());
  return {copy, name.size()};
}

}  // namespace reach::input
