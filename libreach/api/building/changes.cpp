#include "api/building/changes.hpp"

#include <algorithm>

#include "api/building/build_inputs.hpp"
#include "api/building/checked_names.hpp"
#include "api/building/index_format.hpp"
#include "external/allowance.hpp"
#include "graph/building/exclusions.hpp"
#include "input/edge_reader.hpp"

namespace reach {
namespace {

void require_few_rows(std::uint64_t rows) {
  if (rows <= max_changes) return;
  fail(Error::Kind::unsupported, "an update takes at most ", max_changes,
       " edges and vertices; fold so many into a new index, with 'reach build INDEX EDGES' and ",
       option("without"));
}

/// Collects the rows of one file.
class ChangeSink final : public EdgeSink {
 public:
  explicit ChangeSink(bool removes) : removes_(removes) {}

  void add_edges(std::span<const IdEdge> edges) override {
    for (const auto [from, to] : edges) add({std::to_string(from), std::to_string(to)});
  }
  void add_edges(std::span<const NameEdge> edges) override {
    for (const auto [from, to] : edges) add({std::string(from), std::string(to)});
  }
  void add_related(std::span<const NameEdge> edges,
                   std::span<const std::string_view> relations) override {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      add({std::string(edges[i].from), std::string(edges[i].to), std::string(relations[i])});
    }
  }
  void add_relation(std::string_view relation) override { add({{}, {}, std::string(relation)}); }
  [[nodiscard]] bool keeps_relations() const override { return true; }
  void add_vertices(std::uint64_t first, std::uint64_t count) override {
    for (std::uint64_t i = 0; i < count && !removes_; ++i) add({std::to_string(first + i)});
  }
  void add_vertex(std::string_view name) override { add({std::string(name)}); }
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override {
    std::set<std::string_view> ends;
    for (const ChangeRow& row : rows) ends.insert({row.from, row.to});
    std::vector<bool> found;
    for (const std::string_view name : names) found.push_back(ends.contains(name));
    return found;
  }

  std::set<ChangeRow> rows;

 private:
  void add(ChangeRow row) {
    if (!removes_ || !row.to.empty()) rows.insert(std::move(row));
    require_few_rows(rows.size());
  }

  bool removes_;
};

void list_row(Changes::State& changes, bool removes, ChangeRow row) {
  require_few_rows(changes.additions.size() + changes.removals.size() + 1);
  (removes ? changes.removals : changes.additions).insert(std::move(row));
}

ChangeRow edge_row(std::string_view from, std::string_view to, std::string_view relation) {
  return {std::string(checked_name(from)), std::string(checked_name(to)),
          std::string(checked_relation(relation))};
}

void list_file(Changes::State& changes, bool removes, const std::filesystem::path& path,
               const InputOptions& options) {
  for (const auto& earlier : changes.files) {
    if (path != "-" || earlier.path != "-") continue;
    fail(Error::Kind::argument, "standard input can hold only one file of changes");
  }
  Workspace workspace(budget_within(checked_memory({})), temporary_folder(), 1);
  ChangeSink sink(removes);
  EdgeReader reader(workspace, sink, &input::index_format);
  input::FileFindings findings = reader.read_with_doubts(path, options);
  for (const std::string& warning : reader.finish()) findings.warn(warning);
  if (removes) mark_as_exclusions(findings);
  require_few_rows(changes.additions.size() + changes.removals.size() + sink.rows.size());
  (removes ? changes.removals : changes.additions).merge(sink.rows);
  changes.files.push_back({path, std::move(findings), removes});
}

}  // namespace

Changes::Changes() : state_(std::make_unique<State>()) {}
Changes::Changes(Changes&&) noexcept = default;
Changes& Changes::operator=(Changes&&) noexcept = default;
Changes::~Changes() = default;

void Changes::add_edge(std::string_view from, std::string_view to, std::string_view relation) {
  list_row(*state_, false, edge_row(from, to, relation));
}

void Changes::add_vertex(std::string_view name) {
  list_row(*state_, false, {std::string(checked_name(name))});
}

void Changes::remove_edge(std::string_view from, std::string_view to, std::string_view relation) {
  list_row(*state_, true, edge_row(from, to, relation));
}

void Changes::add_file(const std::filesystem::path& path, const InputOptions& options) {
  list_file(*state_, false, path, options);
}

void Changes::remove_file(const std::filesystem::path& path, const InputOptions& options) {
  list_file(*state_, true, path, options);
}

LayerDraft Changes::State::apply(const Index::State& old, const UpdateOptions& options,
                                 UpdateResult& result) const {
  const input::VertexTest is_vertex = [&](std::string_view name) {
    return old.names.find(name).has_value();
  };
  bool is_strict = options.strict;
  for (Source file : files) {
    file.findings.settle_doubts({&is_vertex, 1});
    result.inputs.push_back(file.findings.report);
    is_strict |= file.removes && file.findings.strict;
    if (file.findings.has_only_plain_edges && old.relations.size() > 0) {
      result.warnings.push_back(lack_of_relations(file.findings.report, file.removes));
    }
  }

  if (!removals.empty()) static_cast<void>(old.edges());
  LayerDraft draft(old);
  // Two rows may remove the same relation, so all are looked for before any is removed.
  std::vector<const ChangeRow*> present;
  std::vector<const ChangeRow*> missing;
  for (const ChangeRow& row : removals) {
    (draft.has_edge(row.from, row.to, row.relation) ? present : missing).push_back(&row);
  }
  for (const ChangeRow* row : present) draft.remove_edge(row->from, row->to, row->relation);
  if (!missing.empty()) {
    const auto& [from, to, relation] = *missing.front();
    const std::string warning =
        concat(missing.size(), " of the edges to remove ", missing.size() == 1 ? "was" : "were",
               " not in the graph, such as ", describe_edge(from, to, relation));
    if (is_strict) input::refuse_under_strict(old.file.name(), warning);
    result.warnings.push_back(warning);
  }

  for (const auto& [from, to, relation] : additions) {
    draft.add_relation(relation);
    if (!from.empty()) draft.add_vertex(from);
    if (!to.empty()) draft.add_edge(from, to, relation);
  }
  return draft;
}

}  // namespace reach
