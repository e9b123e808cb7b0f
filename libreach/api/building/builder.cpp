#include "reach/builder.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <set>

#include "api/building/build_inputs.hpp"
#include "api/building/build_state.hpp"
#include "api/building/index_format.hpp"
#include "api/building/parts.hpp"
#include "api/building/pipeline.hpp"
#include "base/fail.hpp"
#include "external/allowance.hpp"
#include "format/names.hpp"
#include "graph/building/exclusions.hpp"
#include "graph/building/part_codec.hpp"
#include "graph/building/part_merger.hpp"
#include "input/edge_reader.hpp"

namespace reach {
namespace {

std::string_view checked_name(std::string_view name) {
  if (name.empty() || name.size() > format::max_name_bytes) {
    fail(Error::Kind::argument, "a vertex name must have from 1 to ", format::max_name_bytes,
         " bytes, not ", name.size());
  }
  return name;
}

std::string_view checked_relation(std::string_view relation) {
  if (relation.size() > format::max_name_bytes) {
    fail(Error::Kind::argument, "a relation may have up to ", format::max_name_bytes,
         " bytes, not ", relation.size());
  }
  return relation;
}

void add_to(EdgeSink& edges, const EdgeBatch& batch) {
  for (const auto& [from, to] : batch.names) {
    checked_name(from);
    checked_name(to);
  }
  std::ranges::for_each(batch.relations, checked_relation);
  edges.add_edges(batch.ids);
  batch.relations.empty() ? edges.add_edges(batch.names)
                          : edges.add_related(batch.names, batch.relations);
}

}  // namespace

struct Builder::State : BuildState {
  using BuildState::BuildState;

  void read(EdgeReader& from, const std::filesystem::path& path, const InputOptions& how,
            BuildInputs::Role role) {
    if (file.output().replaces(path)) file.output().set_original(File::open(path));
    is_strict |= how.strict;
    edges.release_memory();
    inputs.read(from, path, how, role);
  }

  /// An index that is replaced may be the only copy of its edges and relations.
  void refuse_to_lose(std::string_view what, std::string_view way_out) {
    if (!file.output().is_update()) return;
    fail(Error::Kind::argument, file.output().file().name(), ": is an input, and would lose its ",
         what, "; ", way_out, ", or choose another output");
  }

  /// Returns a warning if some of the excluded edges are not in the graph.
  std::optional<std::string> remove_exclusions(NamedGraph& graph) {
    const std::uint64_t missing = exclusions.empty() ? 0 : exclusions.remove_from(graph);
    if (missing == 0) return std::nullopt;
    std::string warning = concat(missing, " of the edges to leave out ",
                                 missing == 1 ? "was" : "were", " not in the graph");
    if (strict_exclusions.empty()) return warning;
    input::refuse_under_strict(joined(strict_exclusions, ", "),
                               concat(warning, ", such as ", exclusions.missing_example(),
                                      "; correct or delete each such row"));
  }

  void refuse_to_drop_relations() {
    refuse_to_lose("relations", "add fewer new ones");
    if (!is_strict || (options.lean && options.via.empty())) return;
    input::refuse_under_strict(
        file.output().file().name(),
        concat("the index would be without ", RelationNames::describe_excess(),
               "; give fewer relations, or none"));
  }

  BuildSummary finish() {
    inputs.finish_reading(reader);
    inputs.settle();
    NamedGraph graph = named_graph();
    const auto missing = remove_exclusions(graph);
    if (graph.relations.names.overflowed()) refuse_to_drop_relations();
    if (!write_sections(workspace, std::move(graph), options, file) && !options.lean) {
      refuse_to_lose("edges", concat("pass a larger ", option("max_size")));
    }
    BuildSummary made = publish();
    if (missing) made.warnings.push_back(*missing);
    std::move(inputs).report(made);
    return made;
  }

  NamedGraph named_graph() {
    if (parts.empty()) return edges.finish();
    parts.push_back(edges.finish());
    NamedGraph whole = merge_parts(workspace, std::move(parts));
    if (undirected) return with_reverse_edges(workspace, std::move(whole));
    return whole;
  }

  void foresee_memory(std::uint64_t vertices, std::optional<std::uint64_t> edge_count) {
    const auto warning = choose_method(options).warning(workspace.budget, vertices, edge_count);
    if (!warning || !options.on_memory_warning) return;
    std::exchange(options.on_memory_warning, {})(*warning);  // Only the first is passed on.
  }

