// Delimited lists, one edge a row: CSV and its kin, SNAP, KONECT, networkx, Gephi, Neo4j, LDBC.
#include "format/file.hpp"
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/table/doubts.hpp"
#include "input/table/integer_rows.hpp"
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

bool is_undirected(const Rows& rows, const Layout& layout) {
  return layout.type && *layout.type < rows.fields().size() &&
         equal_but_for_case(rows.fields()[*layout.type], "undirected");
}

void read(Text& text, const Job& job) {
  const bool fits_metis = metis_format.recognises({text.view(), text.ended(), "", true});
  const Layout layout = find_layout(text, job.options, nullptr, job.findings);
  if (layout.preamble.konect == Konect::undirected) {
    job.edges.make_undirected();
    job.findings.describe("both ways, as '% sym' says");
  }
  std::optional<IntegerRows> integers;
  if (IntegerRows::suit(layout)) integers.emplace(job.workspace, layout);
  Rows rows(text, layout, job.findings);
  Doubts doubts(layout, job.options, job.findings);
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;
  std::uint64_t undirected = 0;
  for (Rows::Kind kind{}; kind != Rows::Kind::end;) {
    if (integers) kept += integers->read(text, job.edges);
    kind = rows.next();
    if (kind != Rows::Kind::pair && kind != Rows::Kind::dropped) continue;
    doubts.see(rows.line(), rows.from(), rows.to());
    if (kind == Rows::Kind::dropped) {
      ++dropped;
      continue;
    }
    const bool both_ways = is_undirected(rows, layout);
    job.edges.add(rows.from(), rows.to(), both_ways ? Ways::both : Ways::one);
    undirected += both_ways ? 1 : 0;
    ++kept;
  }
  meet_declarations(layout.preamble, kept + dropped, job);
  if (undirected > 0) job.findings.describe(undirected, " of type Undirected taken both ways");
  if (!layout.filter.empty()) describe_filtering(job.findings, kept, dropped);
  doubts.conclude(kept + dropped, fits_metis);
}

bool recognises(const Head& /*head*/) { return true; }

}  // namespace

const Format edgelist_format{
    "edgelist", "edge list", "csv tsv edges edgelist", "columns header delimiter where",
    recognises, read};

}  // namespace reach::input
