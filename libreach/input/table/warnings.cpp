#include "input/table/warnings.hpp"

#include "base/ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// An integer as a spreadsheet or NumPy may have written it: 7.0, 7e+00, 7,000.
bool is_formatted_integer(std::string_view name) {
  if (!is_digit(name.front()) || !is_digit(name.back())) return false;
  const std::string_view rest(std::find_if_not(name.begin(), name.end(), is_digit), name.end());
  if (rest.size() < 2) return false;
  if (rest.size() == 4 && contains("., ", rest.substr(0, 1))) return all_digits(rest.substr(1));
  if (rest[0] == '.' && rest.find_first_not_of('0', 1) == std::string_view::npos) return true;
  return name.size() > 4 && name[name.size() - 3] == '+' && is_number(name);
}

/// Compares the last eight bytes first, where most names differ.
bool is_same(std::string_view a, std::string_view b) {
  return a.size() == b.size() &&
         (a.size() < 8 || load_word(&a[a.size() - 8]) == load_word(&b[b.size() - 8])) && a == b;
}

constexpr std::string_view missing_value =
    "may mark a missing value, but is read as a vertex that joins all such rows";

bool may_mark_missing_value(std::string_view name) {
  return name.size() <= 4 &&
         (name.size() == 1 ? name == "-" : contains(name, "N") || name == "n/a") &&
         is_one_of(name, "- \\N NA N/A n/a #N/A NaN NULL None");
}

std::string_view cell(std::span<const std::string_view> row, std::size_t column) {
  return column < row.size() ? row[column] : std::string_view();
}

/// The kind of entity that the ids under this heading identify: "Person" for "Person.id" and for
/// ":START_ID(Person)".
std::string_view kind_of_ids(std::string_view heading) {
  if (heading.ends_with(".id")) return heading.substr(0, heading.size() - 3);
  const std::size_t open = heading.find("_ID(");
  return open == std::string_view::npos ? "" : heading.substr(open + 4, heading.size() - open - 5);
}

}  // namespace

TableWarnings::TableWarnings(const Layout& layout, const InputOptions& options, const RowSink& sink,
                             Reporter& reporter)
    : layout_(layout),
      options_(options),
      sink_(sink),
      reporter_(reporter),
      watched_(layout.watched) {
  for (std::size_t i = 0; i < wanted_marks_.size(); ++i) {
    wanted_marks_[i] = each_lane(options.split ? '\n' : lists_[i].mark);
  }

  if (options.header || layout.first_rows.empty()) return;
  if (!layout.header.empty() && !layout.header_is_guess) return;
  const SampleRow first{layout.header.empty() ? layout.first_rows[0].cells : layout.header};
  const auto is_word = [&](std::string_view name) {
    return !name.empty() && !is_number(name) &&
           !(options.split && name.find(*options.split) < name.size());
  };
  if (!is_word(first[layout.from]) || !is_word(first[layout.to])) return;
  first_from_ = first[layout.from];
  first_to_ = first[layout.to];
}

bool TableWarnings::needs(std::span<const std::string_view> row, bool kept) const {
  return needs_simple(row, kept) ||
         (kept && (may_be_list(row[layout_.from]) || may_be_list(row[layout_.to])));
}

bool TableWarnings::needs_simple(std::span<const std::string_view> row, bool kept) const {
  const auto is_unusual = [&](const WatchedColumn& watched) {
    const std::string_view value = cell(row, watched.column);
    return !value.empty() && value != watched.usual;
  };
  const auto is_odd = [&](std::string_view name) { return !oddity_of(name).empty(); };
  return repeats_first_row(row) ||
         (kept && (is_odd(row[layout_.from]) || is_odd(row[layout_.to]) ||
                   (!watched_.empty() && std::ranges::any_of(watched_, is_unusual))));
}

inline bool TableWarnings::repeats_first_row(std::span<const std::string_view> row) const {
  const auto repeats = [&](std::string_view name) {
    return is_same(name, first_from_) || is_same(name, first_to_);
  };
  return repeats_ < 2 && !first_from_.empty() &&
         (repeats(row[layout_.from]) || repeats(row[layout_.to]));
}

/// Why the name may be a mistake, or an empty text.
std::string_view TableWarnings::oddity_of(std::string_view name) const {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  if (name.empty() || warned_of_name_) return "";
  std::string_view oddity;
  if (may_mark_missing_value(name) || (layout_.parent && name == "null")) {
    oddity = missing_value;
  } else if (is_blank(name.front()) || is_blank(name.back()) || name.starts_with(no_break_space) ||
             name.ends_with(no_break_space)) {
    oddity = "keeps the space at its end, and is not the vertex without it";
  } else if (is_formatted_integer(name)) {
    oddity = "is read as text, and is not the vertex of the plain integer";
  }
  return oddity.empty() || sink_.is_mark(name) ? "" : oddity;
}

