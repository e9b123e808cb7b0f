// The aggregate reach_build(index, from, to [, relation [, options]]), as all databases share it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "reach/builder.hpp"

namespace reach::sql {

/// An SQL value as text, or `nullopt` for NULL. An integer is its decimal text.
using NullableText = std::optional<std::string_view>;

struct EdgeRow {
  NullableText from;
  NullableText to;
  NullableText relation;

  [[nodiscard]] bool is_empty() const { return !from && !to; }
};

/// Reads the options argument: build options "name=value", separated by white space. Double quotes
/// keep white space within a value, and a backslash escapes a quote or a backslash.
BuildOptions parse_build_options(std::string_view text);

/// Fails unless a later row has the same options argument as the first row.
void require_same_options(std::string_view first, std::string_view later);

/// Builds one index. Nothing appears at the index's path unless `finish` returns.
class IndexBuild {
 public:
  /// Refuses to replace any file but an index, sound or damaged, or an empty file.
  IndexBuild(std::string_view index, const BuildOptions& options);

  /// Adds an edge, or a vertex if one end is NULL. The row must not be empty.
  void add(const EdgeRow& row);

  /// Returns the number of edges that were added.
  std::int64_t finish();

 private:
  Builder builder_;
  std::int64_t edges_ = 0;
};

}  // namespace reach::sql
