#include "bindings/sql/index_cache.hpp"

#include "api/c/boundary.hpp"
#include "os/file_descriptor.hpp"
#include "reach/explore.hpp"

namespace reach::sql {

std::vector<Vertex> TableCall::list(const ProgressHandler& on_progress) const {
  const ExploreOptions options{.on_progress = on_progress};
  if (kind == TableFunction::Kind::descendants) return descendants(index, given, options);
  if (kind == TableFunction::Kind::ancestors) return ancestors(index, given, options);
  return shortest_path(index, given[0], given[1], options);
}

std::string file_name(std::string_view text) {
  if (text.empty() || text.find('\0') != std::string_view::npos) {
    fail(Error::Kind::argument, in_quotes(text), " cannot be the name of an index file");
  }
  return std::string(text);
}

std::string full_name(std::string_view text) {
  std::filesystem::path full;
  for (const auto& part : absolute_path(file_name(text))) {
    if (part != ".") full /= part;
  }
  return full;
}

Index CachedIndex::via(std::string_view relations) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = by_relations_.find(relations); known != by_relations_.end()) {
    return known->second;
  }
  if (by_relations_.size() == max_cached_sets) by_relations_.clear();
  return by_relations_.emplace(relations, whole_.via(relations)).first->second;
}

TableCall CachedIndex::prepare(const TableFunction& function,
                               std::span<const std::string> arguments) const {
  const bool has_via = std::ssize(arguments) > function.vertex_arguments();
  TableCall call{function.kind, has_via ? via(arguments.back()) : whole_, {}};
  for (const std::string& name : arguments.first(function.vertex_arguments())) {
    const std::optional<Vertex> vertex = whole_.find(name);
    if (!vertex) fail(Error::Kind::argument, path_, ": has no vertex ", in_quotes(name));
    call.given.push_back(*vertex);
  }
  return call;
}

std::shared_ptr<const CachedIndex> IndexCache::current(std::string_view name) {
  set_option_wording(c::as_text);
  const std::string path = full_name(name);
  if (const auto known = by_absolute_path_.find(path); known != by_absolute_path_.end()) {
    if (!known->second->whole().replaced() && status_of(path)) return known->second;
    by_absolute_path_.erase(known);
  }
  const auto index = std::make_shared<CachedIndex>(file_name(name));
  return by_absolute_path_[path] = index;
}

}  // namespace reach::sql
