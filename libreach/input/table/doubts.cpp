#include "input/table/doubts.hpp"

#include "base/ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// An integer as a spreadsheet or NumPy may have written it: 7.0, 7e+00, 7,000.
bool is_dressed_integer(std::string_view name) {
  if (!is_digit(name.front()) || !is_digit(name.back())) return false;
  const std::string_view rest(std::find_if_not(name.begin(), name.end(), is_digit), name.end());
  if (rest.size() < 2) return false;
  if (rest.size() == 4 && contains("., ", rest.substr(0, 1))) return all_digits(rest.substr(1));
  if (rest[0] == '.' && rest.find_first_not_of('0', 1) == std::string_view::npos) return true;
  return name.size() > 4 && name[name.size() - 3] == '+' && is_number(name);
}

/// Why the name may not be what was meant, if there is a reason.
std::string_view oddity_of(std::string_view name) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  if (name.empty()) return "";
  if (name.size() <= 4 && (name.size() == 1 ? name == "-" : contains(name, "N") || name == "n/a") &&
      is_one_of(name, "- \\N NA N/A n/a #N/A NaN NULL None")) {
    return "may mark a missing value, but is read as a vertex that joins all such rows";
  }
  if (is_blank(name.front()) || is_blank(name.back()) || name.starts_with(no_break_space) ||
      name.ends_with(no_break_space)) {
    return "keeps the space at its end, and is not the vertex without it";
  }
  return is_dressed_integer(name) ? "is read as text, and is not the vertex of the plain integer"
                                  : "";
}

/// What the ids under this heading number: "Person" for "Person.id" and for ":START_ID(Person)".
std::string_view kind_of_ids(std::string_view heading) {
  if (heading.ends_with(".id")) return heading.substr(0, heading.size() - 3);
  const std::size_t open = heading.find("_ID(");
  return open == std::string_view::npos ? "" : heading.substr(open + 4, heading.size() - open - 5);
}

}  // namespace

Doubts::Doubts(const Layout& layout, const InputOptions& options, Findings& findings)
    : layout_(layout), options_(options), findings_(findings) {
  if (options.header || layout.first_rows.empty()) return;
  if (!layout.header.empty() && !layout.header_is_guess) return;
  const SampleRow first{layout.header.empty() ? layout.first_rows[0].cells : layout.header};
  const auto is_word = [](std::string_view cell) { return !cell.empty() && !is_number(cell); };
  if (!is_word(first[layout.from]) || !is_word(first[layout.to])) return;
  first_from_ = first[layout.from];
  first_to_ = first[layout.to];
}

bool Doubts::would_note(std::string_view from, std::string_view to) const {
  const auto is_notable = [&](std::string_view name) {
    return is_echo(name) || (!has_odd_name_ && !oddity_of(name).empty()) ||
           (hash_name_.empty() && name.starts_with('#'));
  };
  return is_notable(from) || is_notable(to);
}

void Doubts::see(std::uint64_t line, std::string_view from, std::string_view to) {
  if (is_echo(from) || is_echo(to)) ++echoes_;
  see_name(line, from);
  see_name(line, to);
}

void Doubts::see_name(std::uint64_t line, std::string_view name) {
  if (hash_name_.empty() && name.starts_with('#')) hash_name_ = name;
  const std::string_view oddity = has_odd_name_ ? "" : oddity_of(name);
  if (oddity.empty()) return;
  has_odd_name_ = true;
  findings_.warn(shown(name), " in line ", line, " ", oddity);
}

void Doubts::conclude(std::uint64_t rows, std::uint64_t glued_comment, MetisFit metis) {
  if (!first_from_.empty() && layout_.header.empty() && echoes_ == 1) {
    findings_.warn("read the first row as an edge, though neither ", shown(first_from_), " nor ",
                   shown(first_to_), " occurs again; if it names the columns, pass --header ",
                   "(if not, --no-header)");
  }
  if (!first_from_.empty() && !layout_.header.empty() && echoes_ > 0) {
    findings_.warn(header_in_doubt(layout_.header));
  }
  if (glued_comment > 0 && !hash_name_.empty()) {
    findings_.warn("took line ", glued_comment, " for a comment, though ", shown(hash_name_),
                   " is a vertex; a name that starts a line with # needs quotes");
  }
  doubt_marks();
  doubt_preamble();
  doubt_kinds_of_ids();
  doubt_counts(rows, metis);
}

/// In "(1, 2)" and "1: 2" punctuation clings to one column, whose names then never meet the
/// other's.
void Doubts::doubt_marks() {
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
    for (const char mark : std::string_view("([{:;,")) {
      if (count_marked(one, mark) < std::ssize(rows) || count_marked(other, mark) > 0) continue;
      return findings_.warn("the ", shown({&mark, 1}), " in ", shown(rows[0][one]),
                            " is read as part of the name, and only column ", one + 1, " has it; ",
                            mark == ':' ? "for an adjacency list, pass --format adjlist"
                                        : "if it is punctuation, remove it, as with tr -d");
    }
  }
}

void Doubts::doubt_preamble() {
  const Preamble& preamble = layout_.preamble;
  if (preamble.konect == Preamble::Konect::bipartite) {
    findings_.warn("'% bip' says that the columns number two different sets, but equal numbers ",
                   "are read as one vertex; give one column a prefix to keep them apart");
  }
  if (preamble.snap_undirected && !options_.undirected) {
    findings_.warn("a comment calls the graph undirected, but each row is read as one directed ",
                   "edge; to take it both ways, pass --undirected");
  }
  const auto doubtful = sample_of(preamble.doubtful_comment + '\n', layout_.dialect);
  if (!doubtful.empty() && doubtful[0].cells.size() == layout_.dialect.width) {
    findings_.warn("took ", shown(preamble.doubtful_comment), " for a comment; if it is an ",
                   "edge, put a line that starts with # above it");
  }
}

void Doubts::doubt_kinds_of_ids() {
  const SampleRow header{layout_.header};
  const std::string_view from = kind_of_ids(header[layout_.from]);
  const std::string_view to = kind_of_ids(header[layout_.to]);
  const auto is_end = [](std::string_view kind) {
    return is_one_of(lowered(kind), "source src from");
  };
  if (from.empty() || to.empty() || from == to || is_end(from)) return;
  findings_.warn("the header has ids of ", shown(from), " and of ", shown(to), ", but equal ids ",
                 "are read as one vertex; give one column a prefix to keep them apart");
}

/// Many programs write the counts of vertices and edges in the first row.
void Doubts::doubt_counts(std::uint64_t rows, MetisFit metis) {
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
  findings_.warn("read the first row as an edge, though it could count the vertices and edges; ",
                 "if it does, pass ", as_metis ? "--format metis or " : "", "--header",
                 " (if not, --no-header)");
}

}  // namespace reach::input
