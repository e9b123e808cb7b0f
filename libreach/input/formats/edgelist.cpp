// Delimited lists, one edge a row: CSV and its kin, SNAP, KONECT, networkx, Gephi, Neo4j, LDBC.
#include "input/formats/format.hpp"
#include "input/formats/metis.hpp"
#include "input/table/parallel_reader.hpp"

namespace reach::input {
namespace {

void check_declared_edges(const Preamble& preamble, std::uint64_t rows,
                          const ReadContext& context) {
  if (preamble.edges && rows < *preamble.edges) {
    const std::string cause = concat("a comment declares ", *preamble.edges,
                                     " edges but the file has ", rows, "; it may be truncated");
    if (!context.options.skip_bad_lines) {
      context.file.refuse(cause, "; to take what there is, pass ", option("skip_bad_lines", true));
    }
    context.reporter.warn(cause);
  }
}

class ListReader {
 public:
  ListReader(Text& text, const Layout& layout, const ReadContext& context, Reporter& reporter)
      : layout_(layout),
        context_(context),
        sink_(context.workspace, layout, context.options, context.edges),
        warnings_(layout, context.options, sink_, reporter),
        rows_(text, layout, reporter),
        plain_rows_(context.workspace, text, layout, rows_, warnings_, sink_,
                    context.division.report != nullptr) {}

  void read_all() {
    for (RowKind kind{}; (kind = next()) != RowKind::end;) take(kind);
  }

  void read_as_worker(RangeReport& report) {
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;  // The caller holds all reports.
    std::size_t bytes = 0;
    for (RowKind kind{}; !report.is_refused && (kind = next()) != RowKind::end;) {
      const bool is_row = kind == RowKind::pair || kind == RowKind::dropped;
      if (is_row && rows_.is_ordinary() && !sink_.waits_for(rows_.from()) &&
          !sink_.waits_for(rows_.to()) && !warnings_.needs(rows_.fields(), kind == RowKind::pair)) {
        add(kind);
      } else if (rows_.row() != "\n") {
        // A warning that has seen enough rows needs no more.
        if (is_row) warnings_.see(rows_.line(), rows_.fields(), kind == RowKind::pair);
        bytes += report.rows.emplace_back(rows_.line(), rows_.row()).second.size();
        if (bytes > most_bytes) context_.file.refuse("too many rows are left to the caller");
        report.is_refused = kind == RowKind::bad && !context_.options.skip_bad_lines;
      }
    }
    report.is_cut |= rows_.ends_in_quotes();
    report.dropped = sink_.dropped();
    report.kept = sink_.rows() - sink_.dropped();
  }

  void read_as_caller(std::span<const RangeReport> reports) {
    std::uint64_t lines = 0;
    for (const RangeReport& report : reports) {
      for (const auto& [line, row] : report.rows) take(rows_.read_apart(lines + line, row));
      if (report.is_refused) context_.file.refuse("a worker has read another file of this name");
      lines += report.lines;
      sink_.count_kept_elsewhere(report.kept);
      sink_.drop(report.dropped);
    }
  }

  void finish(MetisFit metis) {
    check_declared_edges(layout_.preamble, sink_.rows(), context_);
    sink_.finish(context_.reporter);
    warnings_.finish(context_.edges, metis);
  }

 private:
  /// Takes the plain rows that come next, and reads the row after them.
  RowKind next() {
    if (!layout_.relation || !context_.edges.keeps_relations()) plain_rows_.read();
    return rows_.next();
  }

  void take(RowKind kind) {
    if (kind != RowKind::pair && kind != RowKind::dropped) return;
    warnings_.see(rows_.line(), rows_.fields(), kind == RowKind::pair);
    add(kind);
  }

  void add(RowKind kind) {
    if (kind == RowKind::dropped) return sink_.drop();
    sink_.add(rows_.from(), rows_.to(), is_undirected(rows_.fields(), layout_),
              relation_of(rows_.fields(), layout_));
  }

  const Layout& layout_;
  const ReadContext& context_;
  RowSink sink_;
  TableWarnings warnings_;
  RowReader rows_;
  ParallelReader plain_rows_;
};

/// Reads a worker's range. `whole` is the text of the whole file, at its first row.
void read_list_range(Text& whole, const Layout& layout, const ReadContext& context) {
  const ByteRange range = context.division.range;
  RangeReport& report = *context.division.report;
  report.is_whole_file = !is_divisible(context.file);
  InputFile file(context.workspace.budget, context.file.path);
  std::optional<Text> own;
  if (!report.is_whole_file) {
    own.emplace(file, lines_of_range(context.file, range), Text::Buffering::blocks);
    own->forbid_zero_bytes();
    if (!is_divisible(file)) file.refuse("its encoding changes");
    while (range.first == 0 && own->line() < whole.line() && !report.is_cut) {
      const auto line = own->peek_line();
      if (line) own->consume(line->size() + 1, 1);
      report.is_cut = !line;
    }
  }
  Text& text = own ? *own : whole;
  InputOptions lenient;
  lenient.skip_bad_lines = true;
  Reporter unheard(file, lenient);  // The caller finds the same in the rows of the report.
  ListReader(text, layout, context, unheard).read_as_worker(report);
  report.lines = text.line() - 1;
}

void read_edgelist(Text& text, const ReadContext& context) {
  const MetisFit metis = metis_fit({text.view(), text.ended(), "", true});
  const Layout layout = find_layout(text, context.options, context.reporter);
  if (layout.preamble.konect == Preamble::Konect::undirected) {
    context.edges.make_undirected();
    context.reporter.describe("both ways, as '% sym' says");
  }
  if (context.division.report != nullptr) return read_list_range(text, layout, context);
  if (layout.preamble.konect != Preamble::Konect::bipartite)
    context.declare_vertices(layout.preamble.vertices);
  ListReader reader(text, layout, context, context.reporter);
  const auto reports = context.division.reports;
  reports.empty() ? reader.read_all() : reader.read_as_caller(reports);
  reader.finish(metis);
}

bool is_edgelist(const FileHead& /*head*/) { return true; }

}  // namespace

extern const Format edgelist_format{
    "edgelist",
    "edge list",
    "csv tsv edges edgelist",
    "columns header delimiter where comments quotes split null relation",
    is_edgelist,
    read_edgelist};

}  // namespace reach::input
