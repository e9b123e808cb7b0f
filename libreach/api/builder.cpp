#include "reach/builder.hpp"

#include <array>

#include "api/pipeline.hpp"
#include "explore/index_state.hpp"
#include "external/allowance.hpp"
#include "format/names.hpp"
#include "input/read_edges.hpp"
#include "os/limits.hpp"

namespace reach {
namespace {

const BuildOptions& checked(const BuildOptions& options) {
  choose_method(options);
  return options;
}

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

/// Reads the open file, since another build may have replaced the one at its path by now.
Info info_of_published(const File& file) {
  try {
    return Index(std::make_shared<Index::State>(file, OpenOptions())).info();
  } catch (const Error& error) {
    throw Error(error.kind(), concat(error.what(), "; the new index is in place"), error.code());
  }
}

}  // namespace

struct Builder::State {
  State(const std::filesystem::path& path, const BuildOptions& given)
      : options(checked(given)),
        memory(checked_memory(given.memory)),
        file(path),
        workspace(budget_within(memory),
                  given.tmp_dir.empty() ? file.output().folder() : given.tmp_dir,
                  given.threads == 0 ? processor_count() : given.threads, given.on_progress),
        edges(workspace) {}

  BuildOptions options;
  std::uint64_t memory;
  IndexWriter file;
  Workspace workspace;
  Collector edges;
  std::vector<InputReport> inputs;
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
    if (error.code() != std::errc::not_enough_memory || memory <= default_memory()) throw;
    fail(Error::Kind::memory, error.what(), "; pass ", memory_flag(default_memory()));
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
      state.inputs.push_back(read_edges(state.workspace, path, options, state.edges));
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
    Workspace& workspace = state.workspace;
    write_index(workspace, state.edges, state.options, state.file);
    workspace.blocks.release_idle();  // Makes room for the pages that are mapped next.
    return BuildSummary{info_of_published(state.file.output().file()),
                        std::move(state.inputs),
                        state.memory,
                        workspace.scans,
                        workspace.contraction_rounds,
                        workspace.blocks.scratch().bytes_written(),
                        workspace.blocks.scratch().size()};
  });
  state_.reset();
  return summary;
}

BuildSummary build(std::span<const std::filesystem::path> inputs,
                   const std::filesystem::path& output, const BuildOptions& options,
                   const InputOptions& input_options) {
  Builder builder(output, options);
  builder.add_files(inputs, input_options);
  return builder.finish();
}

}  // namespace reach
