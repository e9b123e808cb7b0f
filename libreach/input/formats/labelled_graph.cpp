#include "input/formats/labelled_graph.hpp"

#include <array>
#include <bit>
#include <string>
#include <unordered_map>

#include "base/checksum.hpp"
#include "external/sort.hpp"
#include "format/names.hpp"

namespace reach::input {
namespace {

/// An edge is an entry for where it starts, then one for its `end`. A label follows its `id`.
enum class Role : std::uint8_t { vertex, one_way, both_ways, end, id, label, dispensable_label };

/// A text in a stream of characters.
struct Entry {
  struct Head {
    Role role;
    bool is_label;
    std::uint16_t last;  ///< The text's length, less one.
  };
  static_assert(format::max_name_bytes - 1 <= 0xFFFF);

  static void write(Writer<char>& out, Role role, std::string_view text, bool is_label = false) {
    const Head head{role, is_label, static_cast<std::uint16_t>(text.size() - 1)};
    out.append(std::bit_cast<std::array<char, sizeof(Head)>>(head));
    out.append(text);
  }

  bool read(Reader<char>& in) {
    std::array<char, sizeof(Head)> bytes{};
    if (in.take(bytes) == 0) return false;
    head = std::bit_cast<Head>(bytes);
    text.resize(head.last + 1U);
    in.take(text);
    return true;
  }

  Head head{};
  std::string text;
};

bool has_repeats(Workspace& workspace, Stream<std::uint64_t> hashes) {
  auto in_order = sorted(workspace, std::move(hashes)).read();
  while (!in_order.empty()) {
    const std::uint64_t hash = in_order.take();
    if (!in_order.empty() && in_order.front() == hash) return true;
  }
  return false;
}

}  // namespace

void LabelledGraph::add_vertex(std::string_view id) { Entry::write(graph_, Role::vertex, id); }

void LabelledGraph::add_edge(std::string_view from, std::string_view to, Ways ways) {
  Entry::write(graph_, ways == Ways::both ? Role::both_ways : Role::one_way, from);
  Entry::write(graph_, Role::end, to);
}

void LabelledGraph::add_label(std::string_view id, std::string_view label, bool dispensable) {
  Entry::write(labels_, Role::id, id);
  Entry::write(labels_, dispensable ? Role::dispensable_label : Role::label, label);
  ++label_count_;
  any_dispensable_ |= dispensable;
}

bool LabelledGraph::deliver(Edges& edges) {
  Stream<char> graph = graph_.finish();
  const Stream<char> labels = labels_.finish();
  std::optional<Stream<char>> named;
  if (label_count_ > 0) named = relabelled(graph, labels, false);
  if (!named && any_dispensable_) named = relabelled(graph, labels, true);
  if (named) graph = std::move(*named);

  auto in = std::move(graph).read();
  for (Entry first, second; first.read(in);) {
    if (first.head.role == Role::vertex) {
      edges.add_vertex(first.text);
    } else {
      second.read(in);
      edges.add(first.text, second.text,
                first.head.role == Role::both_ways ? Ways::both : Ways::one);
    }
  }
  return named.has_value();
}

/// Nothing if two vertices share a label or, unless labels may be dispensed with, one has none.
std::optional<Stream<char>> LabelledGraph::relabelled(const Stream<char>& graph,
                                                      const Stream<char>& labels, bool dispense) {
  constexpr std::size_t bytes_beside_text = 160;  // A node, its bucket, and two allocations.
  const std::uint64_t bytes = labels.size() + label_count_ * bytes_beside_text;
  const std::uint64_t shares = bytes / std::max<std::size_t>(workspace_.spare() / 2, 1 << 16) + 1;
  Writer<std::uint64_t> hashes(workspace_);
  Stream<char> result;
  for (std::uint64_t share = 0; share < shares; ++share) {
    const Reservation charge(workspace_.budget, bytes / shares + bytes / shares / 4);
    std::unordered_map<std::string, std::string> label_of;
    auto pairs = labels.read();
    for (Entry id, label; id.read(pairs) && label.read(pairs);) {
      if (hash_of(id.text) % shares != share) continue;
      const bool keeps_id = dispense && label.head.role == Role::dispensable_label;
      label_of[id.text] = keeps_id ? id.text : label.text;
    }
    for (const auto& entry : label_of) hashes.push(hash_of(entry.second));

    Writer<char> out(workspace_);
    auto in = share == 0 ? graph.read() : std::exchange(result, {}).read();
    for (Entry entry; entry.read(in);) {
      if (entry.head.is_label || hash_of(entry.text) % shares != share) {
        Entry::write(out, entry.head.role, entry.text, entry.head.is_label);
        continue;
      }
      const auto found = label_of.find(entry.text);
      if (found == label_of.end() && !dispense) return std::nullopt;
      const std::string& name = found == label_of.end() ? entry.text : found->second;
      Entry::write(out, entry.head.role, name, true);
    }
    result = out.finish();
  }
  if (has_repeats(workspace_, hashes.finish())) return std::nullopt;
  return result;
}

}  // namespace reach::input
