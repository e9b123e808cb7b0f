#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "reach/index.hpp"
#include "reach/input.hpp"

namespace reach {

/// One row of a pair file.
struct PairRow {
  std::uint64_t line = 0;
  std::string_view from_name;  ///< Both names are empty in a bad line that was skipped.
  std::string_view to_name;
  std::optional<Vertex> from;  ///< As `Index::resolve` gives them.
  std::optional<Vertex> to;
};

/// Reads a file of pairs as an edge list is read, and finds their vertices in an index.
///
/// Comments, blank lines and a header give no row; every other line gives exactly one. Part of
/// reach::builder. One thread at a time may use a PairReader.
class PairReader {
 public:
  /// The path "-" is standard input. The options `format`, `where`, `undirected`, `split`, `null`
  /// and `names` must keep their defaults, since each row is one pair. With `strict`, a warning is
  /// thrown as an Error, like a bad line.
  PairReader(Index index, const std::filesystem::path& path, const InputOptions& options = {});
  PairReader(PairReader&&) noexcept;
  PairReader& operator=(PairReader&&) noexcept;
  ~PairReader();

  /// The next rows, or an empty span at the end. The rows are valid until the next call.
  ///
  /// Blocks only until one row is available, so a program that writes a line to a pipe can read the
  /// answer before it writes another line. A bad line throws once the rows before it have been
  /// returned.
  std::span<const PairRow> next();

  /// How the file has been read so far.
  [[nodiscard]] InputReport report() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace reach
