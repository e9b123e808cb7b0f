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

void read_edgelist(Text& text, const ReadContext& context) {
  const MetisFit metis = metis_fit({text.view(), text.ended(), "", true});
  const Layout layout = find_layout(text, context.options, nullptr, context.reporter);
  if (layout.preamble.konect == Preamble::Konect::undirected) {
    context.edges.make_undirected();
    context.reporter.describe("both ways, as '% sym' says");
  }
  if (layout.preamble.konect != Preamble::Konect::bipartite)
    context.declare_vertices(layout.preamble.vertices);
  RowSink sink(context.workspace, layout, context.options, context.edges);
  TableWarnings warnings(layout, context.options, sink, context.reporter);
  RowReader rows(text, layout, context.reporter);
  ParallelReader plain_rows(context.workspace, text, layout, rows, warnings, sink);
  for (RowKind kind{}; kind != RowKind::end;) {
    if (!layout.relation || !context.edges.keeps_relations()) plain_rows.read();
    kind = rows.next();
    if (kind != RowKind::pair && kind != RowKind::dropped) continue;
    warnings.see(rows.line(), rows.fields(), kind == RowKind::pair);
    if (kind == RowKind::dropped) {
      sink.drop();
    } else {
      sink.add(rows.from(), rows.to(), is_undirected(rows.fields(), layout),
               relation_of(rows.fields(), layout));
    }
  }
  check_declared_edges(layout.preamble, sink.rows(), context);
  sink.finish(context.reporter);
  warnings.finish(context.edges, metis);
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
