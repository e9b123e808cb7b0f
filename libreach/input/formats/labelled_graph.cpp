#include "input/formats/labelled_graph.hpp"

#include <string>
#include <unordered_map>

#include "base/checksum.hpp"
#include "external/sort.hpp"

namespace reach::input {
namespace {

bool has_repeats(Workspace& workspace, Stream<std::uint64_t> hashes) {
  const std::uint64_t count = hashes.size();
  return sorted(workspace, std::move(hashes), Repeats::drop).size() < count;
}

}  // namespace

void LabelledGraph::add_label(std::string_view id, std::string_view label, bool generic) {
  labels_.add_edge(id, label);
  if (generic) generic_.add_vertex(id);
}

LabelledGraph::Named LabelledGraph::finish(std::optional<InputOptions::Names> names) {
  if (labels_.size() > 0 && names != InputOptions::Names::ids) {
    auto named = relabelled(false);
    if (named && !named->labels_repeat) return std::move(*named);
    named.reset();
    if (names || generic_.size() > 0) named = relabelled(true);
    if (named && (names || !named->labels_repeat)) return std::move(*named);
  }
  return {std::move(graph_)};
}

/// Nothing if a vertex has no label, unless its id may stand in.
std::optional<LabelledGraph::Named> LabelledGraph::relabelled(bool ids_fill_gaps) {
  constexpr std::size_t bytes_beside_text = 160;  // A node, its bucket, and two allocations.
  const std::uint64_t bytes = labels_.bytes() + labels_.size() * bytes_beside_text;
  const std::uint64_t shares = bytes / std::max<std::size_t>(workspace_.spare() / 2, 1 << 16) + 1;
  Writer<std::uint64_t> hashes(workspace_);
  std::optional<EdgeSpool> result;
  for (std::uint64_t share = 0; share < shares; ++share) {
    const Reservation charge(workspace_.budget, bytes / shares + bytes / shares / 4);
    const auto in_share = [&](std::string_view id) {
      return shares == 1 || hash_of(id) % shares == share;
    };
    std::unordered_map<std::string, std::string> label_of;
    const auto load = [&](std::string_view id, std::string_view label, Ways /*ways*/) {
      if (in_share(id)) label_of[std::string(id)] = label.empty() ? id : label;
    };
    labels_.for_each(load);
    if (ids_fill_gaps) generic_.for_each(load);
    for (const auto& entry : label_of) hashes.push(hash_of(entry.second));

    bool has_gaps = false;
    result.emplace((result ? *result : graph_)
                       .renamed([&](const std::string& id) -> std::optional<std::string> {
                         if (!in_share(id)) return std::nullopt;
                         const auto found = label_of.find(id);
                         has_gaps |= found == label_of.end();
                         return found == label_of.end() ? id : found->second;
                       }));
    if (has_gaps && !ids_fill_gaps) return std::nullopt;
  }
  return Named{std::move(*result), true, has_repeats(workspace_, hashes.finish())};
}

}  // namespace reach::input
