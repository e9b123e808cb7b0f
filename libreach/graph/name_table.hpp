#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "format/names.hpp"
#include "reach/vertex.hpp"
#include "store/index_file.hpp"

namespace reach {

/// Names to vertices and back, from the mapped file. The reading half of Names.
class NameTable {
 public:
  explicit NameTable(IndexFile& file);

  [[nodiscard]] format::NameKind kind() const { return header_.name_kind; }
  [[nodiscard]] std::string_view kind_name() const;

  [[nodiscard]] std::optional<Vertex> find(std::uint64_t id) const;
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;
  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const;

  /// `vertex` must be one of the index.
  [[nodiscard]] std::string name(Vertex vertex) const;

  /// Throws unless every vertex is found by its name, and nothing else can be.
  void check() const;

 private:
  /// The vertices whose keys share a place in the directory.
  struct Bucket {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
  };

  [[nodiscard]] bool in_range(std::uint64_t key) const;
  [[nodiscard]] std::uint64_t place_of(std::uint64_t key) const;
  [[nodiscard]] Bucket bucket_of(std::uint64_t key) const;
  [[nodiscard]] std::optional<Vertex> find_in(Bucket bucket, std::string_view name,
                                              std::uint64_t hash) const;
  void find_texts(std::span<const std::string_view> names,
                  std::span<std::optional<Vertex>> vertices) const;
  [[nodiscard]] std::string_view text(std::uint32_t vertex) const;
  [[nodiscard]] std::uint64_t id_in_bitmap(std::uint32_t vertex) const;
  void check_bitmap() const;
  void check_directory() const;
  void check_keys() const;

  const IndexFile& file_;
  const format::Header& header_;
  std::span<const format::IdBlock> bitmap_;
  std::span<const std::uint32_t> directory_;
  std::span<const std::uint64_t> ids_;
  std::span<const format::NameEntry> entries_;
  std::span<const char> text_;
};

}  // namespace reach
