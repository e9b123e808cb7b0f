// Builds the four tiers that answerer.cpp describes, and decides which of them the file gets.
#include "methods/recipe.hpp"

#include <limits>

#include "external/join.hpp"
#include "methods/hybrid/cover.hpp"
#include "methods/hybrid/records.hpp"
#include "methods/hybrid/shortcuts_writer.hpp"
#include "reach/text.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// What labelling may spend, for each component and each edge.
struct Thrift {
  std::uint64_t entries;
  std::uint64_t work;
};

constexpr Thrift generous{12, 40};
/// Enough to complete the labels of a sparse graph, and to learn soon that a graph is not one.
constexpr Thrift frugal{3, 12};

Labeller::Limits limits_for(const Job& job, Thrift thrift, std::uint64_t bytes) {
  const std::string_view hubs = job.settings.word("hubs");
  if (hubs == "all") return {unlimited, unlimited, unlimited, bytes};
  if (hubs != "auto") return {job.settings.number("hubs"), unlimited, unlimited, bytes};
  // Small graphs can afford more, and on huge ones every step misses the cache and the TLB.
  const std::uint64_t size = job.dag.components + job.dag.edges() + 100'000;
  const std::uint64_t work = std::min(thrift.work * size, 200'000'000 + 6 * size);
  return {unlimited, thrift.entries * size, work, bytes};
}

/// What the file gets besides tier 1.
struct Plan {
  bool second_tier;
  Cover cover;
};

Plan plan(const Job& job, const Survey& outlooks, const Records& records) {
  const std::uint64_t fixed = job.file.size() + notes_bytes;
  const std::uint64_t most = job.max_size.value_or(unlimited);
  const std::uint64_t room = most - std::min(most, fixed);
  const std::uint64_t second_tier = job.dag.components * sizeof(ComponentRecord);
  const auto cover = [&](bool with_second_tier, Thrift thrift, std::uint64_t bytes) {
    return make_cover(job.workspace, job.dag, outlooks, records, with_second_tier,
                      limits_for(job, thrift, bytes));
  };
  const auto with_second_tier = [&]() -> std::optional<Plan> {
    // In less room than this, labels and signatures are worth more.
    if (room / 4 <= second_tier) return std::nullopt;
    Plan full{true, cover(true, generous, room - second_tier)};
    if (full.cover.file_bytes() > room - second_tier) return std::nullopt;
    return full;
  };

  const auto fits = [&](const Cover& made) { return fixed + made.file_bytes() <= most; };

  if (!job.lean) {
    if (auto full = with_second_tier()) return std::move(*full);
  }
  // Complete labels need no search, so no help with one.
  Cover small = cover(false, frugal, unlimited);
  if (small.complete() && fits(small)) {
    return {!job.lean && small.file_bytes() + second_tier <= room, std::move(small)};
  }
  const std::uint64_t least_complete = small.complete() ? small.file_bytes() : unlimited;
  if (job.lean && !job.max_size && small.stop == Labeller::Stop::memory &&
      share_of_second_tier(records) < 0.01) {
    return {false, std::move(small)};
  }
  small = {};
  if (job.lean && share_of_second_tier(records) >= 0.01) {
    if (auto full = with_second_tier()) return std::move(*full);
  }
  Cover last = cover(false, generous, room);
  if (fits(last)) return {false, std::move(last)};
  // A longer number among the options may take one more line of the file.
  const std::uint64_t least =
      fixed + std::min(least_complete, last.file_bytes()) + format::section_alignment;
  fail(Error::Kind::argument, "the index cannot fit in ", format_size(most),
       "; the least possible size is ", format_size(least), ": --max-size ", least);
}

void write_first_tier(const Job& job, const Records& records) {
  auto bits = gather(job.workspace, job.dag.component_of, records.near).read();
  auto vertices = transformed(job.workspace, job.dag.component_of.read(), [&](Component component) {
    const auto [forward, backward] = bits.take();
    return VertexRecord{raw(component), forward, backward};
  });
  job.file.write(layout::vertices, std::move(vertices).read());
}

void take_notes(const Job& job, const Plan& chosen) {
  const Cover& cover = chosen.cover;
  if (!chosen.second_tier) {
    job.notes.emplace_back("left out for size: intervals, levels and 64 of the landmarks");
  }
  if (cover.complete()) return;
  job.notes.push_back(concat(
      cover.hubs == 0 ? "left out: hub labels"
                      : concat("hub labels stop after ", cover.hubs, " hubs"),
      cover.stop == Labeller::Stop::memory ? ", for lack of memory" : ", to keep within limits",
      "; some queries search the ", cover.residual.items.size(), " edges that remain"));
  if (!cover.signatures)
    job.notes.emplace_back("left out for size: the signatures that prune searches");
}

void write(const Job& job) {
  const Survey outlooks = survey(job.workspace, job.dag);
  Records records =
      make_records(job.workspace, job.dag, outlooks,
                   static_cast<unsigned>(job.settings.number("landmarks")), job.file.header());
  write_first_tier(job, records);
  write_shortcuts(job, outlooks, records);

  Plan chosen = plan(job, outlooks, records);
  take_notes(job, chosen);
  job.workspace.meter.start("writing");
  if (chosen.second_tier) job.file.write(layout::components, std::move(records.far).read());
  records = {};
  std::move(chosen.cover).write(job.workspace, job.file);
}

}  // namespace
}  // namespace hybrid

Recipe recipe_hybrid() {
  using namespace format::hybrid;
  return {
      hybrid::write,
      {{"hubs",
        "auto",
        "how many hubs get labels: auto, all or a number",
        {"auto", "all"},
        0,
        format::max_vertices},
       {"landmarks", "79", "how many landmarks get bits", {}, 0, near_landmarks + far_landmarks},
       {"closure",
        "auto",
        "the form in which to store all answers, if they fit: auto, matrix, table or none",
        {"auto", "matrix", "table", "none"}},
       {"screen",
        "auto",
        "whether to sort vertices into classes: auto, yes or no",
        {"auto", "yes", "no"}}},
      true};
}

}  // namespace reach
