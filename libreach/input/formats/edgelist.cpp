// Delimited lists, one edge a row: CSV and its kin, SNAP, KONECT, networkx, Gephi, Neo4j, LDBC.
#include "format/file.hpp"
#include "input/formats/format.hpp"
#include "input/formats/metis.hpp"
#include "input/table/doubts.hpp"
#include "input/table/plain_rows.hpp"
#include "input/table/rows.hpp"

namespace reach::input {
namespace {

using Konect = Preamble::Konect;

void meet_declarations(const Preamble& preamble, std::uint64_t rows, const Job& job) {
  if (preamble.edges && rows < *preamble.edges) {
    const std::string cause = concat("a comment declares ", *preamble.edges,
                                     " edges but the file has ", rows, "; it may be truncated");
    if (!job.options.skip_bad_lines) {
      job.origin.refuse(cause, "; to take what there is, pass --skip-bad-lines");
    }
    job.findings.warn(cause);
  }
  if (preamble.vertices > format::max_vertices) {
    job.origin.refuse("it declares more than the ", format::max_vertices,
                      " vertices an index holds");
  }
  if (preamble.konect != Konect::bipartite) job.edges.add_vertices(1, preamble.vertices);
}

void read(Text& text, const Job& job) {
  const MetisFit metis = metis_fit({text.view(), text.ended(), "", true});
  const Layout layout = find_layout(text, job.options, nullptr, job.findings);
  if (layout.preamble.konect == Konect::undirected) {
    job.edges.make_undirected();
    job.findings.describe("both ways, as '% sym' says");
  }
  Intake intake{job.edges};
  Doubts doubts(layout, job.options, job.findings);
  PlainRows plain_rows(job.workspace, text, layout, doubts, intake);
  Rows rows(text, layout, job.findings);
  for (Rows::Kind kind{}; kind != Rows::Kind::end;) {
    plain_rows.read();
    kind = rows.next();
    if (kind != Rows::Kind::pair && kind != Rows::Kind::dropped) continue;
    doubts.see(rows.line(), rows.from(), rows.to());
    if (kind == Rows::Kind::dropped) {
      ++intake.dropped;
    } else {
      intake.add(rows.from(), rows.to(), is_undirected(rows.fields(), layout));
    }
  }
  meet_declarations(layout.preamble, intake.kept + intake.dropped, job);
  if (intake.undirected > 0) {
    job.findings.describe(intake.undirected, " of type Undirected taken both ways");
  }
  if (!layout.filter.empty()) describe_filtering(job.findings, intake.kept, intake.dropped);
  doubts.conclude(intake.kept + intake.dropped, rows.glued_comment(), metis);
}

bool recognises(const Head& /*head*/) { return true; }

}  // namespace

const Format edgelist_format{
    "edgelist", "edge list", "csv tsv edges edgelist", "columns header delimiter where",
    recognises, read};

}  // namespace reach::input
