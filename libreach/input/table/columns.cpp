#include "input/table/columns.hpp"

#include <map>

#include "base/ids.hpp"
#include "input/strings.hpp"
#include "input/table/layout.hpp"

namespace reach::input {
namespace {

/// KONECT has a weight and a time after the ends. In a wider table the ends could be anywhere.
constexpr std::size_t most_unnamed_columns = 4;

bool is_text(std::string_view cell) { return !is_number(cell); }

/// Whether the first column goes 0, 1, 2 or 1, 2, 3 for too long to be chance.
bool counts_rows(Sample rows) {
  if (rows.size() < 5) return false;
  std::uint64_t number = rows[0][0] == "0" ? 0 : 1;
  return std::ranges::all_of(rows,
                             [&](const SampleRow& row) { return row[0] == concat(number++); });
}

/// Whether rows of integers could each be a vertex and its successors: no vertex has two rows or
/// a successor twice, and the later columns vary, over numbers as large as the second column's.
bool could_be_adjacency(Sample rows, std::size_t width) {
  if (rows.size() < 2 || distinct_values(rows, 0) < rows.size()) return false;
  std::vector<std::uint64_t> highest(width);
  for (const SampleRow& row : rows) {
    for (std::size_t column = 0; column < width; ++column) {
      const auto id = integer_id(row[column]);
      if (!id || std::ranges::count(std::span(row.cells).subspan(1), row[column]) > 1) return false;
      highest[column] = std::max(highest[column], *id);
    }
  }
  for (std::size_t column = 2; column < width; ++column) {
    const auto [low, high] = std::minmax(highest[1], highest[column]);
    if (high / 10 > low || distinct_values(rows, column) < 2) return false;
  }
  return true;
}

/// Whether a column names the relation between its two neighbours: "a likes b", "1 -> 2".
bool could_be_relation(Sample rows, std::size_t column) {
  if (!column_is(rows, column, is_text) || shared_values(rows, column - 1, column) > 0)
    return false;
  const bool after_numbers = column_is(rows, column - 1, is_number);
  if (after_numbers != column_is(rows, column + 1, is_number)) return false;
  const std::size_t relations = distinct_values(rows, column);
  return after_numbers ||
         (2 * relations <= rows.size() && distinct_values(rows, column + 1) > relations);
}

/// Whether a column and the next share integers, while the column before holds something else, such
/// as a weight or a date.
bool could_be_ends(Sample rows, std::size_t column) {
  return column_is(rows, column, all_digits) && column_is(rows, column + 1, all_digits) &&
         !column_is(rows, column - 1, all_digits) && shared_values(rows, column - 1, column) == 0 &&
         shared_values(rows, column, column + 1) > 0;
}

/// Cytoscape's SIF has a vertex, a relation and any number of successors in a row. `columns` would
/// drop successors, and an adjacency list would make the relation a vertex.
bool is_interaction_list(Sample rows) {
  const auto is_longer = [](const SampleRow& row) { return row.filled() > 3; };
  const auto is_as_first = [&](const SampleRow& row) {
    return row.cells.size() == rows[0].cells.size();
  };
  if (std::ranges::none_of(rows, is_longer) || std::ranges::all_of(rows, is_as_first)) return false;
  if (!column_is(rows, 1, is_text) || shared_values(rows, 0, 1) + shared_values(rows, 1, 2) > 0) {
    return false;
  }
  return shared_values(rows, 0, 2) > 0 || could_be_relation(rows, 1);
}

[[noreturn]] void ask_for_columns(const Layout& layout, const Reporter& reporter,
                                  std::string_view cause,
                                  const std::string& advice = option("columns")) {
  const Cells& first = layout.header.empty() ? layout.first_rows[0].cells : layout.header;
  reporter.file().refuse(cause, "; the first row is ",
                         in_quotes(joined(first, {&layout.dialect.separator, 1})),
                         "; name the two with ", advice);
}

/// The width without the columns at the end that are always empty.
std::size_t filled_width(const Layout& layout) {
  std::size_t width = layout.dialect.width;
  const auto is_filled = [&](const SampleRow& row) { return !row[width - 1].empty(); };
  while (width > layout.to + 1 && std::ranges::none_of(layout.first_rows, is_filled)) --width;
  return width;
}

/// The column beside the vertices; or in a wider table, the first whose heading says so.
std::size_t alias_column(const Layout& layout, const Reporter& reporter) {
  const std::size_t width = filled_width(layout);
  if (width <= layout.to + 1) return layout.to;
  const SampleRow first = layout.header.empty() ? layout.first_rows[0] : SampleRow{layout.header};
  const bool is_header = !layout.header.empty() || may_name_ids(first[layout.from]);
  for (std::size_t column = layout.to; is_header && column < width; ++column) {
    if (may_name_aliases(first[column])) return column;
  }
  ask_for_columns(layout, reporter,
                  concat(width, " columns, and no header says which hold the vertex and its alias",
                         layout.dialect.separator == blanks
                             ? " (if aliases have blanks, separate the columns with tabs)"
                             : ""),
                  concat(option("columns"), ", in a build whose only other input is an index"));
}

/// Warns or refuses if the rows suggest that the first two columns are not the ends.
void check_unnamed_ends(const Layout& layout, bool skips_bad_lines, Reporter& reporter) {
  const Sample rows = layout.first_rows;
  const std::size_t from = layout.from;
  const std::size_t to = layout.to;
  const std::string adjacency = option("format", "adjlist");
  if (layout.header.empty() && !layout.of_pairs && is_interaction_list(rows)) {
    constexpr std::string_view cause =
        "rows of different lengths seem to hold a vertex, a relation and more vertices, as in SIF; "
        "write each edge in a row of its own";
    return skips_bad_lines ? reporter.warn(cause) : reporter.file().refuse(cause);
  }
  const std::size_t width = filled_width(layout);
  if (width - from > most_unnamed_columns) {
    const bool ragged = std::ranges::any_of(
        rows, [&](const SampleRow& row) { return row.cells.size() != layout.dialect.width; });
    ask_for_columns(layout, reporter,
                    concat(width, " columns, and no header says which are the ends of the edges",
                           ragged ? concat(" (for an adjacency list, pass ", adjacency, ")") : ""));
  }
  if (layout.of_pairs) return;
  const std::string settled = concat(option("columns"), " or ", adjacency, " settles it");
  for (std::size_t other = to + 1; other < width; ++other) {
    const std::size_t partner = shared_values(rows, from, other) > 0 ? from : to;
    if (!column_is(rows, other, is_text) || shared_values(rows, partner, other) == 0) continue;
    const std::string cause = concat("column ", other + 1, " seems to hold vertices too");
    if (shared_values(rows, from, to) > 0)
      return reporter.warn(cause, ", and is ignored; ", settled);
    ask_for_columns(
        layout, reporter, cause,
        concat(option("columns"), ", as in ", option("columns", partner + 1, other + 1)));
  }
  if (width <= to + 1 || layout.preamble.konect != Preamble::Konect::no) return;
  if (from == 0 && layout.dialect.separator != blanks && counts_rows(rows) &&
      column_is(rows, 1, all_digits) == column_is(rows, 2, all_digits)) {
    reporter.warn("column 1 is read as vertices, but may number the rows; ", settled);
  } else if (could_be_relation(rows, to)) {
    reporter.warn("column ", to + 1, " is read as vertices, but may name a relation, as ",
                  in_quotes(rows[0][to]), " does; if so, pass ",
                  option("columns", from + 1, to + 2));
  } else if (could_be_ends(rows, to)) {
    reporter.warn("column ", from + 1, " is read as vertices, but the next two look more like ",
                  "the ends; if they are, pass ", option("columns", to + 1, to + 2));
  } else if (layout.header.empty() && could_be_adjacency(rows, width)) {
    reporter.warn("read each row as one edge, though all its numbers could be vertices; for an ",
                  "adjacency list, pass ", adjacency, " (if not, ", option("columns", 1, 2), ")");
  }
}

/// The header names the column `ends.to` as a reference to items. Returns the ends that the rows
/// support: the items' column and the reference, or else the columns that `layout` has by default.
NamedEnds follow_reference(const Layout& layout, NamedEnds ends) {
  const Sample rows = layout.first_rows;
  const auto found_in = [&](std::size_t column) { return shared_values(rows, column, ends.to); };
  std::optional<std::size_t> other_items;
  for (std::size_t column = 0; column < layout.header.size(); ++column) {
    if (column == ends.from || column == ends.to || found_in(column) == 0) continue;
    const std::size_t distinct = distinct_values(rows, column);
    if (found_in(ends.from) == 0 && distinct >= distinct_values(rows, ends.from)) {
      ends.from = column;
    } else if (found_in(column) > found_in(ends.from) &&
               distinct >= distinct_values(rows, ends.to)) {
      other_items = column;
    }
  }
  ends.order_neighbours();
  ends.rival.reset();
  if (other_items) ends.rival = {*other_items, ends.to};
  if (std::max(ends.from, ends.to) <= layout.to) return ends;

  const auto is_null_or_number = [](std::string_view cell) {
    return is_sql_null(cell) || is_number(cell);
  };
  const bool has_parents =
      std::ranges::any_of(rows, [&](const SampleRow& row) { return !is_sql_null(row[ends.to]); });
  const bool kinds_differ =
      found_in(ends.from) == 0 &&
      column_is(rows, ends.from, is_number) != column_is(rows, ends.to, is_null_or_number);
  // A table of items has one row for each item, and some items are referred to.
  const bool unreferred = found_in(ends.from) == 0 && found_in(layout.from) == 0;
  const bool repeats = distinct_values(rows, layout.from) < rows.size();
  const bool linked = shared_values(rows, layout.from, layout.to) > 0;
  const bool first_two_are_ends =
      (linked && unreferred) ||
      (has_parents && (kinds_differ || (repeats && (linked || unreferred))));
  if (!first_two_are_ends) return ends;
  return {.from = layout.from, .to = layout.to, .reference = true, .rival = {{ends.from, ends.to}}};
}

/// Takes the ends that the header names, and warns where the header or the rows leave a doubt.
void take_named_ends(Layout& layout, NamedEnds ends, bool is_wide, Reporter& reporter) {
  if (ends.ambiguous) {
    ask_for_columns(layout, reporter, "several columns could hold the ends of the edges");
  }
  if (ends.reference) ends = follow_reference(layout, ends);
  const bool are_first_two = ends.from == layout.from && ends.to == layout.to;
  const bool has_others = is_wide || std::min(ends.from, ends.to) > layout.from;
  const bool dates = !ends.reference && has_others &&
                     column_is(layout.first_rows, ends.from, is_date) &&
                     column_is(layout.first_rows, ends.to, is_date);
  layout.from = ends.from;
  layout.to = ends.to;
  const std::string columns = concat("columns ", ends.from + 1, " and ", ends.to + 1);
  const auto name = [&](std::size_t column) { return in_quotes(layout.header[column]); };
  if (ends.rival && dates) {
    ask_for_columns(layout, reporter, "the columns that are named like the ends hold dates");
  } else if (ends.rival) {
    const auto [items, reference] = *ends.rival;
    reporter.warn("read ", columns, " as the ends, though ", name(reference), " may refer to ",
                  name(items), "; if it does, pass ", option("columns", items + 1, reference + 1));
  } else if (dates) {
    reporter.warn(columns, " are read as vertices, but seem to hold dates; name the ends with ",
                  option("columns"));
  } else if (ends.reference && ends.from > ends.to) {
    reporter.warn("read edges from ", name(ends.from), " to ", name(ends.to),
                  ", though they would ",
                  "run from left to right if the columns were neighbours; pass ",
                  option("columns", ends.from + 1, ends.to + 1), " or ",
                  option("columns", ends.to + 1, ends.from + 1));
  } else if (ends.resembles && !are_first_two && !layout.header_is_certain) {
    reporter.warn("took the first row for a header, and read edges from ", name(ends.from), " to ",
                  name(ends.to), ", though these may be vertices; if the row is an edge, pass ",
                  option("header", false), " (if not, ", option("header", true), ")");
  }
}

/// The end that holds each item's parent: a reference by its name, or the second end in a table
/// with one row for each item.
std::optional<std::size_t> parent_column(const Layout& layout, bool has_direction) {
  if (layout.of_pairs || layout.header.size() <= std::max(layout.from, layout.to)) return {};
  for (const std::size_t end : {layout.to, layout.from}) {
    if (role_of(layout.header[end]) == ColumnRole::reference) return end;
  }
  const Sample rows = layout.first_rows;
  const bool of_items = !has_direction && layout.filter.empty() &&
                        distinct_values(rows, layout.from) == rows.size() &&
                        shared_values(rows, layout.from, layout.to) > 0;
  return of_items ? std::optional(layout.to) : std::nullopt;
}

/// Whether two rows with the same "id" differ in the column `status`. The rows are then versions of
/// one edge, as in SNOMED's full release, and no filter of single rows gives the current graph.
bool is_history(const Layout& layout, std::size_t status) {
  const auto is_id = [](const std::string& name) { return equal_ignoring_case(name, "id"); };
  const std::size_t id = std::ranges::find_if(layout.header, is_id) - layout.header.begin();
  if (id == layout.header.size() || id == layout.from || id == layout.to) return false;
  std::map<std::string_view, std::string_view> first_status;
  return std::ranges::any_of(layout.first_rows, [&](const SampleRow& row) {
    return !row[id].empty() &&
           first_status.emplace(row[id], row[status]).first->second != row[status];
  });
}

/// Finds what the columns beside the ends say about each row.
void find_qualifiers(Layout& layout, Reporter& reporter) {
  for (std::size_t column = 0; column < layout.header.size(); ++column) {
    if (column == layout.from || column == layout.to) continue;
    const std::string& name = layout.header[column];
    if (equal_ignoring_case(name, "type")) layout.type = column;
    if (!layout.relation && name.ends_with(":TYPE")) layout.relation = column;
    const ColumnRole role = role_of(name);
    const bool is_status = role == ColumnRole::active || role == ColumnRole::retired;
    // In a table of items, a type is the item's.
    const bool is_relation =
        role == ColumnRole::relation || (role == ColumnRole::type && !layout.parent);
    if (is_status && !layout.of_pairs && is_history(layout, column)) {
      reporter.warn(
          "rows with the same id differ in ", in_quotes(name), ", so they are versions of ",
          "one edge, and an edge that was retired later is read too; keep only the latest ",
          "row of each id, as a snapshot does");
    } else if ((is_status || is_relation) && column != layout.relation &&
               !layout.filter.uses(column)) {
      layout.watched.push_back({column, name.substr(0, 100), role});
    }
  }
}

}  // namespace

std::string WatchedColumn::see(std::string_view value, std::uint64_t line) {
  if (is_settled || value.empty() || value == usual) return "";
  if (role == ColumnRole::active || role == ColumnRole::retired) {
    std::string_view keeping = "1 t true True TRUE Y y yes Yes YES";
    std::string_view retiring = "0 f false False FALSE N n no No NO";
    if (role == ColumnRole::retired) std::swap(keeping, retiring);
    usual = value;
    is_settled = !is_one_of(value, keeping);
    while (!keeping.empty()) {
      const std::string_view opposite = take_word(keeping);
      if (take_word(retiring) != value) continue;
      return concat("line ", line, " is read as an edge, though its ", in_quotes(name), " is ",
                    value, "; unless such rows retire earlier rows, leave them out with ",
                    option("where", name, opposite));
    }
    return "";
  }
  const bool is_direction = is_one_of(lowered(value), "directed undirected mixed");  // Gephi's.
  is_settled = role == ColumnRole::type && (is_direction || is_number(value));
  if (usual.empty()) usual = value;
  if (is_settled || value == usual) return "";
  is_settled = true;
  return concat("column ", in_quotes(name), " tells relations apart, such as ", in_quotes(usual),
                " and ", in_quotes(value), ", but all are read as edges; choose with ",
                option("where", name, usual.substr(0, 100)), ", once for each, or store them with ",
                option("relation", name));
}

void choose_columns(Layout& layout, std::size_t first_data_column, const InputOptions& options,
                    Reporter& reporter) {
  std::size_t width = layout.dialect.width;
  for (const SampleRow& row : layout.first_rows) width = std::max(width, row.cells.size());
  const auto column = [&](const std::string& name) {
    return find_column(reporter.file(), name, layout.header, width);
  };
  const auto ends = named_ends(layout.header);
  if (options.relation) layout.relation = column(*options.relation);
  layout.from = first_data_column + (layout.relation == first_data_column ? 1 : 0);
  layout.to = layout.from + (layout.relation == layout.from + 1 ? 2 : 1);
  if (options.columns) {
    layout.from = column(options.columns->first);
    layout.to = column(options.columns->second);
    if (layout.from == layout.to) {
      fail(Error::Kind::argument, option("columns"), " names one column twice");
    }
  } else if (layout.of_aliases) {
    layout.to = alias_column(layout, reporter);
  } else if (ends) {
    take_named_ends(layout, *ends, width >= 4, reporter);
  } else if (!layout.relation || width > first_data_column + 3) {
    check_unnamed_ends(layout, options.skip_bad_lines, reporter);
  }
  if (layout.relation == layout.from || layout.relation == layout.to ||
      (layout.relation && layout.to >= width)) {
    fail(Error::Kind::argument, reporter.file().name, ": ", option("relation"),
         " names a column that holds vertices; name their two with ", option("columns"));
  }
  for (const auto& [name, value] : options.where) layout.filter.allow(column(name), value);
  layout.parent = parent_column(layout, ends && ends->sure);
  find_qualifiers(layout, reporter);
}

ColumnChoice choose_table_columns(const std::string& table_name, const Cells& names,
                                  const std::vector<Cells>& first_rows, InputOptions options) {
  Budget no_buffers(0);
  const InputFile table(no_buffers, table_name);
  Reporter reporter(table, options);
  Layout layout;
  layout.header = names;
  layout.header_is_certain = true;
  layout.dialect = {.separator = ',', .width = names.size()};
  for (const Cells& cells : first_rows) layout.first_rows.push_back({cells});
  if (!options.columns && !named_ends(names)) {
    Cells unused;
    for (std::size_t number = 1; number <= names.size(); ++number) unused.push_back(concat(number));
    const auto use = [&](const std::string& name) {
      std::erase(unused, concat(find_column(table, name, names, names.size()) + 1));
    };
    if (options.relation) use(*options.relation);
    for (const auto& condition : options.where) {
      if (unused.size() > 2) use(condition.first);
    }
    if (unused.size() != 2) {
      table.refuse("which of ", in_quotes(joined(names, ", ")), " are an edge's ends? Pass ",
                   option("columns", "source", "target"));
    }
    options.columns = {unused[0], unused[1]};
  }
  choose_columns(layout, 0, options, reporter);
  return {std::move(layout), reporter.findings("", "").report.warnings};
}

}  // namespace reach::input
