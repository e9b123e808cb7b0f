// Builds what answerer.cpp describes: interval lists if they are small, and hub labels if not.
#include <algorithm>
#include <limits>

#include "methods/building/method_builder.hpp"
#include "methods/hybrid/building/field_selector.hpp"
#include "methods/hybrid/building/hub_cover.hpp"
#include "methods/hybrid/building/interval_lists_writer.hpp"
#include "methods/hybrid/building/longest_path.hpp"
#include "methods/hybrid/building/ranks.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "methods/hybrid/building/words_writer.hpp"
#include "reach/text.hpp"
#include "store/building/bit_writer.hpp"

namespace reach {
namespace hybrid {
namespace {

namespace layout = format::hybrid;

constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();
constexpr std::size_t most_sections = 24;

/// Tries the forms of the index, fastest first, and writes the first form that fits in the size
/// limit. The minimum size of a form does not depend on the limit, so the size that a refusal names
/// is always enough.
class HybridBuilder {
 public:
  explicit HybridBuilder(const Job& job)
      : job_(job),
        workspace_(job.workspace),
        reserved_(job.file.size() + job.file.bytes_for_entries(most_sections) + notes_bytes),
        available_(job.max_size ? *job.max_size - std::min(*job.max_size, reserved_) : unlimited) {}

  void write() {
    const Positions& positions = job_.shared.positions();
    if (job_.settings.word("hubs") == "auto" && try_interval_lists(positions)) return;

    if (const auto hidden = job_.shared.with_hidden_nodes()) {
      if (try_hub_labels(*hidden, preorders(workspace_, *hidden))) return;
    }
    if (try_hub_labels(job_.dag, positions)) return;

    // A larger limit has more digits in the stored options, which may take one more aligned block.
    const std::uint64_t least = reserved_ + least_ + format::section_alignment;
    fail(Error::Kind::argument, "the index cannot fit in ", format_size(*job_.max_size),
         "; the least possible size is ", format_size(least), ": ", option("max_size", least));
  }

 private:
  enum class Heads : bool { optional, needed };

  bool fits(std::uint64_t bytes) {
    least_ = std::min(least_, bytes);
    return bytes <= available_;
  }

  [[nodiscard]] std::uint64_t vertices() const { return job_.dag.component_of.size(); }
  [[nodiscard]] unsigned component_width() const {
    return format::width_below(job_.dag.components);
  }
  [[nodiscard]] FieldSelector selector(const Profiles& profiles) const {
    return {workspace_, profiles, job_.number("landmarks")};
  }

  void write_components() {
    job_.file.write(layout::components,
                    packed(workspace_, job_.dag.component_of.read(), component_width()).read());
  }

  bool try_interval_lists(const Positions& positions) {
    const Dag& dag = job_.dag;
    const auto lists = list_intervals(workspace_, dag, positions);
    if (!lists) return false;
    const Profiles profiles(workspace_, dag, positions);
    const auto words =
        selector(profiles).for_intervals(lists->direction, !job_.lean && !job_.max_size);
    if (!fits(words_bytes(words, vertices()) + packed_bytes(vertices(), component_width()) +
              lists->file_bytes(dag))) {
      return false;
    }

    job_.file.header().parameters[layout::labelling] = static_cast<std::uint64_t>(
        lists->direction == Direction::forward ? layout::Labelling::forward_intervals
                                               : layout::Labelling::backward_intervals);
    write_words(workspace_, profiles, words, dag.component_of, &lists->starts, job_.file);
    lists->write(workspace_, dag, positions, job_.file);
    write_components();
    return true;
  }