inline bool TableWarnings::may_be_list(std::string_view name) const {
  const auto& [a, b, c, d] = wanted_marks_;
  for (std::size_t at = 0; at < name.size(); at += 16) {
    const ByteVector bytes = load_vector(name.data() + at);
    const unsigned found = first_true((bytes == a) | (bytes == b) | (bytes == c) | (bytes == d));
    if (found < 16) return at + found < name.size();
  }
  return false;
}

void TableWarnings::see(std::uint64_t line, std::span<const std::string_view> row, bool kept) {
  if (repeats_first_row(row)) ++repeats_;
  if (!kept) return;
  see_name(line, row[layout_.from]);
  see_name(line, row[layout_.to]);
  for (WatchedColumn& watched : watched_) {
    const std::string warning = watched.see(cell(row, watched.column), line);
    if (!warning.empty()) reporter_.warn(warning);
  }
  std::erase_if(watched_, std::mem_fn(&WatchedColumn::is_settled));
}

void TableWarnings::see_name(std::uint64_t line, std::string_view name) {
  if (const std::string_view oddity = oddity_of(name); !oddity.empty()) {
    warned_of_name_ = true;
    reporter_.warn(in_quotes(name), " in line ", line, " ", oddity,
                   oddity == missing_value ? "; if it does, pass " + option("null", name) : "");
  }
  constexpr std::size_t enough_bytes = std::size_t{32} << 10U;
  for (Lists& lists : lists_) {
    if (options_.split || lists.bytes >= enough_bytes || name.find(lists.mark) >= name.size())
      continue;
    lists.bytes += sizeof(std::string) + lists.cells.emplace_back(name).size();
    if (lists.bytes >= enough_bytes && lists.mark != '\n')
      wanted_marks_[&lists - lists_.data()] = each_lane('\n');
  }
}

void TableWarnings::finish(EdgeBatcher& edges, MetisFit metis) {
  check_first_row();
  check_lists(edges);
  check_punctuation();
  check_preamble();
  check_kinds_of_ids();
  check_counts(metis);
}

void TableWarnings::check_first_row() {
  if (options_.header) return;
  const SampleRow header{layout_.header};
  if (header.cells.empty()) {
    if (repeats_ != 1) return;
    const std::string warning =
        concat("read the first row as an edge, though neither ", in_quotes(first_from_), " nor ",
               in_quotes(first_to_), " occurs again; if it names the columns, pass ",
               option("header", true), " (if not, ", option("header", false), ")");
    reporter_.add_doubt({Doubt::Kind::edge_may_be_header, warning, first_from_, first_to_});
  } else if (repeats_ > 0) {
    reporter_.warn(header_may_be_edge(header.cells));
  } else if (layout_.header_is_guess || layout_.first_rows.empty()) {
    reporter_.add_doubt({Doubt::Kind::header_may_be_edge, header_may_be_edge(header.cells),
                         std::string(header[layout_.from]), std::string(header[layout_.to])});
  }
}

/// An end is likely a list if two of its parts are vertices. Many names hold blanks, so a blank
/// counts as a separator only if nearly all ends with a blank are lists.
void TableWarnings::check_lists(EdgeBatcher& edges) {
  const bool has_integers = std::ranges::any_of(layout_.first_rows, [&](const SampleRow& row) {
    return integer_id(row[layout_.from]) || integer_id(row[layout_.to]);
  });
  for (const Lists& lists : lists_) {
    std::vector<std::string_view> parts;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < lists.cells.size(); ++i) {
      for_each_part(lists.cells[i], lists.mark, [&](std::string_view part) {
        parts.push_back(part);
        owners.push_back(i);
      });
    }
    if (parts.empty()) continue;
    const std::vector<bool> known = edges.has_vertices(parts);
    std::vector<std::size_t> vertices(lists.cells.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      vertices[owners[i]] += known[i] || (has_integers && integer_id(parts[i])) ? 1 : 0;
    }
    const auto is_list = [](std::size_t count) { return count >= 2; };
    const auto count = std::ranges::count_if(vertices, is_list);
    if (count == 0 || (lists.mark == ' ' && 10 * count < 9 * std::ssize(vertices))) continue;
    const auto first = std::ranges::find_if(vertices, is_list) - vertices.begin();
    return reporter_.warn(in_quotes(lists.cells[first]),
                          " is read as one vertex, though its parts ",
                          "are vertices; for an edge to each, pass ", option("split", lists.mark));
  }
}

