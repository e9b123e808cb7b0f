#include "input/table/separator.hpp"

#include <tuple>

#include "input/strings.hpp"
#include "input/table/header_words.hpp"

namespace reach::input {
namespace {

/// Of separators that do equally well, the one that is rarer within names is meant.
constexpr std::string_view candidates = "\t;|, ";

/// How the first rows look under one separator.
struct Trial {
  char separator = blanks;
  std::size_t width = 0;
  bool has_header = false;
  bool splits_most = false;
  std::size_t regular = 0;   ///< Rows of the usual width.
  std::size_t evidence = 0;  ///< Signs that the first two columns hold vertices.
  Cells first_row;

  /// Blanks are within so many names that they need evidence to win against a regular separator.
  [[nodiscard]] auto merit() const {
    return std::tuple(has_header, splits_most, evidence, splits_most && separator != blanks,
                      regular);
  }
};

bool is_attribute(std::string_view cell) { return is_number(cell) || cell.starts_with('{'); }

std::size_t evidence_of(Sample rows, const Trial& trial, const Index* index) {
  const auto count = [&](const auto& test) {
    return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), test));
  };
  if (index != nullptr) {
    // A pair splits at its tab, whatever else it holds.
    const std::size_t known = count([&](const SampleRow& row) {
      return !row[1].empty() && index->find(row[0]) && index->find(row[1]);
    });
    return trial.separator == '\t' ? trial.regular + known : known;
  }
  if (trial.separator == blanks) {
    if (trial.regular < rows.size()) return 0;
    for (std::size_t column = 2; column < trial.width; ++column) {
      if (!column_is(rows, column, is_attribute)) return 0;
    }
  }
  return shared_values(rows, 0, 1) + count([](const SampleRow& row) {
           return (all_digits(row[0]) && all_digits(row[1])) || row[2].starts_with('{');
         });
}

Trial try_separator(std::string_view lines, const Dialect& dialect, const Index* index) {
  const std::vector<SampleRow> rows = sample_of(lines, dialect);
  Trial trial;
  trial.separator = dialect.separator;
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
  if (trial.splits_most && !trial.has_header) trial.evidence = evidence_of(rows, trial, index);
  return trial;
}

/// Whether `other` reads the file as well as `best` does, and not only since names hold blanks.
bool rivals(const Trial& other, const Trial& best) {
  if (best.separator == '\t' || best.has_header || !other.splits_most) return false;
  if (other.evidence < best.evidence || other.regular < best.regular) return false;
  if (other.separator != blanks) return other.separator != best.separator;
  const auto holds_best = [&](const std::string& cell) {
    return contains(cell.substr(0, cell.size() - 1), {&best.separator, 1});
  };
  return other.width == 2 &&
         std::all_of(other.first_row.begin(), other.first_row.end(), holds_best);
}

}  // namespace

char find_separator(std::string_view lines, Dialect dialect, const Index* index,
                    Findings& findings) {
  std::vector<Trial> trials;
  for (const char separator : candidates) {
    dialect.separator = separator;
    trials.push_back(try_separator(lines, dialect, index));
  }
  const Trial& best = *std::max_element(trials.begin(), trials.end(),
                                        [](auto& a, auto& b) { return a.merit() < b.merit(); });
  if (best.width == 0) return blanks;
  for (const Trial& other : trials) {
    if (&other == &best || !rivals(other, best)) continue;
    findings.warn("split at ", separator_name(best.separator), ", but ",
                  separator_name(other.separator), " would do as well; --delimiter settles it");
  }
  return best.separator;
}

}  // namespace reach::input