  bool try_hub_labels(const Dag& graph, const Positions& positions) {
    Profiles profiles(workspace_, graph, positions);
    profiles.ranks = opposed_ranks(workspace_, graph);
    const FieldSelector fields = selector(profiles);
    const auto wide = fields.for_hubs_with_far_words();
    // Labels and heads are worth more than far words, so far words are tried first only if the size
    // limit is generous.
    if (!wide.empty() &&
        words_bytes(wide, vertices()) <= available_ / tuning::size_limit_over_far_words &&
        try_cover(graph, profiles, wide, job_.max_size ? Heads::needed : Heads::optional)) {
      return true;
    }
    if (try_cover(graph, profiles, fields.for_hubs(), Heads::optional)) return true;
    // On a dense graph, though, the landmarks of the far words can save more bytes than they take.
    return !wide.empty() && try_cover(graph, profiles, wide, Heads::optional);
  }

  bool try_cover(const Dag& graph, const Profiles& profiles, std::span<const WordLayout> words,
                 Heads heads) {
    const std::uint32_t hidden = graph.components - job_.dag.components;
    const std::uint64_t fixed = words_bytes(words, vertices()) +
                                (hidden > 0 ? packed_bytes(vertices(), component_width()) : 0);
    HubCover cover =
        make_cover(workspace_, graph, landmarks_of(workspace_, profiles, words), profiles.reach,
                   limits(graph, available_ - std::min(available_, fixed)));
    if (heads == Heads::needed && cover.lacks_heads()) return false;
    if (!fits(fixed + cover.file_bytes())) return false;

    std::uint64_t left = available_ - fixed - cover.file_bytes();
    const auto takes = [&](bool wanted, std::uint64_t bytes) {
      if (!wanted || bytes > left) return false;
      left -= bytes;
      return true;
    };
    const bool with_node_words =
        takes(cover.lacks_heads(), IndexWriter::padded(sizeof(std::uint64_t) * graph.components));
    const bool with_path = takes(
        cover.stop == HubLabeller::Stop::memory && graph.levels >= tuning::least_levels_for_path,
        longest_path_bytes(graph.components));

    // The cover is the largest part. Writing it first overlaps its I/O with computing the rest.
    take_notes(cover);
    std::move(cover).write(workspace_, job_.file);
    job_.file.header().parameters[layout::hidden_nodes] = hidden;
    write_words(workspace_, profiles, words, graph.component_of, nullptr, job_.file);
    if (hidden > 0) write_components();
    if (with_node_words) write_node_words(workspace_, profiles, words.front(), job_.file);
    if (with_path) write_longest_path(workspace_, graph, job_.file);
    return true;
  }

  [[nodiscard]] HubLabeller::Limits limits(const Dag& graph, std::uint64_t bytes) const {
    const std::string_view hubs = job_.settings.word("hubs");
    if (hubs == "all") return {unlimited, unlimited, unlimited, bytes};
    if (hubs != "auto") return {job_.number("hubs"), unlimited, unlimited, bytes};
    if (graph.components > job_.dag.components && !job_.max_size) {
      bytes = tuning::cover_bytes_with_hidden_nodes * (graph.components + tuning::small_graph);
    }
    const std::uint64_t size = graph.components + graph.edges() + tuning::small_graph;
    const std::uint64_t work = std::min(
        tuning::label_work * size, tuning::ample_label_work + tuning::further_label_work * size);
    return {unlimited, tuning::label_entries * size, work, bytes};
  }

  void take_notes(const HubCover& cover) const {
    if (cover.complete()) return;
    job_.notes.push_back(
        concat(cover.hubs == 0 ? "left out: hub labels"
                               : concat("hub labels stop after ", cover.hubs, " hubs"),
               cover.stop == HubLabeller::Stop::memory ? ", for lack of memory"
                                                       : ", to keep within limits",
               "; some queries search the ", cover.residual.items.size(), " edges that remain"));
    if (cover.lacks_heads()) {
      job_.notes.emplace_back("left out for size: the signatures that prune searches");
    }
  }

  const Job& job_;
  Workspace& workspace_;
  std::uint64_t reserved_;
  std::uint64_t available_;
  std::uint64_t least_ = unlimited;
};

}  // namespace
}  // namespace hybrid

MethodBuilder builder_hybrid() {
  return {[](const Job& job) { hybrid::HybridBuilder(job).write(); },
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
