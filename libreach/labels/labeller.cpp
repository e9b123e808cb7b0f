// Each hub in turn searches both ways, and adds itself to the label of every component that it
// finds, except where a landmark or an earlier hub already joins the two: there the search is
// pruned. Once a hub is done, every pair with a path through it shares a hub or a landmark. See
// Yano, Akiba, Iwata and Yoshida, "Fast and scalable reachability queries on graphs by pruned
// labeling with landmarks and paths".
//
// A hub is in its own labels only on the side where it found something, and one that found nothing
// gets no number. So most labels of a sparse graph are empty, and most hub numbers fit in 16 bits.
//
// The work is all cache misses, and most searches are too small to overlap their own. So once
// searches have become small, a team of hubs searches together. Its members do not prune each
// other, which costs few entries, since small searches seldom meet.
#include "labels/labeller.hpp"

#include <algorithm>

namespace reach::hybrid {

std::uint64_t Labeller::bytes_for(std::uint64_t components, std::uint64_t edges) {
  return 2 * ((components + 1) * (sizeof(Node) + sizeof(Visit)) + edges * sizeof(Component)) +
         components * sizeof(Team);
}

std::uint64_t Labeller::file_bytes(std::uint64_t components, std::uint64_t hubs,
                                   const BothWays<std::uint64_t>& entries) {
  if (hubs == 0) return 0;
  const auto bytes = has_wide_hubs(hubs) ? rows_bytes<std::uint32_t> : rows_bytes<std::uint16_t>;
  return bytes(components, entries.forward) + bytes(components, entries.backward);
}

Labeller::Labeller(Workspace& workspace, const Neighbours& graph,
                   const BothWays<Stream<Marks>>& marks, Stream<Component> ranking)
    : workspace_(workspace),
      ways_(both_ways([&](Direction way) { return load_way(graph[way], marks[opposite(way)]); })),
      flags_(workspace.budget, marks.forward.size()),
      ranked_(ranking.size()),
      ranking_(std::move(ranking).read()),
      store_(workspace) {}

Labeller::Way Labeller::load_way(const RowStreams<Component>& rows, const Stream<Marks>& marks) {
  Way way{Buffer<Node>(workspace_.budget, marks.size() + 1), load(workspace_, rows.items),
          Buffer<Visit>(workspace_.budget, marks.size())};
  auto degrees = rows.lengths.read();
  Node* node = way.nodes.data();
  marks.read().for_each([&](const Marks& each) {
    node->far = each.far;
    node->near = static_cast<std::uint32_t>(each.near);
    node[1].first_edge = node->first_edge + degrees.take();
    ++node;
  });
  return way;
}

void Labeller::toggle(LabelStore::List label, Team members) {
  for (const std::uint32_t hub : store_[label]) flags_[hub] ^= members;
}

Labeller::Team Labeller::flagged(LabelStore::List label) const {
  Team members = 0;
  for (const std::uint32_t hub : store_[label]) members |= flags_[hub];
  return members;
}

/// One team's breadth-first search in one direction. A wave of edges passes three steps, and each
/// step asks for the memory of the next.
class Labeller::Search {
 public:
  Search(Labeller& labeller, std::span<const Component> team, Direction direction)
      : labeller_(labeller), way_(labeller.ways_[direction]), team_size_(team.size()) {
    way_.found = way_.pruned = 0;
    way_.found_by = {};
    for (std::uint32_t member = 0; member < team.size(); ++member) {
      own_[member] = labeller.ways_[opposite(direction)][team[member]];
      way_.visits[way_.found++] = {team[member], member};
      if (way_.neighbours(team[member]).empty()) own_[member].label = {};
      labeller.toggle(own_[member].label, Team{1} << member);
    }
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  ~Search() {
    for (std::size_t member = 0; member < team_size_; ++member) {
      labeller_.toggle(own_[member].label, Team{1} << member);
    }
    const std::span<const Visit> visits = way_.visits;
    for (const auto part : {visits.first(way_.found), visits.last(way_.pruned)}) {
      for (const Visit visit : part) way_[visit.component].visitors = 0;
    }
  }

  /// Returns false if the team made more visits than there are components, as one hub cannot.
  bool run() {
    for (std::size_t next = 0; next < way_.found;) {
      for (; next < way_.found && wave_size_ < wave_.size() / 2; ++next) {
        const auto [from, member] = way_.visits[next];
        // In a search so large that its queue has left the cache.
        if (next + 64 < way_.found) {
          __builtin_prefetch(&way_[way_.visits[next + 64].component]);
          __builtin_prefetch(way_.neighbours(way_.visits[next + 32].component).data());
        }
        for (const Component to : way_.neighbours(from)) {
          if (wave_size_ == wave_.size() && !land()) return false;
          __builtin_prefetch(&way_[to]);
          wave_[wave_size_++] = {to, member};
        }
      }
      if (!land()) return false;
    }
    return true;
  }

 private:
  bool land() {
    labeller_.work_ += wave_size_;
    std::size_t fresh = 0;
    for (const Visit visit : std::span(wave_).first(std::exchange(wave_size_, 0))) {
      const Node& node = way_[visit.component];
      const Node& own = own_[visit.member];
      labeller_.store_.prefetch(node.label);
      wave_[fresh] = visit;
      fresh += static_cast<std::size_t>(((node.far & own.far) | (node.near & own.near) |
                                         ((node.visitors >> visit.member) & 1U)) == 0);
    }

    for (const Visit visit : std::span(wave_).first(fresh)) {
      Node& node = way_[visit.component];
      const Team member = Team{1} << visit.member;
      if ((node.visitors & member) != 0) continue;
      if (way_.found + way_.pruned == way_.visits.size()) return false;
      node.visitors |= member;
      labeller_.work_ += 1 + node.label.size / 16;
      if ((labeller_.flagged(node.label) & member) != 0) {
        way_.visits[way_.visits.size() - ++way_.pruned] = visit;
      } else {
        __builtin_prefetch(way_.edges.data() + node.first_edge);
        __builtin_prefetch(&node + 1);
        way_.visits[way_.found++] = visit;
        ++way_.found_by[visit.member];
      }
    }
    return true;
  }

  Labeller& labeller_;
  Way& way_;
  std::size_t team_size_;
  std::array<Node, largest_team> own_;
  std::array<Visit, 512> wave_;
  std::size_t wave_size_ = 0;
};

/// Returns false, having changed nothing, if the memory is spent.
bool Labeller::commit(std::span<const Component> team) {
  std::array<std::uint32_t, largest_team> numbers{};
  std::uint32_t hubs = hubs_;
  for (std::size_t member = 0; member < team.size(); ++member) {
    numbers[member] = hubs;
    if (ways_.forward.found_by[member] + ways_.backward.found_by[member] > 0) ++hubs;
  }
  const auto for_each_entry = [&](const auto& visit) {
    for (const Direction direction : directions) {
      Way& way = ways_[direction];
      for (std::size_t i = 0; i < way.found; ++i) {
        if (i + 48 < way.found) {
          __builtin_prefetch(&way[way.visits[i + 48].component]);
          const auto label = store_[way[way.visits[i + 24].component].label];
          __builtin_prefetch(label.data() + label.size());
        }
        const auto [component, member] = way.visits[i];
        if (i >= team.size()) {
          visit(way[component].label, numbers[member]);
        } else if (way.found_by[member] > 0) {
          visit(ways_[opposite(direction)][component].label, numbers[member]);
        }
      }
    }
  };
  std::size_t room = 0;
  for_each_entry([&](LabelStore::List label, std::uint32_t /*hub*/) {
    room += LabelStore::growth(label, team.size());
  });
  if (!store_.reserve(room)) return false;
  for_each_entry([&](LabelStore::List& label, std::uint32_t hub) { store_.insert(label, hub); });
  hubs_ = hubs;
  return true;
}

/// Labels for the whole team or, saying why, for none of it.
std::optional<Labeller::Stop> Labeller::take(std::span<const Component> team,
                                             const Limits& limits) {
  for (const Direction direction : directions) {
    for (const Component hub : team) store_.prefetch(ways_[direction][hub].label);
    for (const Component hub : team) __builtin_prefetch(ways_[direction].neighbours(hub).data());
  }
  for (const Direction direction : directions) {
    if (!Search(*this, team, direction).run()) return Stop::memory;
  }

  BothWays<std::uint64_t> entries = entries_;
  std::uint64_t hubs = hubs_;
  for (std::size_t member = 0; member < team.size(); ++member) {
    for (const Direction direction : directions) {
      entries[opposite(direction)] += ways_[direction].found_by[member];
      entries[direction] += ways_[direction].found_by[member] > 0 ? 1 : 0;
    }
    if (ways_.forward.found_by[member] + ways_.backward.found_by[member] > 0) ++hubs;
  }
  if (hubs == hubs_) return std::nullopt;
  if (hubs > limits.hubs || entries.forward + entries.backward > limits.entries ||
      file_bytes(flags_.size(), hubs, entries) > limits.bytes) {
    return Stop::limit;
  }
  if (!commit(team)) return Stop::memory;
  entries_ = entries;
  return std::nullopt;
}

Labeller::Stop Labeller::grow(const Limits& limits) {
  workspace_.meter.start("labelling hubs", ranked_, "hubs");
  // A team that visits more of the graph than this has members that would prune each other.
  const std::uint64_t most_visits = flags_.size() / 256;
  for (std::uint64_t reported = 0, next_report = work_; !ranking_.empty();) {
    if (work_ >= next_report) {
      workspace_.meter.advance(taken_ - std::exchange(reported, taken_));
      next_report = work_ + (1U << 16U);
    }
    if (work_ > limits.work) return Stop::limit;

    const auto coming = ranking_.peek();
    const auto team = coming.first(std::min(team_size_, coming.size()));
    for (const Component hub : coming.first(std::min(2 * team_size_, coming.size()))) {
      __builtin_prefetch(&ways_.forward[hub]);
      __builtin_prefetch(&ways_.backward[hub]);
    }
    if (const auto stop = take(team, limits)) {
      if (team.size() == 1) return *stop;
      team_size_ = 1;
      continue;
    }
    ranking_.skip(team.size());
    taken_ += team.size();
    const bool small = ways_.forward.found + ways_.backward.found < most_visits;
    team_size_ = small ? std::min(team_size_ + 1, largest_team) : (team_size_ + 1) / 2;
  }
  return Stop::complete;
}

RowStreams<std::uint32_t> Labeller::labels(Direction side) {
  const auto nodes = ways_[opposite(side)].nodes.first(flags_.size());
  RowsWriter<std::uint32_t> rows(workspace_);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i + 16 < nodes.size()) store_.prefetch(nodes[i + 16].label);
    const auto label = store_[nodes[i].label];
    for (auto hub = label.rbegin(); hub != label.rend(); ++hub) rows.push(hubs_ - 1 - *hub);
    rows.end_row();
  }
  return rows.finish();
}

