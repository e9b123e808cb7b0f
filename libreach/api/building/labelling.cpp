#include "api/building/labelling.hpp"

#include <algorithm>
#include <set>

#include "condense/cycles_writer.hpp"

namespace reach {
namespace {

/// The rule that the README states.
std::uint64_t default_size(std::uint64_t vertices, std::uint64_t distinct_edges) {
  return 64 * vertices + 6 * distinct_edges + (4U << 20U);
}

}  // namespace

void check_memory_of_method(SectionWriting& job, const RowStreams<Vertex>& successors) {
  const GraphSize most{successors.count(), successors.items.size()};
  const auto warning = job.method.warning(job.workspace.budget, most.components, most.edges);
  if (!warning) return;
  job.workspace.meter.start("counting", successors.records());
  const GraphSize least = least_condensed_size(successors);
  if (job.method.outgrows(job.workspace.budget, least)) job.method.refuse(least, most);
  if (job.options.on_memory_warning) job.options.on_memory_warning(*warning);
}

CondensedGraph::CondensedGraph(SectionWriting& job, const Graph& graph)
    : dag(condense(job.workspace, graph,
                   job.method.memory_need({graph.forward.count(), graph.forward.items.size()})
                       .most.value_or(0))),
      shared(job.workspace, dag),
      job_(job),
      default_size_(default_size(graph.forward.count(), graph.forward.items.size())) {
  const GraphSize size{dag.components, dag.edges()};
  if (job.method.outgrows(job.workspace.budget, size)) job.method.refuse(size, size);
}

void CondensedGraph::write_labels(std::uint64_t edges, std::optional<std::uint64_t> max_size,
                                  PendingEdges* pending, std::vector<std::string>& notes) {
  IndexWriter& file = job_.file;
  file.set_method(job_.options.method);
  file.header().edges = edges;
  file.header().components = dag.components;
  file.header().dag_edges = dag.edges();
  file.header().levels = dag.levels;
  if (pending != nullptr && !job_.method.builder.supports_max_size)
    pending->choose_numbering(false);
  job_.method.write({job_.workspace, dag, shared, file, job_.method.settings, job_.options.lean,
                     max_size, job_.exempt_bytes + default_size_, pending, notes});
}

namespace {

/// Writes one set's group. `sharers` counts this set, the later sets and the whole graph.
void label_relation_set(SectionWriting& job, const RelationSections& relations,
                        const RelationSet& set, const std::string& name, std::size_t sharers) {
  IndexWriter& file = job.file;
  const auto vertices = static_cast<std::uint32_t>(file.header().vertices);
  Graph graph = with_predecessors(job.workspace, relations.successors(set, vertices));
  const std::uint64_t edges = graph.forward.items.size();
  CondensedGraph condensed(job, graph);

  const std::uint64_t size_before = file.size();
  // Each set has a default size of its own.
  const std::uint64_t exempt_before = std::exchange(job.exempt_bytes, size_before);
  file.begin_group(name);
  file.write<std::uint32_t>(format::relations::set, set);
  if (!job.options.lean) CycleSections(job.workspace, graph.forward, condensed.dag).write(file);
  graph = {};
  std::optional<std::uint64_t> limit = job.options.max_size;
  if (limit > file.size()) limit = file.size() + (*limit - file.size()) / sharers;
  std::vector<std::string> notes;
  try {
    condensed.write_labels(edges, limit, nullptr, notes);
  } catch (const Error& error) {
    if (!limit || error.kind() != Error::Kind::argument) throw;
    fail(error.kind(), "the labels of ", option("via", name), " cannot fit in their share of ",
         option("max_size"), "; pass a larger one");
  }
  file.end_group();
  job.exempt_bytes = exempt_before + file.size() - size_before;
  if (limit) return;  // The bytes that are reserved for notes are for the whole graph's notes.
  for (const std::string& note : notes) job.notes.push_back(concat(printable(name), ": ", note));
}

}  // namespace

void label_relation_sets(SectionWriting& job, const RelationSections& relations) {
  std::vector<RelationSet> sets;
  for (const auto& wanted : job.options.via) {
    RelationSet set = choose_relations(wanted, relations.names(), concat(option("via"), ": "));
    if (std::ranges::count(sets, set) == 0) sets.push_back(std::move(set));
  }
  std::set<std::string> names;
  for (const RelationSet& set : sets) {
    std::string name = joined(set, ",", [&](std::uint32_t i) { return relations.names()[i]; });
    while (!names.insert(name).second) name += ',';  // One relation may be named "a,b".
    label_relation_set(job, relations, set, name, sets.size() - names.size() + 2);
  }
}

}  // namespace reach
