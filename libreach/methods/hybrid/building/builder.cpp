// Builds the four tiers that answerer.cpp describes.
#include "methods/building/method_builder.hpp"

#include "external/join.hpp"
#include "methods/hybrid/building/planner.hpp"
#include "methods/hybrid/building/records.hpp"
#include "methods/hybrid/building/shortcuts_writer.hpp"
#include "reach/text.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

/// Writes the shortcuts, and plans the rest in the room that they leave. They speed queries most
/// for their size, so they may have all that the smallest plan does not need.
Plan spend_room(const Job& job, const Survey& outlooks, const Records& records) {
  const Planner planner(job, outlooks, records);
  if (!job.max_size) {
    write_shortcuts(job, outlooks, records, unlimited);
    return planner.fastest(unlimited);
  }

  Plan smallest = planner.smallest();
  const std::uint64_t needed = smallest.file_bytes() + notes_bytes;
  if (job.file.size() + needed > *job.max_size) {
    // A longer number among the options may take one more line of the file.
    const std::uint64_t least = job.file.size() + needed + format::section_alignment;
    fail(Error::Kind::argument, "the index cannot fit in ", format_size(*job.max_size),
         "; the least possible size is ", format_size(least), ": ", option("max_size", least));
  }
  write_shortcuts(job, outlooks, records, *job.max_size - needed);
  const std::uint64_t room = *job.max_size - job.file.size() - notes_bytes;
  Plan fastest = planner.fastest(room);
  return std::move(fastest.file_bytes() <= room ? fastest : smallest);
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
      cover.stop == HubLabeller::Stop::memory ? ", for lack of memory" : ", to keep within limits",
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
  Plan chosen = spend_room(job, outlooks, records);
  take_notes(job, chosen);
  job.workspace.meter.start("writing");
  if (chosen.second_tier) job.file.write(layout::components, std::move(records.far).read());
  records = {};
  std::move(chosen.cover).write(job.workspace, job.file);
}

}  // namespace
}  // namespace hybrid

MethodBuilder builder_hybrid() {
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
