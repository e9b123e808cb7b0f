#include "graph/building/aliases_writer.hpp"

#include <array>
#include <bit>

#include "base/checksum.hpp"
#include "external/sort.hpp"
#include "format/aliases.hpp"
#include "graph/building/edge_sorter.hpp"
#include "graph/building/packed_lists_writer.hpp"
#include "names/building/name_sorter.hpp"

namespace reach {
namespace {

/// An Alias without its texts. For an obsolete term, `vertex` is unused.
struct AliasLink {
  Vertex vertex;
  Alias::Kind kind;
};

/// Sorts by vertex, and then in the order in which the labels were given.
struct GivenLabel {
  Vertex text;
  std::array<std::uint32_t, 2> position;  ///< The low half first.
  Vertex vertex;
};

/// The key by which `names` would hold `name`, or `nullopt` if `names` cannot hold it.
std::optional<KeyedName> keyed_for(const VertexNames& names, std::string_view name) {
  if (names.has_texts()) return KeyedName{hash_of(name), name};
  const auto id = integer_id(name);
  return id ? std::optional(KeyedName{*id, {}}) : std::nullopt;
}

/// The vertex, or `no_vertex`, of each alias that is not obsolete and that `keyed_for` accepts.
Stream<Vertex> vertices_of_aliases(Workspace& workspace, std::span<input::EdgeSpool> spools,
                                   const VertexNames& vertices) {
  Writer<char> log(workspace);
  for (input::EdgeSpool& spool : spools) {
    spool.for_each_alias([&](const Alias& alias) {
      if (alias.kind == Alias::Kind::obsolete) return;
      if (const auto name = keyed_for(vertices, alias.vertex)) log_name(log, *name);
    });
  }
  const SortedNames mentioned = sort_names(workspace, log.finish(), hash_of);
  const Stream<Vertex> numbers = numbers_among(workspace, mentioned.names, vertices);
  return gather(workspace, mentioned.ranks, table_of(numbers));
}

Stream<Edge<Vertex>> last_labels(Workspace& workspace, Stream<GivenLabel> given) {
  Writer<Edge<Vertex>> labels(workspace);
  for (auto in = sorted(workspace, std::move(given)).read(); !in.empty();) {
    const GivenLabel label = in.take();
    if (in.empty() || in.front().vertex != label.vertex) labels.push({label.vertex, label.text});
  }
  return labels.finish();
}

}  // namespace

NumberedAliases::NumberedAliases(Workspace& workspace, std::span<input::EdgeSpool> spools,
                                 const VertexNames& vertices, OnUnknown on_unknown) {
  if (std::ranges::all_of(spools, [](const auto& spool) { return spool.size() == 0; })) return;
  workspace.meter.start("numbering the aliases");

  // An alias of a vertex logs its text. An obsolete term logs itself and then its replacement.
  Writer<char> log(workspace);
  Writer<AliasLink> links(workspace);
  const auto log_text = [&](std::string_view text) { log_name(log, {0, text}); };
  auto found = vertices_of_aliases(workspace, spools, vertices).read();
  for (std::size_t i = 0; i < spools.size(); ++i) {
    input::EdgeSpool(std::move(spools[i])).for_each_alias([&](const Alias& alias) {
      const bool is_obsolete = alias.kind == Alias::Kind::obsolete;
      const bool was_logged = !is_obsolete && keyed_for(vertices, alias.vertex);
      const Vertex vertex = was_logged ? found.take() : no_vertex;
      if (vertex == no_vertex && !is_obsolete) return on_unknown(i, alias.vertex);
      links.push({vertex, alias.kind});
      log_text(alias.text);
      if (is_obsolete) log_text(alias.vertex.empty() ? alias.text : alias.vertex);
    });
  }
  auto unnumbered = links.finish();
  SortedNames texts = sort_names(workspace, log.finish(), hash_of);
  texts_ = std::move(texts.names);

  Writer<Edge<Vertex>> to_vertices(workspace);
  Writer<Edge<Vertex>> to_replacements(workspace);
  Writer<GivenLabel> labels(workspace);
  auto ranks = std::move(texts.ranks).read();
  std::move(unnumbered).read().for_each([&](AliasLink link) {
    const Vertex text{ranks.take()};
    if (link.kind == Alias::Kind::obsolete) {
      to_replacements.push({text, text});
      to_replacements.push({text, Vertex{ranks.take()}});
      return;
    }
    to_vertices.push({text, link.vertex});
    if (link.kind != Alias::Kind::label) return;
    labels.push({text, std::bit_cast<decltype(GivenLabel::position)>(labels.size()), link.vertex});
  });
  vertices_ = to_vertices.finish();
  replacements_ = to_replacements.finish();
  labels_ = last_labels(workspace, labels.finish());
}

void NumberedAliases::write(Workspace& workspace, IndexWriter& file) && {
  const auto write_lists = [&](const char* name, Stream<Edge<Vertex>> links, std::uint64_t count) {
    if (links.empty()) return;
    const auto rows = rows_of(workspace, std::move(links), static_cast<std::uint32_t>(count));
    pack_lists(workspace, rows).write(file, name, Need::optional);
  };
  const std::uint64_t vertices = file.header().vertices;
  const std::uint64_t texts = texts_.keys.size();
  file.write_nested(format::aliases::prefix, [&] {
    std::move(texts_).write(workspace, file);
    workspace.meter.start("storing the aliases");
    write_lists(format::aliases::vertices, std::move(vertices_), texts);
    write_lists(format::aliases::labels, std::move(labels_), vertices);
    write_lists(format::aliases::replacements, std::move(replacements_), texts);
  });
}

}  // namespace reach
