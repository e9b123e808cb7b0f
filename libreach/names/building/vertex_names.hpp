#pragma once

#include <cstdint>
#include <string>

#include "external/name_set.hpp"
#include "external/row_streams.hpp"
#include "store/building/index_writer.hpp"

namespace reach {

/// Returns `count`, or refuses a graph with that many vertices.
std::uint32_t checked_vertex_count(std::uint64_t count);

/// Distinct names, ascending by key and then by text. The position of a name is the number of its
/// vertex. The writing half of NameTable.
struct VertexNames {
  Stream<std::uint64_t> keys;  ///< The integer ids, or else the hashes of the texts.
  RowStreams<char> texts;      ///< Empty if every name is an integer.

  [[nodiscard]] bool has_texts() const { return !texts.lengths.empty(); }

  /// One name, for a message. Takes a pass over the lengths of the texts.
  [[nodiscard]] std::string name_of(Vertex vertex) const;

  /// Writes the names in the smallest form that is quick to search.
  void write(Workspace& workspace, IndexWriter& file) &&;
};

/// For each name of `some`, its number among `all`, or `no_vertex`. Takes one pass over both.
Stream<Vertex> numbers_among(Workspace& workspace, const VertexNames& some, const VertexNames& all);

class VertexNamesWriter {
 public:
  explicit VertexNamesWriter(Workspace& workspace) : keys_(workspace), texts_(workspace) {}

  /// Returns the number of the name, which must be above the previous name.
  std::uint32_t add(const KeyedName& name) {
    keys_.push(name.key);
    if (!name.text.empty()) texts_.add_row(name.text);
    return checked_vertex_count(keys_.size()) - 1;
  }

  VertexNames finish() { return {keys_.finish(), texts_.finish()}; }

 private:
  Writer<std::uint64_t> keys_;
  RowsWriter<char> texts_;
};

/// Reads VertexNames in order. They must outlive the cursor.
class NameCursor {
 public:
  static constexpr std::size_t open_streams = 3;

  explicit NameCursor(const VertexNames& names)
      : keys_(names.keys.read()), texts_(names.texts), has_texts_(names.has_texts()) {}

  /// Moves to the next name. Returns false if there is none.
  bool advance() {
    if (keys_.empty()) return false;
    name_ = {keys_.take(), has_texts_ ? texts_.take() : std::string_view()};
    return true;
  }

  /// Valid until the next `advance`.
  [[nodiscard]] const KeyedName& name() const { return name_; }

 private:
  Reader<std::uint64_t> keys_;
  TextRowsReader texts_;
  bool has_texts_;
  KeyedName name_{};
};

}  // namespace reach
