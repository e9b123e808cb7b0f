#include "methods/hybrid/hub_labels.hpp"

#include <functional>

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

std::uint64_t node_count(const IndexFile& file) {
  const std::uint64_t hidden = file.header().parameters[layout::hidden_nodes];
  if (hidden > format::max_vertices - file.header().components) {
    file.damaged("there cannot be ", hidden, " hidden nodes");
  }
  return file.header().components + hidden;
}

}  // namespace

template <class Hub>
HubLabels<Hub>::HubLabels(IndexFile& file, const WordFilter& words, SearchOpener open_search)
    : words_(words),
      nodes_(node_count(file)),
      search_(open_search(file, words, nodes_)),
      file_(file) {
  if (words.order().width < format::width_below(nodes_)) {
    file.damaged("section ", layout::fields, " lacks the order");
  }
  if (file.header().parameters[layout::hubs] > 0) {
    labels_ = {{file, layout::labels_forward, nodes_}, {file, layout::labels_backward, nodes_}};
  }
}

template <class Hub>
void HubLabels<Hub>::answer(Batch& batch) const {
  batch.for_each_open([&](Pair pair) { prefetch(pair); });
  if (has_labels()) {
    batch.for_each_open([&](Pair pair) {
      for (const auto label :
           {labels_.forward[raw(node(pair.from))], labels_.backward[raw(node(pair.to))]}) {
        __builtin_prefetch(label.data());
        __builtin_prefetch(label.data() + label.size() - 1);
      }
    });
  }
  batch.apply([&](Pair pair, labels::PlainVerdict& verdict) {
    const Component from = node(pair.from);
    const Component to = node(pair.to);
    verdict.yes_if(from == to || share_hub(from, to), {});
    verdict.no_if(from > to || !search_, {});
  });
  batch.finish(
      [&](Pair pair) { return search_->explain(pair, node(pair.from), node(pair.to)).reachable; });
}

template <class Hub>
std::vector<Info::Part> HubLabels<Hub>::parts() const {
  std::vector<Info::Part> parts{{"residual graph", 0}, {"residual signatures", 0}};
  if (search_) parts = search_->parts();
  parts.insert(parts.begin(), {"hub labels", labels_.forward.bytes() + labels_.backward.bytes()});
  return parts;
}

template <class Hub>
void HubLabels<Hub>::describe(Vertex vertex, Description& out) const {
  for (const Direction direction : directions) {
    if (!has_labels()) break;
    out.add_list(direction == Direction::forward ? "forward hubs" : "backward hubs",
                 labels_[direction][raw(node(vertex))], std::identity());
  }
  if (search_) search_->describe(node(vertex), out);
}

template <class Hub>
void HubLabels<Hub>::check() const {
  std::uint32_t vertex = 0;
  file_.scan(std::span(words_.first().words, words_.first().count),
             [&](std::uint64_t /*word*/) { static_cast<void>(node(Vertex{vertex++})); });
  for (const Direction direction : directions) {
    if (!has_labels()) break;
    labels_[direction].check([&](std::uint64_t /*row*/, Hub hub) {
      return hub < file_.header().parameters[layout::hubs];
    });
  }
  if (search_) search_->check();
}

template class HubLabels<std::uint16_t>;
template class HubLabels<std::uint32_t>;

}  // namespace reach::hybrid
