// What a format of edge files provides. Each format has a file here, and an entry in
// format_list.hpp.
#pragma once

#include <string_view>

#include "external/workspace.hpp"
#include "input/range_report.hpp"
#include "input/reporter.hpp"
#include "input/text_cursor.hpp"

namespace reach::input {

/// Receives the counts that a file's header declares, before the edges are read.
using CountsHandler =
    std::function<void(std::uint64_t vertices, std::optional<std::uint64_t> edges)>;

class BlankNodes;
class DocumentLinks;
struct Document;

/// What a format is recognised by.
struct FileHead {
  std::string_view text;  ///< Up to a block, which may end within a line.
  bool whole;             ///< The file has no more.
  std::string_view extension;
  bool has_extension;               ///< The extension is one of the format's.
  bool is_said_to_be_list = false;  ///< An option gives its columns, header or delimiter.
};

/// What a reader works with, besides its text or bytes.
struct ReadContext {
  /// Makes the ids from 1 to `count` vertices. A few bytes can declare billions, so this refuses a
  /// count that the memory and the disk cannot hold.
  void declare_vertices(std::uint64_t count) const;
  void check_vertex_count(std::uint64_t count) const;

  /// At the end of a format that has no closing mark, warns if the last line has no end.
  void check_last_line(const Text& text) const;

  /// Passes on the counts of a header, for a graph that may be directed.
  void announce(std::uint64_t vertices, std::optional<std::uint64_t> edge_count) const {
    if (on_counts && !options.undirected) on_counts(vertices, edge_count);
  }

  Workspace& workspace;
  const InputFile& file;
  const InputOptions& options;
  EdgeBatcher& edges;
  Reporter& reporter;
  BlankNodes& blank_nodes;
  DocumentLinks& links;
  const CountsHandler& on_counts;
  Division division = {};
};

struct Format {
  std::string_view name;
  std::string_view title;       ///< For people.
  std::string_view extensions;  ///< Separated by spaces.
  std::string_view options;  ///< The members of InputOptions that apply, beyond the universal ones.

  /// Set for a text format.
  bool (*recognises)(const FileHead&) = nullptr;
  void (*read)(Text&, const ReadContext&) = nullptr;

  /// Set for a binary format, which is known by its extension or its `magic`.
  void (*read_bytes)(BufferedSource&, const ReadContext&) = nullptr;

  bool allows_zero_bytes = false;  ///< In a text format.
  std::string_view magic = {};     ///< The first bytes of every file in this format.

  /// Set for a format in XML or JSON. SPDX is also a text format.
  const Document* document = nullptr;
};

}  // namespace reach::input
