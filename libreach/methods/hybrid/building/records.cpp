#include "methods/hybrid/building/records.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "base/random.hpp"
#include "methods/hybrid/building/forest.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

/// All that a component reaches one way, summed up.
struct Summary {
  CandidateSet candidates{};
  std::uint64_t bloom = 0;
  std::uint32_t low = ~0U;
  std::uint32_t high = 0;

  void merge(const Summary& other) {
    candidates[0] |= other.candidates[0];
    candidates[1] |= other.candidates[1];
    bloom |= other.bloom;
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
};

Column<Summary> summarize(Workspace& workspace, const Dag& dag, const Column<Subtree>& forest,
                          const std::vector<Candidate>& candidates, Direction side) {
  const Direction order = opposite(side);
  std::vector<std::pair<std::uint32_t, std::size_t>> waiting;  // The next to come is last.
  waiting.reserve(candidates.size());
  for (const Candidate& candidate : candidates) {
    waiting.emplace_back(raw(candidate.component), waiting.size());
  }
  std::sort(waiting.begin(), waiting.end());
  if (order == Direction::forward) std::reverse(waiting.begin(), waiting.end());

  // Neighbours in the preorder are mostly reached together, so a run of them shares a Bloom bit.
  const auto run_shift = static_cast<unsigned>(std::bit_width(dag.components / 1024));
  auto subtrees = forest.read(order);
  Writer<Summary> summaries(workspace);
  sweep<Summary>(workspace, dag.neighbours[order], order,
                 [&](Component component, Summary summary, std::uint32_t /*degree*/) {
                   const std::uint32_t position = subtrees.take().position;
                   const auto bloom = std::uint64_t{1} << (scramble(position >> run_shift) % 64);
                   summary.merge({{}, bloom, position, position});
                   if (!waiting.empty() && waiting.back().first == raw(component)) {
                     const std::size_t place = waiting.back().second;
                     summary.candidates[place / 64] |= std::uint64_t{1} << (place % 64);
                     waiting.pop_back();
                   }
                   summaries.push(summary);
                   return summary;
                 });
  return {summaries.finish(), order};
}

Election elect(std::vector<Candidate> candidates, const BothWays<Column<Summary>>& summaries,
               unsigned landmarks) {
  Election election(std::move(candidates));
  auto behind = summaries.backward.read();
  std::uint32_t next = 0;
  summaries.forward.read().for_each([&](const Summary& ahead) {
    election.observe(Component{next++}, {ahead.candidates, behind.take().candidates});
  });
  election.decide(landmarks);
  return election;
}

}  // namespace

Records make_records(Workspace& workspace, const Dag& dag, const Survey& outlooks,
                     unsigned landmarks, format::Header& header) {
  workspace.meter.start("numbering intervals");
  const auto forests =
      both_ways([&](Direction side) { return number_forest(workspace, dag, outlooks, side); });

  workspace.meter.start("choosing landmarks");
  const std::vector<Candidate> candidates = nominate(dag, outlooks);
  const auto summaries = both_ways(
      [&](Direction side) { return summarize(workspace, dag, forests[side], candidates, side); });
  const Election election = elect(candidates, summaries, landmarks);
  header.parameters[layout::near_seeds] = election.count(false, true);
  header.parameters[layout::near_supportive] = election.count(false, false);
  header.parameters[layout::far_seeds] = election.count(true, true);
  header.parameters[layout::far_supportive] = election.count(true, false);

  auto outlook = both_ways([&](Direction side) { return outlooks[side].read(); });
  auto subtree = both_ways([&](Direction side) { return forests[side].read(); });
  auto summary = both_ways([&](Direction side) { return summaries[side].read(); });
  const auto scale = static_cast<unsigned>(std::bit_width(dag.components >> 16U));
  Writer<NearBits> near(workspace);
  Writer<ComponentRecord> far(workspace);
  for (std::uint32_t i = 0; i < dag.components; ++i) {
    NearBits bits{};
    const auto sides = both_ways([&](Direction side) {
      const std::uint32_t level = outlook[side].take().level;
      const auto [position, size] = subtree[side].take();
      const Summary reached = summary[side].take();
      const Marks marks = election.marks_of(reached.candidates);
      bits[side] =
          static_cast<std::uint16_t>(marks.near | (level > 0 ? layout::has_neighbour : 0U));
      return Side{position,
                  size,
                  static_cast<std::uint16_t>(reached.low >> scale),
                  static_cast<std::uint16_t>(reached.high >> scale),
                  level,
                  marks.far,
                  reached.bloom};
    });
    near.push(bits);
    far.push({sides.forward, sides.backward});
  }
  return {near.finish(), far.finish()};
}

Stream<Marks> marks_of(Workspace& workspace, const Records& records, Direction side,
                       bool with_far) {
  auto far = records.far.read();
  return transformed(workspace, records.near.read(), [&](const NearBits& bits) {
    Marks marks{0, std::uint64_t{bits[side]} & layout::near_mask};
    if (with_far) {
      const ComponentRecord record = far.take();
      marks.far = (side == Direction::forward ? record.forward : record.backward).landmarks;
    }
    return marks;
  });
}

double share_of_second_tier(const Records& records) {
  constexpr std::uint64_t samples = 256;
  const std::uint64_t stride = records.near.size() / samples + 1;
  std::vector<std::pair<VertexRecord, ComponentRecord>> sample;
  auto far = records.far.read();
  std::uint32_t component = 0;
  records.near.read().for_each([&](const NearBits& bits) {
    if (component % stride == 0) {
      sample.emplace_back(VertexRecord{component, bits.forward, bits.backward}, far.front());
    }
    far.take();
    ++component;
  });

  double decided = 0;
  for (const auto& from : sample) {
    for (const auto& to : sample) {
      if (judge(from.first, to.first).any == 0 && judge(from.second, to.second).any != 0) ++decided;
    }
  }
  return decided / std::max(1.0, static_cast<double>(sample.size() * sample.size()));
}

}  // namespace reach::hybrid
