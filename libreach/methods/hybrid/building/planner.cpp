#include "methods/hybrid/building/planner.hpp"

#include <algorithm>

namespace reach::hybrid {

std::uint64_t Plan::file_bytes() const {
  return cover.file_bytes() + (second_tier ? cover.components * sizeof(ComponentRecord) : 0);
}

Planner::Planner(const Job& job, const Survey& outlooks, const Records& records)
    : job_(job),
      outlooks_(outlooks),
      records_(records),
      second_tier_(job.dag.components * sizeof(ComponentRecord)) {}

Plan Planner::smallest() const {
  Plan without = within(0, false, generous);
  if (without.file_bytes() <= second_tier_) return without;
  // On a dense graph, the far landmarks can save more than tier 2 takes.
  Plan with = within(0, true, generous);
  return std::move(with.file_bytes() < without.file_bytes() ? with : without);
}

Plan Planner::fastest(std::uint64_t room) const {
  if (!job_.lean) {
    if (auto full = with_second_tier(room)) return std::move(*full);
  }
  if (auto small = with_short_labels(room)) return std::move(*small);
  if (job_.lean && second_tier_pays()) {
    if (auto full = with_second_tier(room)) return std::move(*full);
  }
  return within(room, false, generous);
}

HubLabeller::Limits Planner::limits(Thrift thrift, std::uint64_t bytes) const {
  const std::string_view hubs = job_.settings.word("hubs");
  if (hubs == "all") return {unlimited, unlimited, unlimited, bytes};
  if (hubs != "auto") return {job_.settings.number("hubs"), unlimited, unlimited, bytes};
  // Small graphs can afford more, and on huge ones every step misses the cache and the TLB.
  const std::uint64_t size = job_.dag.components + job_.dag.edges() + 100'000;
  const std::uint64_t work = std::min(thrift.work * size, 200'000'000 + 6 * size);
  return {unlimited, thrift.entries * size, work, bytes};
}

Plan Planner::within(std::uint64_t room, bool second_tier, Thrift thrift) const {
  const std::uint64_t left = room - std::min(room, second_tier ? second_tier_ : 0);
  return {second_tier, make_cover(job_.workspace, job_.dag, outlooks_, records_, second_tier,
                                  limits(thrift, left))};
}

bool Planner::second_tier_pays() const { return share_of_second_tier(records_) >= 0.01; }

std::optional<Plan> Planner::with_second_tier(std::uint64_t room) const {
  // In less room than this, labels are worth more.
  if (room / 4 <= second_tier_) return std::nullopt;
  Plan full = within(room, true, generous);
  // Signatures are too, wherever there is a search.
  if (full.file_bytes() > room || !(full.cover.complete() || full.cover.signatures)) {
    return std::nullopt;
  }
  return full;
}

/// If they are complete, or a lean index has no memory for longer ones and no use for tier 2.
std::optional<Plan> Planner::with_short_labels(std::uint64_t room) const {
  Plan small = within(unlimited, false, frugal);
  if (small.file_bytes() > room) return std::nullopt;
  if (small.cover.complete()) {
    small.second_tier = !job_.lean && second_tier_ <= room - small.file_bytes();
    return small;
  }
  if (job_.lean && small.cover.stop == HubLabeller::Stop::memory && !second_tier_pays())
    return small;
  return std::nullopt;
}

}  // namespace reach::hybrid
