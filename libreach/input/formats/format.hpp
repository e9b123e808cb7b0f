// What a format of edge files provides. Each has a file here, and a row in read_edges.cpp.
#pragma once

#include <string_view>

#include "external/workspace.hpp"
#include "input/edges.hpp"
#include "input/findings.hpp"
#include "input/text.hpp"

namespace reach::input {

/// What there is to recognise a format by.
struct Head {
  std::string_view text;  ///< Up to a block. It may stop within a line.
  bool whole;             ///< The file has no more.
  std::string_view extension;
  bool hinted;  ///< The extension is one of the format's.
};

/// What a reader works with, besides its text or bytes.
struct Job {
  Workspace& workspace;
  const Origin& origin;
  const InputOptions& options;
  Edges& edges;
  Findings& findings;
};

struct Format {
  std::string_view name;
  std::string_view title;       ///< For people.
  std::string_view extensions;  ///< Separated by spaces.
  std::string_view options;     ///< Those that apply, of: columns header delimiter where.

  /// A format of text has these two.
  bool (*recognises)(const Head&) = nullptr;
  void (*read)(Text&, const Job&) = nullptr;

  /// A binary format has this, and is known only by its extension.
  void (*read_bytes)(Window&, const Job&) = nullptr;
};

extern const Format edgelist_format;
extern const Format adjlist_format;
extern const Format gra_format;
extern const Format metis_format;
extern const Format mtx_format;
extern const Format dimacs_format;
extern const Format ntriples_format;
extern const Format dot_format;
extern const Format raw32_format;
extern const Format raw64_format;

}  // namespace reach::input
