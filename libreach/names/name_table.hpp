#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "format/names.hpp"
#include "names/key_directory.hpp"
#include "names/text_names.hpp"
#include "reach/vertex.hpp"
#include "store/index_file.hpp"
#include "store/packed_array.hpp"

namespace reach {

/// Sparse integer ids, ascending.
struct SortedIds {
  std::uint64_t operator[](std::uint64_t vertex) const { return base + offsets[vertex]; }

  PackedArray offsets;
  std::uint64_t base = 0;
};

/// Opens the sections of names that differ between the versions of the format.
struct NameReaders {
  std::unique_ptr<TextNames> (*open_texts)(IndexFile& file);
  SortedIds (*open_ids)(IndexFile& file);
};

extern const NameReaders current_name_readers;

/// Maps names to vertices and back, in the mapped file. The reading half of VertexNames.
class NameTable {
 public:
  NameTable(IndexFile& file, const NameReaders& readers);
  /// The names of a layer, whose `kind` only says whether all are integers.
  NameTable(const IndexFile& file, format::NameKind kind, std::unique_ptr<TextNames> texts)
      : file_(file), header_(file.header()), kind_(kind), texts_(std::move(texts)) {}

  [[nodiscard]] format::NameKind kind() const { return kind_; }
  [[nodiscard]] std::string_view kind_name() const;

  [[nodiscard]] std::optional<Vertex> find(std::uint64_t id) const {
    return TextNames::vertex_if_any(number_of(id));
  }
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const {
    return TextNames::vertex_if_any(texts_ ? texts_->find(name) : number_of_decimal(name));
  }
  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const;

  /// `vertex` must be a vertex of the index.
  [[nodiscard]] std::string name(Vertex vertex) const;

  /// The ids of vertices of the index, whose names must all be integers. The sizes must match.
  void ids_of(std::span<const Vertex> vertices, std::span<std::uint64_t> ids) const;

  /// Throws unless every vertex is found by its name, and no other name can be found.
  void check() const;

 private:
  [[nodiscard]] std::uint32_t number_of(std::uint64_t id) const;
  [[nodiscard]] std::uint32_t number_of_decimal(std::string_view name) const;
  [[nodiscard]] std::uint64_t id_of(Vertex vertex) const;
  [[nodiscard]] std::uint64_t id_in_bitmap(std::uint32_t vertex) const;
  void check_bitmap() const;
  void check_keys() const;

  const IndexFile& file_;
  const format::Header& header_;
  format::NameKind kind_ = header_.name_kind;
  std::span<const format::IdBlock> bitmap_;
  std::optional<KeyDirectory> directory_;  ///< Of `ids_`.
  SortedIds ids_;
  std::unique_ptr<TextNames> texts_;
};

}  // namespace reach
