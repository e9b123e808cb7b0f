#include "api/building/index_format.hpp"

#include <array>

#include "external/sort.hpp"
#include "graph/expander.hpp"
#include "input/edge_reader.hpp"
#include "os/heap.hpp"
#include "view/layer.hpp"

namespace reach::input {
namespace {

constexpr std::string_view index_magic(format::magic.data(), format::magic.size());

/// The pages of the index that are mapped at a time: an IndexFile::Pass, the names of one range,
/// and a huge page at each end of a few arrays.
constexpr std::size_t mapped_bytes = std::size_t{20} << 20U;

/// An edge that sorts by its target's range of 2^16 vertices, and then by its source. In
/// that order, the names of both ends are read from a small part of the file at a time.
struct RangedEdge {
  RangedEdge(Pair edge, std::uint32_t number)
      : relation(number),
        bits(std::uint64_t{raw(edge.to) >> 16U} << 48U | std::uint64_t{raw(edge.from)} << 16U |
             (raw(edge.to) & 0xFFFFU)) {}

  [[nodiscard]] Vertex from() const { return static_cast<Vertex>(bits >> 16U & 0xFFFF'FFFFU); }
  [[nodiscard]] Vertex to() const {
    return static_cast<Vertex>(bits >> 48U << 16U | (bits & 0xFFFFU));
  }

  std::uint64_t relation;
  std::uint64_t bits;
};

/// Charges the longest list of neighbours, which is decoded whole.
Reservation reserve_longest_list(Workspace& workspace, const Index::State& state) {
  const StoredGraph& graph = state.edges();
  IndexFile::Pass pass(state.plain().file);
  std::uint64_t longest = 0;
  for (std::uint32_t i = 0; i < graph.vertices(); ++i) {
    const Vertex vertex{i};
    const std::uint64_t length = graph.list_sizes({&vertex, 1}, Direction::forward);
    longest = std::max(longest, length);
    if (state.relations.size() > 0) {
      longest = std::max(longest, state.relations.code_count(vertex, Direction::backward));
    }
    pass.advance(sizeof(std::uint64_t) * (1 + length));
  }
  return {workspace.budget, longest * sizeof(Vertex)};
}

Stream<RangedEdge> stored_edges(Workspace& workspace, const Index::State& state) {
  const StoredGraph& graph = state.edges();
  Writer<RangedEdge> edges(workspace);
  IndexFile::Pass pass(state.plain().file);
  for (std::uint32_t i = 0; i < graph.vertices(); ++i) {
    const Vertex from{i};
    pass.advance(sizeof(std::uint64_t));
    state.for_each_edge(from, Direction::forward, [&](Vertex to, std::uint32_t relation) {
      edges.push({{from, to}, relation});
      pass.advance(sizeof(std::uint64_t));
    });
    if (i % 4096 == 0) workspace.meter.delivered(4096);
  }
  return edges.finish();
}

/// Each alias as an edge from its vertex to its text. Passes the obsolete terms straight on.
Stream<RangedEdge> stored_aliases(Workspace& workspace, const AliasTable& aliases,
                                  IndexFile::Pass& pass, EdgeBatcher& edges) {
  Writer<RangedEdge> links(workspace);
  for (std::uint32_t i = 0; i < aliases.size(); ++i) {
    const AliasId alias{i};
    aliases.for_each_vertex(alias, [&](Vertex vertex) { links.push({{vertex, Vertex{i}}, 0}); });
    pass.advance(sizeof(std::uint64_t));
    const auto replacements = aliases.replacements(alias);
    if (!replacements) continue;
    const std::string term = aliases.text(alias);
    edges.add_alias({"", term, Alias::Kind::obsolete});
    for (const AliasId other : *replacements) {
      edges.add_alias({aliases.text(other), term, Alias::Kind::obsolete});
      pass.advance(4096);  // The replacement may lie in any page.
    }
  }
  return links.finish();
}

/// The index file if it can be mapped, or else a copy of its bytes.
IndexFile mapped_input(BufferedSource& bytes, const ReadContext& context) {
  if (is_index_file(context.file.path)) return {context.file.path, {}};
  File copy = File::unnamed(context.workspace.blocks.scratch().folder(), context.file.name);
  for (std::uint64_t size = 0; !bytes.peek(bytes.capacity()).empty();) {
    copy.write_at(size, std::as_bytes(std::span(bytes.view())));
    size += bytes.view().size();
    bytes.consume(bytes.view().size());
  }
  IndexFile mapped(copy, {});
  if (Layer::is_format_of(mapped)) Layer::refuse_without_folder(mapped);
  return mapped;
}

void read_index_file(BufferedSource& bytes, const ReadContext& context) {
  const Index index(Index::State::open(mapped_input(bytes, context)));
  context.edges.ignore_options();
  read_index(index, Verified::no, context.workspace, context.edges);
  context.reporter.describe("taken as it is");
  context.reporter.set_index(std::make_shared<Index>(index));
}

}  // namespace

bool is_index_file(const std::filesystem::path& path) {
  const auto status = path == "-" ? std::nullopt : status_of(path);
  std::array<char, index_magic.size()> start{};
  if (!status || status->kind != FileStatus::Kind::regular || status->size < start.size())
    return false;
  File::open(path).read_at(0, std::as_writable_bytes(std::span(start)));
  return start == format::magic;
}

void read_index(const Index& index, Verified verified, Workspace& workspace, EdgeBatcher& edges) {
  const Index::State& state = index.state();
  const Reservation mapped(workspace.budget, mapped_bytes);
  Stream<RangedEdge> ranged;
  {
    const Reservation lists = reserve_longest_list(workspace, state);
    if (verified == Verified::no) {
      // Unverified damage would get valid checksums in the new index.
      index.verify([&](const Progress& /*progress*/) { workspace.meter.advance(0); });
    }
    workspace.meter.start("reading the old index");
    ranged = stored_edges(workspace, state);
    trim_heap();
  }

  for (std::uint32_t i = 1; i < state.relations.size(); ++i)
    edges.add_relation(state.relations.name(i));
  IndexFile::Pass pass(state.plain().file);
  std::uint64_t name_bytes = 0;
  for (std::uint32_t i = 0; i < index.vertex_count(); ++i) {
    const std::string name = index.name(Vertex{i});
    edges.add_vertex(name);
    name_bytes += sizeof(std::uint64_t) + name.size();
    pass.advance(sizeof(std::uint64_t) + name.size());
    if (i % 4096 == 0) workspace.meter.delivered(4096);
  }

  const std::uint64_t bytes_per_name =
      name_bytes / std::max<std::uint64_t>(index.vertex_count(), 1) + 1;
  const auto with_source_names = [&](Stream<RangedEdge> unsorted, const auto& visit) {
    std::uint32_t last = 0;
    std::string from;
    sorted(workspace, std::move(unsorted)).read().for_each([&](RangedEdge edge) {
      if (from.empty() || raw(edge.from()) != last) {
        // At a new range the difference wraps round, and all pages are released.
        pass.advance((raw(edge.from()) - last) * bytes_per_name);
        last = raw(edge.from());
        from = index.name(edge.from());
      }
      visit(from, edge);
    });
  };
  with_source_names(std::move(ranged), [&](std::string_view from, RangedEdge edge) {
    const auto relation = static_cast<std::uint32_t>(edge.relation);
    edges.add(from, index.name(edge.to()), Ways::one,
              relation == format::relations::none ? "" : state.relations.name(relation));
  });
  edges.flush();

  if (!state.aliases || !edges.keeps_aliases()) return;
  const AliasTable& aliases = *state.aliases;
  with_source_names(stored_aliases(workspace, aliases, pass, edges), [&](auto& name, auto link) {
    const AliasId alias{raw(link.to())};
    const bool is_label = aliases.label(link.from()) == alias;
    edges.add_alias(
        {name, aliases.text(alias), is_label ? Alias::Kind::label : Alias::Kind::plain});
  });
}

// The options are accepted, and ignored, since they are meant for the build's other inputs.
extern const Format index_format{
    .name = "index",
    .title = "reach index",
    .extensions = "",
    .options = "columns header delimiter where comments quotes split null names relation",
    .read_bytes = read_index_file,
    .magic = index_magic};

}  // namespace reach::input

std::vector<std::string> reach::input_formats() {
  return input::format_names(&input::index_format);
}
