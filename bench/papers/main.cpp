// Prints tables, which docs/methods.md sums up: what the papers report, beside what the methods
// here give on the same graphs. Every figure is a count, and so the same on every machine.
#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>

#include "format/grail.hpp"
#include "format/rdd.hpp"
#include "reach/builder.hpp"
#include "reach/index.hpp"
#include "sampling.hpp"
#include "store/mapped_rows.hpp"

namespace reach::bench {
namespace {

/// What the papers say of one graph. A zero or an empty text stands for nothing.
struct Published {
  std::string file;
  std::string name;
  double ferrari_local = 0;  ///< KB at k = 3: Table 6a of FERRARI.
  double ferrari_global = 0;
  int grail_dimensions = 0;  ///< Table 15 of GRAIL.
  double grail_exceptions = 0;
  std::string rdd_levels = {};  ///< Table 7 of RDD.
};

Published published(const std::filesystem::path& path) {
  const std::vector<Published> all{
      {"arXiv_sub_6000-1.gra", "arXiv", 243.86, 275.33, 5, 3'754'315,
       "5108 / 58243 | 3384 / 18631 | 2832 / 17833 | 2736 / 17646 | 2090 / 5456"},
      {"pubmed_sub_9000-1.gra", "PubMed", 283.68, 413.06, 0, 0,
       "2656 / 9514 | 2515 / 9359 | 2334 / 7072 | 2143 / 6778 | 2093 / 4404"},
      {"human_dag_uniq.gra", "Human", 769.61, 770.75, 4, 11'486,
       "412 / 720 | 397 / 704 | 394 / 701 | 392 / 698 | 391 / 697"},
      {"go_sub_6793.gra", "GO", 200.37, 251.01, 0, 0,
       "2346 / 4765 | 1296 / 2355 | 1067 / 2122 | 943 / 1920 | 417 / 808"},
      {"kegg_dag_uniq.gra", "KEGG", 0, 0, 4, 18'385,
       "1230 / 1348 | 1208 / 1325 | 1188 / 1301 | 1186 / 1299 | 1185 / 1298"},
      {"citeseer.scc.gra", "CiteSeer"},
      {"uniprotenc_22m.scc.gra", "UniProt 22m"},
  };
  for (const Published& each : all) {
    if (each.file == path.filename()) return each;
  }
  return {path.filename(), path.stem()};
}

struct Subject {
  Published paper;
  EdgeList graph;
  std::filesystem::path scratch;

