#include "methods/hybrid/building/hub_label_merger.hpp"

#include <algorithm>
#include <bit>

namespace reach::hybrid {
namespace {

constexpr std::size_t most_filters = 8;
constexpr std::size_t most_batch_entries = std::size_t{1} << 17U;
/// A batch has one node for this many entries.
constexpr std::size_t entries_of_a_node = 32;

}  // namespace

// The window takes three fifths of what the sweep leaves, since sending it needs a quarter.
HubLabelMerger::HubLabelMerger(Workspace& workspace, const Dag& dag, Direction side,
                               std::span<const labels::LandmarkBits> of_hub)
    : threads_(workspace.threads),
      hubs_(static_cast<std::uint32_t>(of_hub.size())),
      batch_entries_(std::clamp(workspace.spare() / 128, entries_of_a_node, most_batch_entries)),
      filters_(make_filters(workspace, of_hub)),
      received_(workspace.budget, batch_entries_ + 2 * std::size_t{hubs_}),
      nodes_(workspace.budget, batch_entries_ / entries_of_a_node),
      children_(workspace.budget, 2 * nodes_.size()),
      sweep_(workspace, dag, side),
      window_(workspace.budget, std::min<std::size_t>(sweep_.spare() / 5, 1U << 31U)),
      ends_(workspace.budget, window_.size() / 4) {
  assert(window_.size() >= 2 * std::size_t{hubs_});
}

std::vector<HubLabelMerger::Filter> HubLabelMerger::make_filters(
    Workspace& workspace, std::span<const labels::LandmarkBits> of_hub) {
  const std::size_t each = of_hub.size() * sizeof(std::uint32_t) + 1;
  const std::size_t count = std::clamp<std::size_t>(workspace.spare() / 8 / each, 1, most_filters);
  std::vector<Filter> filters;
  while (filters.size() < count) filters.emplace_back(workspace.budget, of_hub);
  return filters;
}

// None of the tests can be predicted, so they fill a mask instead of branching.
std::uint32_t HubLabelMerger::Filter::apply(const Node& node, std::span<HubRank> hubs) {
  if (++pass_ == 0) {
    std::ranges::fill(last_pass_, 0);
    pass_ = 1;
  }
  const std::uint32_t pass = pass_;
  const labels::LandmarkBits landmarks = node.landmarks;
  const std::uint32_t allowed = node.hubs;
  std::uint32_t count = 0;
  for (std::size_t first = 0; first < hubs.size(); first += 64) {
    std::uint64_t stays = 0;
    for (std::size_t i = std::min(first + 64, hubs.size()); i-- > first;) {
      const bool is_new = std::exchange(last_pass_[hubs[i]], pass) != pass;
      const bool is_allowed = hubs[i] < allowed;
      const bool is_open = !landmarks.meets(of_hub_[hubs[i]]);
      stays =
          2 * stays + (std::uint64_t{is_new} & std::uint64_t{is_allowed} & std::uint64_t{is_open});
    }
    for (; stays != 0; stays &= stays - 1) hubs[count++] = hubs[first + std::countr_zero(stays)];
  }
  return count;
}

void HubLabelMerger::start_batch() {
  added_ = taken_ = received_count_ = child_count_ = 0;
  most_end_ = ends_[sweep_.window_size()];
  if (!has_space()) {
    send_window();
    most_end_ = 0;
  }
  first_place_ = sweep_.window_size();
}

bool HubLabelMerger::has_space() const {
  return most_end_ + 2 * std::uint64_t{hubs_} <= window_.size() &&
         sweep_.window_size() + 1 < ends_.size() && received_count_ <= batch_entries_ &&
         added_ < nodes_.size() && child_count_ <= nodes_.size();
}

void HubLabelMerger::send_window() {
  std::uint32_t kept = 0;
  for (std::uint32_t place = 1, i = 0; place <= sweep_.window_size(); ends_[place++] = kept) {
    for (; i < ends_[place]; ++i) {
      if (window_[i] < hubs_) window_[kept++] = window_[i];
    }
  }
  sweep_.send_window(
      [&](std::uint32_t place) { return label_at(place).size(); },
      [&](std::uint32_t place, Writer<HubRank>& out) { out.append(label_at(place)); });
}

inline void HubLabelMerger::append(const Node& node, HubRank* start, std::uint32_t& length,
                                   std::span<const HubRank> hubs) {
  while (length + hubs.size() > 2 * std::size_t{hubs_}) [[unlikely]] {
      if (hubs_ == 0) return;
      length = filters_[0].apply(node, {start, length});
      const auto some = hubs.first(std::min<std::size_t>(hubs.size(), hubs_));
      std::ranges::copy(some, start + length);
      length += static_cast<std::uint32_t>(some.size());
      hubs = hubs.subspan(some.size());
    }
  std::ranges::copy(hubs, start + length);
  length += static_cast<std::uint32_t>(hubs.size());
}

void HubLabelMerger::add(labels::LandmarkBits landmarks, std::optional<HubRank> own) {
  Node node{landmarks, own ? std::min(hubs_, *own + 1U) : hubs_, received_count_, 0, 0, 0};
  const auto receive = [&](std::span<const HubRank> hubs) {
    append(node, received_.data() + node.first, node.length, hubs);
  };
  if (own) receive({&*own, 1});
  std::uint64_t from_batch = 0;
  const auto add_child = [&](std::uint32_t place) {
    constexpr std::size_t lead = 8;
    __builtin_prefetch(&ends_[sweep_.place_ahead(2 * lead)]);
    __builtin_prefetch(window_.data() + ends_[sweep_.place_ahead(lead)]);
    if (place < first_place_) return receive(label_at(place));
    children_[child_count_++] = place;
    from_batch += nodes_[place - first_place_].most_length;
  };
  sweep_.advance(add_child, receive);
  node.children_end = child_count_;
  node.most_length =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(node.length + from_batch, hubs_));
  received_count_ += node.length;
  most_end_ += node.most_length;
  nodes_[added_++] = node;
}

void HubLabelMerger::end_batch() {
  const std::size_t tasks =
      std::min(received_count_ * most_filters / batch_entries_ + 1, filters_.size());
  threads_.run(tasks, std::min(tasks, threads_.free()), [&](std::size_t task) {
    const Slice own = Part{task, tasks}.of(added_);
    for (Node& node : nodes_.first(own.end()).subspan(own.first)) {
      if (node.length == 0) continue;
      node.length = filters_[task].apply(node, {received_.data() + node.first, node.length});
    }
  });
}

std::span<const HubRank> HubLabelMerger::take() {
  const std::uint32_t first_child = taken_ == 0 ? 0 : nodes_[taken_ - 1].children_end;
  const std::uint32_t place = first_place_ + taken_;
  Node node = nodes_[taken_++];
  HubRank* const start = window_.data() + ends_[place];
  std::uint32_t length = node.length;
  std::copy_n(received_.data() + node.first, length, start);
  if (first_child < node.children_end || node.hubs > hubs_) {
    node.hubs = std::min(node.hubs, hubs_);
    for (std::uint32_t i = first_child; i < node.children_end; ++i) {
      append(node, start, length, label_at(children_[i]));
    }
    length = filters_[0].apply(node, {start, length});
  }
  ends_[place + 1] = ends_[place] + length;
  return {start, length};
}

}  // namespace reach::hybrid
