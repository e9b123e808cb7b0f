#include "input/unsupported.hpp"

#include <span>

#include "input/strings.hpp"
#include "input/table/header_words.hpp"

namespace reach::input {
namespace {

/// Whether the cell is 0 or 1, also as pandas and NumPy write these: 1.0, 1.000e+00.
bool is_bit(std::string_view cell) {
  if (cell.size() >= 2 && cell.starts_with('"')) cell = cell.substr(1, cell.size() - 2);
  if (!cell.starts_with('0') && !cell.starts_with('1')) return false;
  return cell.size() == 1 ||
         (cell[1] == '.' && cell.find_first_not_of("0e+", 2) == std::string_view::npos);
}

/// The line's cells that are not empty.
Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  for_each_part(line, separator, [&](std::string_view cell) { cells.emplace_back(cell); });
  return cells;
}

/// Whether `rows` hold a matrix of this `size`. If there are `names`, each row starts with its
/// name.
bool is_square(std::string_view rows, bool whole, char separator, std::size_t size,
               std::span<const std::string> names) {
  if (!whole) rows = rows.substr(0, rows.rfind('\n') + 1);
  std::size_t count = 0;
  while (!rows.empty()) {
    const Cells cells = cells_of(take_line(rows), separator);
    if (cells.empty()) continue;
    const std::size_t first = names.empty() ? 0 : 1;
    if (count == size || cells.size() != first + size || (first > 0 && cells[0] != names[count]) ||
        !std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(first), cells.end(), is_bit)) {
      return false;
    }
    ++count;
  }
  return whole ? count == size : count > 0;
}

}  // namespace

void refuse_matrix(const Text& text) {
  std::string_view below = text.view();
  const std::string_view top = take_line(below);
  if (top.size() > Text::block_bytes / 4) return;  // The cells would take megabytes.
  const std::size_t mark = top.find_first_of(",;\t");
  const char separator = mark == std::string_view::npos ? ' ' : top[mark];
  const Cells cells = cells_of(top, separator);
  const std::size_t width = cells.size();
  const auto fits = [&](std::string_view rows, std::size_t size, bool has_names) {
    // Two columns of 0 and 1 are a list of edges.
    return size >= (has_names ? 2 : 3) && is_square(rows, text.ended(), separator, size,
                                                    std::span(cells).last(has_names ? size : 0));
  };
  const bool is_bare = fits(text.view(), width, false);
  const bool has_corner = !is_bare && width > 0 && fits(below, width - 1, true);
  const bool has_header = has_corner || fits(below, width, true) || fits(below, width, false);
  if (!is_bare && (!has_header || named_ends(cells))) return;

  const std::string size = concat(width - (has_corner ? 1 : 0));
  const std::string names = is_bare ? "BEGIN {for (i = 1; i <= n; i++) name[i] = i} "
                                    : "NR == 1 {for (i = 1; i <= n; i++) name[i] = $(NF - n + i); "
                                      "next} ";
  text.file().refuse(
      "this is an adjacency matrix; list its edges with: tr -d '\\r' < FILE | awk -F '",
      separator == '\t' ? "\\t" : std::string(1, separator), "' -v n=", size, " '", names,
      "NF {line = name[++row]; for (i = 1; i <= n; i++) if ($(NF - n + i) ~ /^\"?1/) line = line ",
      "\"\\t\" name[i]; print line}' | reach build - --format adjlist --delimiter tab -o INDEX; ",
      "if it is a list of edges, pass ", option("format", "edgelist"));
}

}  // namespace reach::input
