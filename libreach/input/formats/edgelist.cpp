// Delimited lists, one edge a row: CSV and its kin, SNAP, KONECT, networkx, Gephi, Neo4j, LDBC.
#include "format/file.hpp"
#include "ids.hpp"
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/table/integer_rows.hpp"
#include "input/table/rows.hpp"

namespace reach::input {
namespace {

using Konect = Preamble::Konect;

/// Watches a first row of words that may be a header nobody could know: "pkg,needs".
class FirstRowWatch {
 public:
  FirstRowWatch(const Layout& layout, const InputOptions& options) {
    if (options.header || !layout.header.empty() || layout.first_rows.empty()) return;
    from_ = layout.first_rows[0][layout.from];
    to_ = layout.first_rows[0][layout.to];
    if (!from_.empty() && !to_.empty() && !is_number(from_) && !is_number(to_)) missing_ = 2;
  }

  void see(std::string_view from, std::string_view to) {
    if (missing_ > 0 && (from == from_ || from == to_ || to == from_ || to == to_)) --missing_;
  }

  void conclude(Findings& findings) const {
    if (missing_ != 1) return;
    findings.warn("read the first row as an edge, though neither ", shown(from_), " nor ",
                  shown(to_), " occurs again; if it names the columns, pass --header (if not, ",
                  "--no-header)");
  }

 private:
  std::string from_;
  std::string to_;
  int missing_ = 0;  ///< Rows with those words, the first included, until the doubt is gone.
};

/// Warns if the first row looks like the counts of what follows, as many programs write them.
void doubt_counts(const Layout& layout, std::uint64_t rows, bool fits_metis, const Job& job) {
  if (job.options.header || !layout.header.empty() || layout.first_rows.empty() || rows < 3) return;
  const SampleRow& first = layout.first_rows[0];
  const auto vertices = integer_id(first[0]);
  const auto edges = integer_id(first[first.cells.size() == 3 && first[0] == first[1] ? 2 : 1]);
  if (!vertices || !edges) return;
  const auto within = [&](const SampleRow& row) {
    return integer_id(row[0]).value_or(~0ULL) <= *vertices &&
           integer_id(row[1]).value_or(~0ULL) <= *vertices;
  };
  const bool as_list = *edges == rows - 1 &&
                       std::all_of(layout.first_rows.begin() + 1, layout.first_rows.end(), within);
  const bool as_metis =
      fits_metis && *vertices >= rows - 1 && (*edges == rows - 1 || *edges == 2 * (rows - 1));
  if (!as_list && !as_metis) return;
  job.findings.warn("read the first row as an edge, though it could count the vertices and edges; ",
                    "if it does, pass ", as_metis ? "--format metis or " : "", "--header",
                    " (if not, --no-header)");
}

void heed_preamble(const Layout& layout, const Job& job) {
  const Preamble& preamble = layout.preamble;
  if (preamble.konect == Konect::undirected) {
    job.edges.make_undirected();
    job.findings.describe("both ways, as '% sym' says");
  }
  if (preamble.konect == Konect::bipartite) {
    job.findings.warn("'% bip' says that the columns number two different sets, but equal numbers ",
                      "are read as one vertex; give one column a prefix to keep them apart");
  }
  if (preamble.snap_undirected && !job.options.undirected) {
    job.findings.warn("a comment calls the graph undirected, but each row is read as one directed ",
                      "edge; to take it both ways, pass --undirected");
  }
  const auto doubtful = sample_of(preamble.doubtful_comment + '\n', layout.dialect);
  if (!doubtful.empty() && doubtful[0].cells.size() == layout.dialect.width) {
    job.findings.warn("took ", shown(preamble.doubtful_comment), " for a comment; if it is an ",
                      "edge, put a line that starts with # above it");
  }
}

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
  heed_preamble(layout, job);
  std::optional<IntegerRows> integers;
  if (IntegerRows::suit(layout)) integers.emplace(job.workspace, layout);
  Rows rows(text, layout, job.findings);
  FirstRowWatch watch(layout, job.options);
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;
  std::uint64_t undirected = 0;
  for (Rows::Kind kind{}; kind != Rows::Kind::end;) {
    if (integers) kept += integers->read(text, job.edges);
    kind = rows.next();
    if (kind != Rows::Kind::pair && kind != Rows::Kind::dropped) continue;
    watch.see(rows.from(), rows.to());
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
  watch.conclude(job.findings);
  doubt_counts(layout, kept + dropped, fits_metis, job);
}

bool recognises(const Head& /*head*/) { return true; }

}  // namespace

const Format edgelist_format{
    "edgelist", "edge list", "csv tsv edges edgelist", "columns header delimiter where",
    recognises, read};

}  // namespace reach::input
