#include "bindings/sql/index_cache.hpp"

#include "api/c/boundary.hpp"
#include "os/file_descriptor.hpp"

namespace reach::sql {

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
  const std::scoped_lock lock(relations_mutex_);
  if (const auto known = by_relations_.find(relations); known != by_relations_.end()) {
    return known->second;
  }
  if (by_relations_.size() == max_cached_sets) by_relations_.clear();
  return by_relations_.emplace(relations, whole_.via(relations)).first->second;
}

// The lock is held while the set is made, so that the threads of a statement make the set once.
VertexSet CachedIndex::select(const std::string& relations, const std::string& expression,
                              const ProgressHandler& on_progress) const {
  const std::scoped_lock lock(sets_mutex_);
  const std::pair key(relations, expression);
  if (const auto known = by_expression_.find(key); known != by_expression_.end()) {
    return known->second;
  }
  const VertexSet set = reach::select(relations.empty() ? whole_ : via(relations), expression,
                                      {.on_progress = on_progress});
  if (by_expression_.size() == max_cached_sets || cached_bytes_ > max_cached_bytes) {
    by_expression_.clear();
    cached_bytes_ = 0;
  }
  cached_bytes_ += expression.size() + std::min(8 * set.size(), whole_.vertex_count() / 8);
  return by_expression_.emplace(key, set).first->second;
}

std::shared_ptr<const CachedIndex> IndexCache::current(std::string_view name) {
  set_option_wording(c::as_text);
  const std::string path = full_name(name);
  if (const auto known = by_absolute_path_.find(path); known != by_absolute_path_.end()) {
    if (!known->second->whole().replaced() && status_of(path)) return known->second;
    by_absolute_path_.erase(known);
  }
  const auto index = std::make_shared<CachedIndex>(Index::open(file_name(name)));
  return by_absolute_path_[path] = index;
}

}  // namespace reach::sql