  EdgeReader reader{workspace, edges, &input::index_format,
                    std::bind_front(&State::foresee_memory, this)};
  Exclusions exclusions{workspace};
  BuildInputs inputs{workspace, file.output()};
  std::deque<NamedGraph> parts;
  bool undirected = false;
  bool is_strict = false;                   ///< Whether any input is read strictly.
  std::set<std::string> strict_exclusions;  ///< The names of such inputs with edges to leave out.
};

Builder::Builder(const std::filesystem::path& output, const BuildOptions& options)
    : state_(std::make_unique<State>(output, options)) {}

Builder::Builder(Builder&&) noexcept = default;
Builder& Builder::operator=(Builder&&) noexcept = default;
Builder::~Builder() = default;

/// A step that throws may have added half of something, so it ends the build.
template <class Step>
decltype(auto) Builder::attempt(const Step& step) {
  if (!state_) fail(Error::Kind::argument, "this Builder has finished, or failed earlier");
  try {
    return step(*state_);
  } catch (const Error& error) {
    const std::uint64_t memory = state_->memory;
    state_.reset();
    advise_less_memory(error, memory);
    throw;
  } catch (...) {
    state_.reset();
    throw;
  }
}

void Builder::add_file(const std::filesystem::path& path, const InputOptions& options) {
  add_files({&path, 1}, options);
}

void Builder::add_files(std::span<const std::filesystem::path> paths, const InputOptions& options) {
  attempt([&](State& state) {
    state.inputs.expect(paths);
    for (const auto& path : paths)
      state.read(state.reader, path, options, BuildInputs::Role::added);
  });
}

void Builder::exclude_file(const std::filesystem::path& path, const InputOptions& options) {
  attempt([&](State& state) {
    state.inputs.expect({&path, 1});
    if (options.strict) {
      state.strict_exclusions.insert(path == "-" ? "standard input" : path.native());
    }
    EdgeReader reader(state.workspace, state.exclusions, &input::index_format);
    state.read(reader, path, options, BuildInputs::Role::excluded);
    state.inputs.finish_reading(reader);
  });
}

void Builder::add_edge(std::string_view from, std::string_view to) { add_edge(from, to, {}); }

void Builder::add_edge(std::uint64_t from, std::uint64_t to) { add_edge(from, to, {}); }

void Builder::add_edge(std::string_view from, std::string_view to, std::string_view relation) {
  const NameEdge edge{from, to};
  PartBuilder::add(*this, {{}, {&edge, 1}, {&relation, relation.empty() ? 0U : 1U}});
}

void Builder::add_edge(std::uint64_t from, std::uint64_t to, std::string_view relation) {
  attempt([&](State& state) {
    if (relation.empty()) return state.edges.add_edges(std::array{IdEdge{from, to}});
    state.edges.add_related({from, to}, checked_relation(relation));
  });
}

void Builder::add_vertex(std::string_view name) {
  attempt([&](State& state) { state.edges.add_vertex(checked_name(name)); });
}

void Builder::add_vertex(std::uint64_t id) {
  attempt([&](State& state) { state.edges.add_vertices(id, 1); });
}

BuildSummary Builder::finish() {
  BuildSummary summary = attempt([](State& state) { return state.finish(); });
  state_.reset();
  return summary;
}

PartBuilder::PartBuilder(std::uint64_t memory, const std::filesystem::path& tmp_dir)
    : workspace_(budget_within(checked_memory(memory)), tmp_dir, 1), edges_(workspace_) {}

void PartBuilder::add(const EdgeBatch& batch) { add_to(edges_, batch); }

void PartBuilder::add(Builder& builder, const EdgeBatch& batch) {
  builder.attempt([&](Builder::State& state) { add_to(state.edges, batch); });
}

void PartBuilder::exclude(Builder& builder, const EdgeBatch& batch) {
  builder.attempt([&](Builder::State& state) { add_to(state.exclusions, batch); });
}

void PartBuilder::make_strict(Builder& builder) {
  builder.attempt([&](Builder::State& state) {
    state.is_strict = true;
    state.strict_exclusions.insert(option("without"));
  });
}

std::string PartBuilder::finish() { return pack_part(edges_.finish()); }

void PartBuilder::announce(Builder& builder, std::uint64_t count, bool undirected) {
  builder.attempt([&](Builder::State& state) {
    state.undirected = undirected;
    state.workspace.meter.start("fetching the parts", count, "parts");
  });
}

std::uint64_t PartBuilder::deliver(Builder& builder, std::string_view packed) {
  return builder.attempt([&](Builder::State& state) {
    state.parts.push_back(unpack_part(state.workspace, packed));
    state.workspace.meter.advance(1);
    return state.parts.back().edges;
  });
}

BuildSummary build(std::span<const std::filesystem::path> inputs,
                   const std::filesystem::path& output, const BuildOptions& options,
                   const InputOptions& input_options) {
  Builder builder(output, options);
  builder.add_files(inputs, input_options);
  return builder.finish();
}

}  // namespace reach
