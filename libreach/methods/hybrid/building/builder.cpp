// Builds what answerer.cpp describes: interval lists if they are small, and hub labels if not.
#include "methods/hybrid/building/field_selector.hpp"
#include "methods/hybrid/building/hub_index.hpp"
#include "methods/hybrid/building/interval_lists_writer.hpp"
#include "methods/hybrid/building/words_writer.hpp"
#include "reach/text.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

bool try_interval_index(const Job& job, SizeLimit& limit, const Positions& positions) {
  Workspace& workspace = job.workspace;
  const Dag& dag = job.dag;
  const auto lists = list_intervals(workspace, dag, positions);
  if (!lists) return false;
  const Profiles profiles(workspace, dag, positions);
  const auto words = FieldSelector(workspace, profiles, job.number("landmarks"))
                         .for_intervals(lists->direction, !job.lean && !job.max_size);
  const std::uint64_t bytes =
      words_bytes(words, dag.component_of.size()) + component_bytes(dag) + lists->file_bytes(dag);
  if (!limit.fits(bytes + limit.kept_edges)) return false;

  if (job.edges != nullptr) job.edges->choose_numbering(false);
  const std::uint64_t edge_bytes = job.edges != nullptr ? job.edges->bytes() : 0;
  if (const std::uint64_t left = limit.left_after(bytes + edge_bytes); !job.lean && left > 0) {
    lists->write_spans(workspace, dag, positions, left, job.file);
  }
  // What a yes-or-no query reads stays together, at the end of the file.
  job.file.header().parameters[layout::labelling] = static_cast<std::uint64_t>(
      lists->direction == Direction::forward ? layout::Labelling::forward_intervals
                                             : layout::Labelling::backward_intervals);
  write_words(workspace, profiles, words, dag.component_of, &lists->starts, job.file);
  lists->write(workspace, dag, positions, job.file);
  write_components(workspace, dag, job.file);
  return true;
}

/// Tries the forms of the index, fastest first, and writes the first form that fits in the size
/// limit. The minimum size of a form does not depend on the limit, so the size that a refusal names
/// is always enough.
void write_index(const Job& job) {
  SizeLimit limit(job);
  const Positions& positions = job.shared.positions();
  if (job.settings.word("hubs") == "auto" && try_interval_index(job, limit, positions)) return;

  if (const auto hidden = job.shared.with_hidden_nodes()) {
    if (try_hub_index(job, limit, *hidden, preorders(job.workspace, *hidden))) return;
  }
  if (try_hub_index(job, limit, job.dag, positions)) return;

  // A larger limit has more digits in the stored options, which may take one more aligned block.
  const std::uint64_t least = limit.reserved + limit.least + format::section_alignment;
  fail(Error::Kind::argument, "the index cannot fit in ", format_size(*job.max_size),
       "; the least possible size is ", format_size(least), ": ", option("max_size", least));
}

}  // namespace
}  // namespace hybrid

MethodBuilder builder_hybrid() {
  return {hybrid::write_index,
          {{"hubs",
            "auto",
            "how many hubs get labels: all, a number, or auto, which may take intervals instead",
            {"auto", "all"},
            0,
            format::max_vertices},
           {"landmarks", "79", "the most landmarks that get bits", {}, 0, 79},
           {"closure", "auto", "has no effect", {"auto", "matrix", "table", "none"}},
           {"screen", "auto", "has no effect", {"auto", "yes", "no"}}},
          true};
}

}  // namespace reach
