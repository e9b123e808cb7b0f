#include "reach/builder.hpp"

#include <array>
#include <functional>

#include "api/build_state.hpp"
#include "api/parts.hpp"
#include "api/pipeline.hpp"
#include "base/fail.hpp"
#include "external/allowance.hpp"
#include "format/names.hpp"
#include "graph/part_codec.hpp"
#include "graph/part_merger.hpp"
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

void require_apart(const std::filesystem::path& input, const PendingFile& output) {
  const auto status = status_of_input(input);
  if (!status) fail_system(input.native(), ": cannot open");
  if (!output.replaces(*status)) return;
  fail(Error::Kind::argument, output.file().name(),
       ": is also an input, which the index would replace; choose another output");
}

}  // namespace

struct Builder::State : BuildState {
  using BuildState::BuildState;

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

  EdgeReader reader{workspace, edges, std::bind_front(&State::foresee_memory, this)};
  std::vector<InputReport> inputs;
  std::deque<NamedGraph> parts;
  bool undirected = false;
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
    for (const auto& path : paths) require_apart(path, state.file.output());
    for (const auto& path : paths) {
      state.edges.release_memory();
      state.inputs.push_back(state.reader.read(path, options));
    }
  });
}

void Builder::add_edge(std::string_view from, std::string_view to) {
  attempt([&](State& state) {
    state.edges.add_edges(std::array{NameEdge{checked_name(from), checked_name(to)}});
  });
}

void Builder::add_edge(std::uint64_t from, std::uint64_t to) {
  attempt([&](State& state) { state.edges.add_edges(std::array{IdEdge{from, to}}); });
}

void Builder::add_vertex(std::string_view name) {
  attempt([&](State& state) { state.edges.add_vertex(checked_name(name)); });
}

void Builder::add_vertex(std::uint64_t id) {
  attempt([&](State& state) { state.edges.add_vertices(id, 1); });
}

BuildSummary Builder::finish() {
  BuildSummary summary = attempt([](State& state) {
    write_index(state.workspace, state.named_graph(), state.options, state.file);
    return state.summary(std::move(state.inputs));
  });
  state_.reset();
  return summary;
}

PartBuilder::PartBuilder(std::uint64_t memory, const std::filesystem::path& tmp_dir)
    : workspace_(budget_within(checked_memory(memory)), tmp_dir, 1), edges_(workspace_) {}

void PartBuilder::add_edge(std::string_view from, std::string_view to) {
  edges_.add_edges(std::array{NameEdge{checked_name(from), checked_name(to)}});
}

void PartBuilder::add_edge(std::uint64_t from, std::uint64_t to) {
  edges_.add_edges(std::array{IdEdge{from, to}});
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
