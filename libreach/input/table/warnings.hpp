#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "input/swar.hpp"
#include "input/table/header_words.hpp"
#include "input/table/row_sink.hpp"

namespace reach::input {

/// Whether a list is also valid METIS: not at all, in its first block, or as a whole.
enum class MetisFit { no, so_far, wholly };

/// Watches the rows of a list of edges for signs that the list is being misread. Each
/// kind of warning is given once.
class TableWarnings {
 public:
  TableWarnings(const Layout& layout, const InputOptions& options, const RowSink& sink,
                Reporter& reporter);

  /// Whether `see` needs the row. The row's ends must lie in a Text's buffer. Few rows are needed,
  /// and rows of integers only for their `watched_columns`. Any number of threads may ask at once.
  [[nodiscard]] bool needs(std::span<const std::string_view> row, bool kept) const;
  /// The same, for a row whose fields have no blank, comma, semicolon or pipe.
  [[nodiscard]] bool needs_simple(std::span<const std::string_view> row, bool kept) const;
  [[nodiscard]] std::span<const WatchedColumn> watched_columns() const { return watched_; }

  void see(std::uint64_t line, std::span<const std::string_view> row, bool kept);

  void finish(EdgeBatcher& edges, MetisFit metis);

 private:
  /// Ends that hold `mark`, and so may be lists of vertices.
  struct Lists {
    char mark;
    std::vector<std::string> cells = {};
    std::size_t bytes = 0;
  };

  [[nodiscard]] bool repeats_first_row(std::span<const std::string_view> row) const;
  [[nodiscard]] std::string_view oddity_of(std::string_view name) const;
  [[nodiscard]] bool may_be_list(std::string_view name) const;

  void see_name(std::uint64_t line, std::string_view name);

  void check_first_row();
  void check_lists(EdgeBatcher& edges);
  void check_punctuation();
  void check_preamble();
  void check_kinds_of_ids();
  void check_counts(MetisFit metis);

  const Layout& layout_;
  const InputOptions& options_;
  const RowSink& sink_;
  Reporter& reporter_;
  std::string first_from_;  ///< The words of a first row that may or may not be a header.
  std::string first_to_;
  std::uint64_t repeats_ = 0;  ///< Rows that have either word, counted up to two.
  bool warned_of_name_ = false;
  std::vector<WatchedColumn> watched_;
  std::array<Lists, 5> lists_{{{','}, {';'}, {'|'}, {' '}, {'\n'}}};
  /// The marks of the first four lists. A list that has enough cells gets a line feed instead.
  std::array<ByteVector, 4> wanted_marks_{};
};

}  // namespace reach::input