/// Whether the labels share a hub, with `own` flagged. A long label that many edges lead to must
/// not be read whole for each of them.
bool Labeller::covers(LabelStore::List own, LabelStore::List other) const {
  if (other.size / 16 <= own.size && own.size > 0) return flagged(other) != 0;
  const auto hubs = store_[other];
  return std::any_of(store_[own].begin(), store_[own].end(), [&](std::uint32_t hub) {
    return std::binary_search(hubs.begin(), hubs.end(), hub);
  });
}

RowStreams<Component> Labeller::uncovered_edges() {
  Way& way = ways_.forward;
  RowsWriter<Component> rows(workspace_);
  std::size_t edge = 0;
  for (std::uint32_t i = 0; i < flags_.size(); ++i) {
    if (i + 8 < flags_.size()) store_.prefetch(ways_.backward[Component{i + 8}].label);
    const LabelStore::List own = ways_.backward[Component{i}].label;
    toggle(own, 1);
    for (const Component next : way.neighbours(Component{i})) {
      if (++edge + 48 < way.edges.size()) {
        __builtin_prefetch(&way[way.edges[edge + 48]]);
        store_.prefetch(way[way.edges[edge + 24]].label);
      }
      if (!covers(own, way[next].label)) rows.push(next);
    }
    toggle(own, 1);
    rows.end_row();
  }
  return rows.finish();
}

}  // namespace reach::hybrid
