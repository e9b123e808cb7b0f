#include "reach/builder.hpp"

#include <algorithm>
#include <array>

#include "api/building/checked_names.hpp"
#include "api/building/parts.hpp"
#include "api/building/pipeline.hpp"
#include "base/fail.hpp"
#include "graph/building/part_codec.hpp"
#include "graph/building/part_merger.hpp"

namespace reach {
namespace {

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

  GraphSources sources{*this};
};

Builder::Builder(const std::filesystem::path& output, const BuildOptions& options)
    : state_(std::make_unique<State>(output, options)) {}

Builder::Builder(Builder&&) noexcept = default;
Builder& Builder::operator=(Builder&&) noexcept = default;
Builder::~Builder() = default;

/// A step that throws may have added only part of its input, so any exception ends the build.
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
  attempt([&](State& state) { state.sources.add_files(paths, options); });
}

void Builder::exclude_file(const std::filesystem::path& path, const InputOptions& options) {
  attempt([&](State& state) { state.sources.exclude_file(path, options); });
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

void Builder::add_alias(std::string_view vertex, std::string_view alias) {
  attempt([&](State& state) {
    state.sources.aliases.add({checked_name(vertex), checked_name(alias), Alias::Kind::plain});
  });
}

void Builder::add_label(std::string_view vertex, std::string_view label) {
  attempt([&](State& state) {
    state.sources.aliases.add({checked_name(vertex), checked_name(label), Alias::Kind::label});
  });
}

BuildSummary Builder::finish() {
  BuildSummary summary = attempt([](State& state) { return run_pipeline(state, state.sources); });
  state_.reset();
  return summary;
}

void PartBuilder::add(Builder& builder, const EdgeBatch& batch) {
  builder.attempt([&](Builder::State& state) { add_to(state.edges, batch); });
}

void PartBuilder::exclude(Builder& builder, const EdgeBatch& batch) {
  builder.attempt([&](Builder::State& state) { add_to(state.sources.exclusions, batch); });
}

void PartBuilder::make_strict(Builder& builder) {
  builder.attempt([&](Builder::State& state) { state.sources.make_strict(); });
}

input::RangeReport PartBuilder::add_range(Builder& builder, const std::filesystem::path& path,
                                          const InputOptions& options, input::ByteRange range) {
  return builder.attempt([&](Builder::State& state) {
    return EdgeReader(state.workspace, state.edges).read_range(path, options, range);
  });
}

std::vector<std::string> PartBuilder::finish(Builder& builder, std::size_t count) {
  return builder.attempt([&](Builder::State& state) {
    const NamedGraph whole = state.sources.numbered_graph();
    if (count == 1) return std::vector{pack_part(whole)};
    std::vector<std::string> packed(count);
    for (std::size_t i = 0; i < count; ++i)
      packed[i] = pack_part(share_of(state.workspace, whole, {i, count}));
    return packed;
  });
}

void PartBuilder::announce(Builder& builder, std::uint64_t count, bool of_frame, bool undirected) {
  builder.attempt([&](Builder::State& state) {
    state.sources.counts_repeats = !of_frame;
    state.sources.parts_are_undirected = undirected;
    state.workspace.meter.start("fetching the parts", count, "parts");
  });
}

bool PartBuilder::deliver(Builder& builder, std::string_view packed) {
  return builder.attempt([&](Builder::State& state) {
    state.edges.foreign_parts.push_back(unpack_part(state.workspace, packed));
    state.workspace.meter.advance(1);
    return !state.edges.foreign_parts.back().names.keys.empty();
  });
}

void PartBuilder::add_reported(Builder& builder, const std::filesystem::path& path,
                               const InputOptions& options,
                               std::span<const input::RangeReport> reports) {
  builder.attempt([&](Builder::State& state) {
    state.sources.add_files({&path, 1}, options, reports);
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
