#include "methods/rdd/building/chains.hpp"

#include "labels/building/stage_progress.hpp"

namespace reach::rdd {
namespace {

using namespace reach::labels;

void keep_highest_of_each_chain(List<Place>& list) {
  list.sort();
  const auto places = list.items();
  std::size_t kept = 0;
  for (const Place place : places) {
    if (kept > 0 && places[kept - 1].chain == place.chain) --kept;
    places[kept++] = place;
  }
  list.resize(kept);
}

}  // namespace

Chains decompose_into_chains(Workspace& workspace, const Adjacency& graph) {
  Chains chains{{workspace.budget, graph.size()}, {workspace, graph.size()}};
  List<std::uint32_t> tops(workspace);  // The top node of each chain.
  List<Place> reached(workspace);
  StageProgress progress(workspace, "indexing chains", graph.size());
  for (std::uint32_t node = graph.size(); node-- > 0; progress.step()) {
    reached.resize(0);
    for (const Component next : graph[Component{node}]) reached.append(chains.reached[next]);
    keep_highest_of_each_chain(reached);

    // Extend the chain with the nearest top: the remaining nodes more likely reach the far tops.
    const auto top = [&](const Place* place) { return tops.items()[place->chain]; };
    Place* own = nullptr;
    for (Place& place : reached.items()) {
      if (chains.places[top(&place)].height != place.height) continue;
      if (own == nullptr || top(&place) < top(own)) own = &place;
    }
    if (own == nullptr) {
      reached.push({0, static_cast<std::uint32_t>(tops.size())});
      tops.push(node);
      own = &reached.items().back();
    } else {
      ++own->height;
      tops.items()[own->chain] = node;
    }
    chains.places[node] = *own;
    chains.reached.set(Component{node}, reached.items());
  }
  return chains;
}

}  // namespace reach::rdd
