// The open indexes that the SQL functions query.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "reach/sets.hpp"

namespace reach::sql {

/// An index's name as a path. Refuses a zero byte, at which the system would cut the path short.
std::string file_name(std::string_view text);

/// The absolute path without "." parts, so that plain spellings of one path compare equal.
std::string full_name(std::string_view text);

/// An index file, and the sets of relations and of vertices that were recently asked for. Threads
/// may share one.
class CachedIndex : public std::enable_shared_from_this<CachedIndex> {
 public:
  explicit CachedIndex(Index whole) : whole_(std::move(whole)) {}

  [[nodiscard]] const Index& whole() const { return whole_; }

  /// The index with only the edges of `relations`, a list separated by commas.
  [[nodiscard]] Index via(std::string_view relations) const;

  /// The set of `expression`, along `relations` unless they are empty.
  [[nodiscard]] VertexSet select(const std::string& relations, const std::string& expression,
                                 const ProgressHandler& on_progress) const;

 private:
  /// Each row may spell another set, so a cache is emptied when it has this many sets, or when the
  /// sets of vertices and their expressions may take this many bytes.
  static constexpr std::size_t max_cached_sets = 256;
  static constexpr std::uint64_t max_cached_bytes = 16 << 20;

  Index whole_;
  mutable std::mutex relations_mutex_;
  mutable std::map<std::string, Index, std::less<>> by_relations_;
  mutable std::mutex sets_mutex_;
  mutable std::map<std::pair<std::string, std::string>, VertexSet> by_expression_;
  mutable std::uint64_t cached_bytes_ = 0;
};

/// Opens each file once. One thread at a time may use the cache.
class IndexCache {
 public:
  /// The index that is at the path `name` now.
  std::shared_ptr<const CachedIndex> current(std::string_view name);

 private:
  std::map<std::string, std::shared_ptr<const CachedIndex>> by_absolute_path_;
};

}  // namespace reach::sql