/// In "(1, 2)" and "1: 2" only one column has the punctuation, so the two columns never share a
/// name.
void TableWarnings::check_punctuation() {
  const Sample rows = layout_.first_rows;
  if (rows.size() < 2) return;
  const auto count_marked = [&](std::size_t column, char mark) {
    return std::count_if(rows.begin(), rows.end(), [&](const SampleRow& row) {
      return contains("([{", {&mark, 1}) ? row[column].starts_with(mark)
                                         : row[column].ends_with(mark);
    });
  };
  for (const auto& [one, other] :
       {std::pair(layout_.from, layout_.to), {layout_.to, layout_.from}}) {
    for (const char mark : std::string_view("([{:;,]")) {
      if (count_marked(one, mark) < std::ssize(rows) || count_marked(other, mark) > 0) continue;
      return reporter_.warn("the ", in_quotes({&mark, 1}), " in ", in_quotes(rows[0][one]),
                            " is read as part of the name, and only column ", one + 1, " has it; ",
                            mark == ':'
                                ? "for an adjacency list, pass " + option("format", "adjlist")
                                : "if it is punctuation, remove it");
    }
  }
  const auto has_attribute = [&](const SampleRow& row) {
    return !contains(row[0], " ") && contains(row[1], " ") &&
           is_number(row[1].substr(row[1].rfind(' ') + 1));
  };
  if (layout_.dialect.arrows && !options_.split && std::ranges::all_of(rows, has_attribute)) {
    reporter_.warn(in_quotes(rows[0][1]), " is read as one name; if the number is a weight, pass ",
                   option("columns", 1, 3));
  }
}

void TableWarnings::check_preamble() {
  const Preamble& preamble = layout_.preamble;
  if (preamble.konect == Preamble::Konect::bipartite) {
    reporter_.warn("'% bip' says that the columns number two different sets, but equal numbers ",
                   "are read as one vertex; give one column a prefix to keep them apart");
  }
  if (preamble.snap_undirected && !options_.undirected) {
    reporter_.warn("a comment calls the graph undirected, but each row is read as one directed ",
                   "edge; to take it both ways, pass ", option("undirected", true));
  }
}

void TableWarnings::check_kinds_of_ids() {
  const SampleRow header{layout_.header};
  const std::string_view from = kind_of_ids(header[layout_.from]);
  const std::string_view to = kind_of_ids(header[layout_.to]);
  const auto is_end = [](std::string_view kind) {
    return is_one_of(lowered(kind), "source src from");
  };
  if (from.empty() || to.empty() || from == to || is_end(from)) return;
  reporter_.warn("the header has ids of ", in_quotes(from), " and of ", in_quotes(to),
                 ", but equal ids ",
                 "are read as one vertex; give one column a prefix to keep them apart");
}

/// Many programs write the counts of vertices and edges in the first row.
void TableWarnings::check_counts(MetisFit metis) {
  const std::uint64_t rows = sink_.rows();
  const Sample sample = layout_.first_rows;
  if (options_.header || !layout_.header.empty() || sample.empty()) return;
  const SampleRow& first = sample[0];
  const auto vertices = integer_id(first[0]);
  if (!vertices || (rows < 3 && metis != MetisFit::wholly)) return;
  const auto edges = integer_id(first[first.cells.size() == 3 && first[0] == first[1] ? 2 : 1]);
  const auto within = [&](const SampleRow& row) {
    return std::max(integer_id(row[0]).value_or(~0ULL), integer_id(row[1]).value_or(~0ULL)) <=
           *vertices;
  };
  const std::uint64_t others = rows - 1;
  const bool as_list = edges == others && std::all_of(sample.begin() + 1, sample.end(), within);
  const auto arcs = integer_id(first[1]);
  const bool as_metis =
      metis == MetisFit::wholly ||
      (metis == MetisFit::so_far && *vertices >= others && (arcs == others || arcs == 2 * others));
  if (!as_list && !as_metis) return;
  reporter_.warn("read the first row as an edge, though it could count the vertices and edges; ",
                 "if it does, pass ", as_metis ? option("format", "metis") + " or " : "",
                 option("header", true), " (if not, ", option("header", false), ")");
}

}  // namespace reach::input
