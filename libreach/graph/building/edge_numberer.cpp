#include "graph/building/edge_numberer.hpp"

#include "graph/building/edge_sorter.hpp"

namespace reach {

EdgeNumberer::EdgeNumberer(Workspace& workspace, NameKeys keys, std::size_t threads)
    : workspace_(workspace),
      dictionary_(workspace, keys, threads),
      edges_(workspace),
      triples_(workspace) {}

void EdgeNumberer::store(std::span<const Dictionary::Ends> edges,
                         std::span<const std::uint32_t>& relations) {
  close_ended_segments();
  edges_.append(edges);
  if (relations.empty()) return;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [from, to] = edges[i];
    if (relations[i] != 0) triples_.push({relations[i], Vertex{to}, Vertex{from}});
  }
  relations = relations.subspan(edges.size());
}

void EdgeNumberer::close_ended_segments() {
  while (segments_.size() < dictionary_.segment()) {
    segments_.push_back({edges_.finish(), triples_.finish()});
  }
}

void EdgeNumberer::release_memory() {
  dictionary_.release_memory();
  close_ended_segments();
}

NamedGraph EdgeNumberer::finish() {
  close_ended_segments();
  segments_.push_back({edges_.finish(), triples_.finish()});
  NamedGraph graph{dictionary_.finish(), {}};
  for (const Segment& segment : segments_) graph.edges += segment.edges.size();

  workspace_.meter.start("sorting the edges",
                         (segments_.size() > 1 ? 4 : 3) * graph.edges + dictionary_.entries());
  EdgeSorter<Vertex> sorter(workspace_, checked_vertex_count(graph.names.keys.size()), graph.edges);
  Stream<Edge<Vertex>> edges;
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    Segment segment = std::move(segments_[i]);
    const Dictionary::Translation vertex_of = dictionary_.translation(i);
    graph.relations.triples.append(mapped(workspace_, segment.triples, [&](const Triple& each) {
      return Triple{each.relation, vertex_of(raw(each.to)), vertex_of(raw(each.from))};
    }));
    const auto translate = [&](Dictionary::Ends ends) {
      return Edge<Vertex>{vertex_of(ends[0]), vertex_of(ends[1])};
    };
    // Each `fill` leaves a partial block in every bucket, so many segments become one stream first.
    if (segments_.size() == 1) {
      sorter.fill(std::move(segment.edges), translate);
    } else {
      edges.append(mapped(workspace_, segment.edges, translate));
    }
  }
  sorter.fill(std::move(edges));
  graph.successors = sorter.rows();
  return graph;
}

}  // namespace reach
