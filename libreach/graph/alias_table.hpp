#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/visitor_ref.hpp"
#include "graph/packed_lists.hpp"
#include "names/name_table.hpp"

namespace reach {

/// The number of a text in an AliasTable.
enum class AliasId : std::uint32_t {};

/// The aliases of a mapped file: a second NameTable, and lists that link its texts to vertices. The
/// reading half of NumberedAliases.
class AliasTable {
 public:
  /// Returns null if the file has no aliases.
  static std::unique_ptr<const AliasTable> open(const IndexFile& file);
  explicit AliasTable(const IndexFile& file);
  AliasTable(const AliasTable&) = delete;
  AliasTable& operator=(const AliasTable&) = delete;

  /// The number of texts. Every AliasId that is passed to a member must be below it.
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(size_); }

  [[nodiscard]] std::optional<AliasId> find(std::string_view text) const;
  [[nodiscard]] std::string text(AliasId alias) const;

  /// The vertex that has this alias, if exactly one has. Allocates nothing.
  [[nodiscard]] std::optional<Vertex> only_vertex(std::string_view text) const;
  /// A text that is only an obsolete term or a replacement has no vertex.
  void for_each_vertex(AliasId alias, VisitorRef<Vertex> visit) const;

  /// `vertex` may be any number.
  [[nodiscard]] std::optional<AliasId> label(Vertex vertex) const;

  /// The terms that replaced an obsolete term, or `nullopt` if `term` is not obsolete.
  [[nodiscard]] std::optional<std::vector<AliasId>> replacements(AliasId term) const;

  /// Throws unless the texts and the lists are valid.
  void check() const;

 private:
  IndexFile file_;
  std::uint64_t size_;
  std::uint64_t vertex_count_;
  NameTable texts_;
  std::optional<PackedLists> vertices_;
  std::optional<PackedLists> labels_;
  std::optional<PackedLists> replacements_;
};

}  // namespace reach
