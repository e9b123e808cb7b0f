// An upgrade is a build whose input is the old index: its names, and its edges by name.
#include "reach/upgrade.hpp"

#include <array>

#include "api/build_state.hpp"
#include "api/pipeline.hpp"
#include "explore/index_state.hpp"
#include "external/allowance.hpp"
#include "external/sort.hpp"
#include "graph/expander.hpp"

namespace reach {
namespace {

/// The pages of the old file that are mapped at a time: an IndexFile::Pass, the names of one range,
/// and a huge page at each end of a few arrays.
constexpr std::size_t mapped_bytes = std::size_t{20} << 20U;

/// An edge that sorts by the range of 2^16 vertices that it leads into, and then by its start. In
/// that order, the names of both ends are read from a small part of the file at a time.
struct RangedEdge {
  explicit RangedEdge(Pair edge)
      : bits(std::uint64_t{raw(edge.to) >> 16U} << 48U | std::uint64_t{raw(edge.from)} << 16U |
             (raw(edge.to) & 0xFFFFU)) {}

  [[nodiscard]] Vertex from() const { return static_cast<Vertex>(bits >> 16U & 0xFFFF'FFFFU); }
  [[nodiscard]] Vertex to() const {
    return static_cast<Vertex>(bits >> 48U << 16U | (bits & 0xFFFFU));
  }

  std::uint64_t bits;
};

void require_upgradable(const Index::State& old) {
  if (!old.graph) {
    fail(Error::Kind::unsupported, old.file.name(),
         ": cannot upgrade: its edges were left out; this release still reads it as it is, and "
         "building from the edge files again gives the new format");
  }
  if (!old.file.named_groups().empty()) {
    fail(Error::Kind::unsupported, old.file.name(),
         ": cannot upgrade: its named groups would be lost; it is in the current format already");
  }
}

BuildOptions options_for(const Info& old, const UpgradeOptions& given) {
  BuildOptions options;
  options.method = old.method;
  for (const auto& [name, value] : old.options) {
    if (name == "memory") {
      if (integer_id(value) <= default_memory()) options.memory = integer_id(value);
    } else if (name == "max-size") {
      options.max_size = integer_id(value);
    } else if (name != "method" && name != "lean") {
      options.method_options[name] = value;
    }
  }
  // Format 1 records its default for this as a number, which nobody has asked for.
  if (old.format_version == 1 && old.method == "hybrid") {
    std::erase_if(options.method_options, [](const auto& each) {
      return each.first == "landmarks" && each.second == "79";
    });
  }
  if (given.memory) options.memory = given.memory;
  options.tmp_dir = given.tmp_dir;
  options.threads = given.threads;
  options.on_progress = given.on_progress;
  return options;
}

Stream<RangedEdge> stored_edges(Workspace& workspace, const Index::State& old) {
  const StoredGraph& graph = old.edges();
  Writer<RangedEdge> edges(workspace);
  Expander expander(graph, Direction::forward, Expander::Runs::every_time);
  IndexFile::Pass pass(old.file);
  for (std::uint32_t i = 0; i < graph.vertices(); ++i) {
    const Vertex from{i};
    const auto successors = expander.expand_first({&from, 1});
    for (const Vertex to : successors) edges.push(RangedEdge({from, to}));
    pass.advance(sizeof(std::uint64_t) + successors.size_bytes());
    if (i % 4096 == 0) workspace.meter.delivered(4096);
  }
  return edges.finish();
}

/// One sort of the edges, and a pass over the names for each range.
void collect(const Index& old, Workspace& workspace, Collector& collector) {
  const Reservation mapped(workspace.budget, mapped_bytes);
  workspace.meter.start("reading the old index");
  auto edges = sorted(workspace, stored_edges(workspace, old.state()));

  IndexFile::Pass pass(old.state().file);
  std::uint64_t name_bytes = 0;
  for (std::uint32_t i = 0; i < old.vertex_count(); ++i) {
    const std::string name = old.name(Vertex{i});
    collector.add_vertex(name);
    name_bytes += sizeof(std::uint64_t) + name.size();
    pass.advance(sizeof(std::uint64_t) + name.size());
    if (i % 4096 == 0) workspace.meter.delivered(4096);
  }

  const std::uint64_t bytes_per_name =
      name_bytes / std::max<std::uint64_t>(old.vertex_count(), 1) + 1;
  std::uint32_t last = 0;
  std::string from;
  std::move(edges).read().for_each([&](RangedEdge edge) {
    if (from.empty() || raw(edge.from()) != last) {
      // At a new range the difference wraps round, and all pages are released.
      pass.advance((raw(edge.from()) - last) * bytes_per_name);
      last = raw(edge.from());
      from = old.name(edge.from());
    }
    const std::string to = old.name(edge.to());
    collector.add_edges(std::array{NameEdge{from, to}});
  });
}

}  // namespace

BuildSummary upgrade(const std::filesystem::path& old_index, const std::filesystem::path& output,
                     const UpgradeOptions& options) {
  const Index old = Index::open(old_index);
  require_upgradable(old.state());
  old.verify(options.on_progress);  // Or else damage would get new checksums.
  const Info info = old.info();

  BuildState build(output, options_for(info, options));
  bool edges_fit = false;
  try {
    collect(old, build.workspace, build.edges);
    edges_fit = write_sections(build.workspace, build.edges.finish(), build.options, build.file);
  } catch (const Error& error) {
    advise_less_memory(error, build.memory);
    throw;
  }
  if (!edges_fit) {
    fail(Error::Kind::unsupported, old_index.native(),
         ": cannot upgrade: its edges would not fit in its ", option("max_size"),
         "; build it from the edge files again, with a larger one");
  }
  build.file.header().edges = info.edges;  // That counts the repeats, which are not stored.
  build.workspace.meter.start("publishing");
  build.file.publish();
  return build.summary({});
}

}  // namespace reach
