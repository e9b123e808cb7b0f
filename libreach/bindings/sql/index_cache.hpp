// The open indexes that the SQL functions of SQLite and DuckDB query.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/index.hpp"

namespace reach::sql {

/// A table function. Its arguments are an index, `vertex_arguments()` vertices, and perhaps `via`.
struct TableFunction {
  enum class Kind { descendants, ancestors, path };

  const char* name;
  Kind kind;

  [[nodiscard]] bool is_path() const { return kind == Kind::path; }
  [[nodiscard]] int vertex_arguments() const { return is_path() ? 2 : 1; }
};

inline constexpr std::array<TableFunction, 3> table_functions{
    {{"reach_descendants", TableFunction::Kind::descendants},
     {"reach_ancestors", TableFunction::Kind::ancestors},
     {"reach_path", TableFunction::Kind::path}}};

/// A call of a table function, with its arguments looked up.
struct TableCall {
  TableFunction::Kind kind;
  Index index;
  std::vector<Vertex> given;

  [[nodiscard]] std::vector<Vertex> list(const ProgressHandler& on_progress = {}) const;
};

/// An index's name as a path. Refuses a zero byte, at which the system would cut the path short.
std::string file_name(std::string_view text);

/// The absolute path without "." parts, so that plain spellings of one path compare equal.
std::string full_name(std::string_view text);

/// The vertex whose name is `id` in decimal. SQL's integers may be negative.
inline std::optional<Vertex> find_signed(const Index& index, std::int64_t id) {
  return id < 0 ? index.find(std::to_string(id)) : index.find(static_cast<std::uint64_t>(id));
}

/// An index file, and the sets of relations that were recently asked for. Threads may share one.
class CachedIndex {
 public:
  explicit CachedIndex(std::string path) : path_(std::move(path)), whole_(Index::open(path_)) {}

  [[nodiscard]] const Index& whole() const { return whole_; }

  /// The index with only the edges of `relations`, a list separated by commas.
  [[nodiscard]] Index via(std::string_view relations) const;

  /// `arguments` are the arguments after the index. Fails if a vertex is unknown.
  [[nodiscard]] TableCall prepare(const TableFunction& function,
                                  std::span<const std::string> arguments) const;

 private:
  /// Each row may spell another set, so the cache of sets is emptied when it reaches this size.
  static constexpr std::size_t max_cached_sets = 256;

  std::string path_;
  Index whole_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, Index, std::less<>> by_relations_;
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
