// Finds the separator of a delimited list, by splitting its first rows at each candidate.
#include <tuple>

#include "input/strings.hpp"
#include "input/table/layout.hpp"

namespace reach::input {
namespace {

/// In order of preference: the separators that are rarest within names come first. '>' stands for
/// "->".
constexpr std::string_view candidates = "\t;|,> ";

/// How the first rows look under one separator.
struct SeparatorTrial {
  Dialect dialect;
  std::size_t width = 0;
  bool has_header = false;
  bool splits_most = false;
  bool splits_cells = false;  ///< The separator is also the `split` option.
  std::size_t regular = 0;    ///< Rows of the usual width.
  std::size_t evidence = 0;   ///< Signs that the first two columns hold vertices.
  Cells first_row;

  /// Many names hold blanks, so blanks need evidence to win against a regular separator.
  [[nodiscard]] auto score() const {
    return std::tuple(has_header, splits_most, evidence, !splits_cells,
                      splits_most && dialect.separator != blanks, regular);
  }
};

bool is_attribute(std::string_view cell) { return is_number(cell) || cell.starts_with('{'); }

std::size_t evidence_of(Sample rows, const SeparatorTrial& trial, const VertexTest& is_vertex) {
  const auto count = [&](const auto& test) {
    return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), test));
  };
  if (is_vertex) {
    // A pair splits at its tab, whatever else the line holds.
    const std::size_t known = count([&](const SampleRow& row) {
      return !row[1].empty() && is_vertex(row[0]) && is_vertex(row[1]);
    });
    return trial.dialect.separator == '\t' ? trial.regular + known : known;
  }
  if (trial.dialect.separator == blanks) {
    if (trial.regular < rows.size()) return 0;
    for (std::size_t column = 2; column < trial.width; ++column) {
      if (!column_is(rows, column, is_attribute)) return 0;
    }
  }
  return shared_values(rows, 0, 1) + count([](const SampleRow& row) {
           return (all_digits(row[0]) && all_digits(row[1])) || row[2].starts_with('{');
         });
}

SeparatorTrial try_separator(std::string_view lines, const Dialect& dialect,
                             const VertexTest& is_vertex) {
  const std::vector<SampleRow> rows = sample_of(lines, dialect);
  SeparatorTrial trial;
  trial.dialect = dialect;
  trial.width = usual_width(rows);
  if (trial.width == 0) return trial;
  std::size_t split = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Cells& cells = rows[i].cells;
    split += cells.size() >= 2 ? 1 : 0;
    if (cells.size() != trial.width) continue;
    if (trial.regular++ > 0) continue;
    trial.first_row = cells;
    const auto ends = named_ends(cells);
    trial.has_header = ends && ends->sure && (i + 1 == rows.size() || rows[i + 1].filled() >= 2);
  }
  trial.splits_most = 2 * split > rows.size();
  if (trial.splits_most && !trial.has_header) trial.evidence = evidence_of(rows, trial, is_vertex);
  return trial;
}

/// Whether `other` reads the file as well as `best` does, and not only since names hold blanks.
bool is_as_good(const SeparatorTrial& other, const SeparatorTrial& best) {
  if (best.dialect.separator == '\t' || best.has_header) return false;
  if (!other.splits_most || other.splits_cells) return false;
  if (other.evidence < best.evidence || other.regular < best.regular) return false;
  if (other.dialect.separator != blanks) return true;
  const auto holds_best = [&](const std::string& cell) {
    return contains(cell.substr(0, cell.size() - 1), {&best.dialect.separator, 1});
  };
  return other.width == 2 &&
         std::all_of(other.first_row.begin(), other.first_row.end(), holds_best);
}

/// An arrow without blanks around it may be part of a name, as in "p->next q".
bool may_have_arrows(std::string_view lines) {
  const std::string_view line = first_line(lines, "#%");
  return contains(line, " -> ") || contains(line, "\t->\t") || contains(line, "\"->") ||
         (contains(line, "->") && line.find_first_of(" \t;|,") == std::string_view::npos);
}

/// The semicolon of "a -> b;" separates nothing, and neither do tabs around the arrow.
bool goes_with_arrow(char separator, std::string_view line) {
  return separator == ';' ? line.ends_with(';') : separator == '\t' && contains(line, "\t->\t");
}

}  // namespace

Dialect find_separator(std::string_view lines, Dialect dialect, const InputOptions& options,
                       const VertexTest& is_vertex, Reporter& reporter) {
  // Columns 1 and 3 of "a -> b" are those between blanks.
  const bool by_third =
      options.columns && (options.columns->first == "3" || options.columns->second == "3");
  const bool arrows = !by_third && may_have_arrows(lines);
  std::vector<SeparatorTrial> trials;
  for (const char separator : candidates) {
    dialect.separator = separator;
    dialect.arrows = separator == '>';
    if (arrows ? goes_with_arrow(separator, first_line(lines, "#%")) : dialect.arrows) continue;
    trials.push_back(try_separator(lines, dialect, is_vertex));
    trials.back().splits_cells = options.split == separator;
  }
  const SeparatorTrial& best = *std::max_element(
      trials.begin(), trials.end(), [](auto& a, auto& b) { return a.score() < b.score(); });
  if (best.width == 0) return dialect;
  for (const SeparatorTrial& other : trials) {
    if (&other == &best || !is_as_good(other, best)) continue;
    reporter.warn("split at ", separator_name(best.dialect), ", but ",
                  separator_name(other.dialect), " would do as well; ", option("delimiter"),
                  " settles it");
  }
  return best.dialect;
}

}  // namespace reach::input