  /// Returns the index's path, where it stays until the next build.
  [[nodiscard]] const std::filesystem::path& build(
      const std::string& method, const std::map<std::string, std::string>& values = {}) const {
    BuildOptions options;
    options.method = method;
    options.method_options = values;
    options.lean = true;
    Builder builder(scratch, options);
    for (const Id vertex : graph.vertices) builder.add_vertex(vertex);
    for (const Edge edge : graph.edges) builder.add_edge(edge.from, edge.to);
    builder.finish();
    return scratch;
  }
};

template <class Item>
double items_in(IndexFile& file, const char* rows) {
  return static_cast<double>(StoredRows<Item>(file, rows, file.header().components).items().size());
}

std::string fixed(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string beside(double theirs, double ours, int decimals) {
  return concat(fixed(theirs, decimals), " | ", fixed(ours, decimals), " | ",
                fixed(100 * std::abs(ours / theirs - 1), 1), "%");
}

void print_ferrari(const Subject& subject) {
  for (const auto& [method, theirs] : {std::pair("ferrari-l", subject.paper.ferrari_local),
                                       std::pair("ferrari-g", subject.paper.ferrari_global)}) {
    if (theirs == 0) continue;
    IndexFile file(subject.build(method), {});
    // Where FERRARI-G spends its whole budget, the paper's sizes are exactly this.
    const double bytes = 20 * static_cast<double>(file.header().components) +
                         9 * items_in<format::common::Interval>(file, format::common::intervals);
    std::cout << "| " << subject.paper.name << " | `" << method << "` | "
              << beside(theirs, bytes / 1024, 2) << " |\n";
  }
}

void print_grail(const Subject& subject) {
  const int dimensions = subject.paper.grail_dimensions;
  if (dimensions == 0) return;
  const auto exceptions = [&](const std::string& traversal) {
    IndexFile file(
        subject.build("grail",
                      {{"d", concat(dimensions)}, {"exceptions", "yes"}, {"traversal", traversal}}),
        {});
    return items_in<Id>(file, format::grail::direct_exceptions) +
           items_in<Id>(file, format::grail::indirect_exceptions);
  };
  std::cout << "| " << subject.paper.name << " | " << dimensions << " | "
            << beside(subject.paper.grail_exceptions, exceptions("random"), 0) << " | "
            << fixed(exceptions("pairs"), 0) << " |\n";
}

void print_oreach(const Subject& subject) {
  constexpr std::size_t pairs = 100'000;
  const Index index = Index::open(subject.build("oreach"));
  const Condensed condensed = condense(subject.graph);
  std::vector<Vertex> members(condensed.dag.size());
  for (const Id id : subject.graph.vertices) {
    members[condensed.component[id]] = index.find(id).value();
  }
  Sampler sampler(condensed.dag);
  std::cout << "| " << subject.paper.name;
  for (const auto& questions : {sampler.negative(pairs), sampler.positive(pairs)}) {
    double observed = 0;
    for (const Question question : questions) {
      const Explanation why = index.explain(members[question.from], members[question.to]);
      if (why.reachable != question.answer) throw std::logic_error("an answer is wrong");
      observed += why.searched == 0 ? 1 : 0;
    }
    std::cout << " | " << fixed(100 * observed / static_cast<double>(questions.size()), 1) << "%";
  }
  std::cout << " |\n";
}

/// A lower bound on RDD's first summary. Each edge of the transitive reduction is a forest edge or
/// a cross arc, and a forest has one edge into each node. So all further edges into a node are
/// cross arcs, and that node is in the summary.
std::string least_summary(const Subject& subject) {
  const Index index = Index::open(subject.build("intervals"));
  const Graph graph(subject.graph.id_bound(), subject.graph.edges);
  std::vector<std::size_t> needed(graph.size());
  std::size_t nodes = 0;
  std::size_t arcs = 0;
  for (const Id tail : subject.graph.vertices) {
    for (const Id head : graph[tail]) {
      const auto is_detour = [&](Id other) {
        return other != head && index.reaches(index.find(other).value(), index.find(head).value());
      };
      if (std::any_of(graph[tail].begin(), graph[tail].end(), is_detour)) continue;
      nodes += ++needed[head] == 2 ? 1 : 0;
      arcs += needed[head] >= 2 ? 1 : 0;
    }
  }
  return concat(nodes, " / ", arcs);
}

void print_rdd(const Subject& subject) {
  if (subject.paper.rdd_levels.empty()) return;
  std::cout << "| " << subject.paper.name << ", paper | " << subject.paper.rdd_levels << " | |\n| "
            << subject.paper.name << ", here";
  IndexFile file(subject.build("rdd"), {});
  const auto arcs = file.array<std::uint64_t>(format::rdd::summary_arcs);
  const StoredRows<format::rdd::Node> forests(file, format::rdd::nodes, arcs.size());
  const auto residue = file.array<format::rdd::Place>(format::rdd::places);
  for (std::size_t level = 1; level <= arcs.size(); ++level) {
    std::cout << " | " << (level < arcs.size() ? forests[level].size() : residue.size()) << " / "
              << arcs[level - 1];
  }
  std::cout << " | " << least_summary(subject) << " |\n";
}

void print_tables(const std::vector<Subject>& subjects) {
  const auto table = [&](const std::vector<std::string>& heads, void (*print)(const Subject&)) {
    for (const std::string& head : heads) std::cout << "| " << head << ' ';
    std::cout << "|\n";
    for (std::size_t i = 0; i < heads.size(); ++i) std::cout << "|---";
    std::cout << "|\n";
    for (const Subject& subject : subjects) print(subject);
    std::cout << '\n';
  };
  table({"Graph", "Method", "Paper, KB", "Here", "Difference"}, print_ferrari);
  table({"Graph", "d", "Paper", "Here", "Difference", "Here, in pairs"}, print_grail);
  table({"Graph", "Negative pairs", "Positive pairs"}, print_oreach);
  table({"Graph", "Level 1", "Level 2", "Level 3", "Level 4", "Level 5", "Least for level 1"},
        print_rdd);
}

}  // namespace
}  // namespace reach::bench

int main(int count, char** words) try {
  using namespace reach::bench;
  if (count < 3) {
    std::cerr << "usage: reach_papers SCRATCH_INDEX GRAPH.gra...\n";
    return 2;
  }
  const std::filesystem::path scratch = words[1];
  if (std::filesystem::exists(scratch)) {
    reach::fail(reach::Error::Kind::argument, words[1], ": exists; name a new file to build in");
  }
  std::vector<Subject> subjects;
  for (const char* const path : std::span(words + 2, words + count)) {
    subjects.push_back({published(path), read_graph(path), scratch});
  }
  print_tables(subjects);
  std::filesystem::remove(scratch);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "reach_papers: " << error.what() << '\n';
  return 2;
}
