// Builds what answerer.cpp describes: interval lists if they are small, and hub labels if not.
#include <algorithm>
#include <limits>
#include <set>

#include "graph/building/packed_lists_writer.hpp"
#include "methods/building/method_builder.hpp"
#include "methods/hybrid/building/field_selector.hpp"
#include "methods/hybrid/building/hub_cover.hpp"
#include "methods/hybrid/building/interval_lists_writer.hpp"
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
/// is always enough. Without a limit from the user, the limit is the default size, and the smallest
/// hub labels are written even if they pass it.
class HybridBuilder {
 public:
  explicit HybridBuilder(const Job& job)
      : job_(job),
        workspace_(job.workspace),
        reserved_(job.file.size() + job.file.bytes_for_entries(most_sections) + notes_bytes),
        limit_(job.max_size.value_or(job.settings.word("hubs") == "auto" ? job.default_size
                                                                         : unlimited)),
        available_(limit_ - std::min(limit_, reserved_)) {}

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
    const std::uint64_t bytes = words_bytes(words, vertices()) +
                                packed_bytes(vertices(), component_width()) +
                                lists->file_bytes(dag);
    if (!fits(bytes)) return false;

    job_.file.header().parameters[layout::labelling] = static_cast<std::uint64_t>(
        lists->direction == Direction::forward ? layout::Labelling::forward_intervals
                                               : layout::Labelling::backward_intervals);
    write_words(workspace_, profiles, words, dag.component_of, &lists->starts, job_.file);
    lists->write(workspace_, dag, positions, job_.file);
    write_components();
    const std::uint64_t needed = bytes + job_.edge_bytes.value_or(0);
    if (!job_.lean && needed < available_) {
      lists->write_spans(workspace_, dag, positions, available_ - needed, job_.file);
    }
    return true;
  }

  bool try_hub_labels(const Dag& graph, const Positions& positions) {
    Profiles profiles(workspace_, graph, positions);
    profiles.ranks = opposed_ranks(workspace_, graph);
    profiles.paths = count_path_landmarks(workspace_, graph);
    const FieldSelector fields = selector(profiles);
    for (const SearchedEdges searched : edges_to_search(graph)) {
      // Fewer far words take fewer bytes, unless their landmarks leave far fewer residual edges.
      std::set<std::size_t> tried;
      for (const unsigned far : {far_words_within(searched), 0U, layout::max_words - 1}) {
        const auto words = fields.for_hubs(far);
        if (tried.insert(words.size()).second && try_cover(graph, profiles, words, searched)) {
          return true;
        }
      }
    }
    return false;
  }

  /// The best choice first. Under a small limit, stored edges that are much larger than the
  /// condensed graph would take bytes that labels need.
  [[nodiscard]] std::vector<SearchedEdges> edges_to_search(const Dag& graph) const {
    using enum SearchedEdges;
    if (!job_.edge_bytes) return {residual};
    const std::uint64_t own_bytes = 2 * most_list_bytes(graph.components, graph.edges());
    const bool is_small_limit = limit_ < job_.default_size;
    if (is_small_limit && *job_.edge_bytes > own_bytes + own_bytes / 2) return {residual, stored};
    return {stored, residual};
  }

  [[nodiscard]] std::uint64_t edge_bytes(SearchedEdges searched) const {
    return searched == SearchedEdges::stored ? *job_.edge_bytes : 0;
  }

  [[nodiscard]] unsigned far_words_within(SearchedEdges searched) const {
    const std::uint64_t word_bytes = vertices() * sizeof(std::uint64_t);
    const std::uint64_t left = available_ - std::min(available_, edge_bytes(searched) + word_bytes);
    unsigned count = layout::max_words - 1;
    while (static_cast<double>(count * word_bytes) >
           tuning::most_share_of_far_words * static_cast<double>(left)) {
      count /= 2;
    }
    return count;
  }

  bool try_cover(const Dag& graph, const Profiles& profiles, std::span<const WordLayout> words,
                 SearchedEdges searched) {
    const std::uint32_t hidden = graph.components - job_.dag.components;
    const std::uint64_t fixed = edge_bytes(searched) + words_bytes(words, vertices()) +
                                (hidden > 0 ? packed_bytes(vertices(), component_width()) : 0);
    if (fixed > available_ && searched == SearchedEdges::stored && job_.max_size) {
      least_ = std::min(least_, fixed);
      return false;
    }
    // `wordless` are the nodes that the search meets and that have no vertex's first word to prune
    // by. The stored edges have the same hidden nodes as `graph` only if there is no cycle.
    const Stream<Component> all_nodes =
        counting<Component>(workspace_, searched == SearchedEdges::residual ? graph.components : 0);
    const Stream<Component>& wordless =
        searched == SearchedEdges::stored && job_.dag.components == vertices() ? graph.hidden_nodes
                                                                               : all_nodes;
    const std::uint64_t wanted =
        fixed + IndexWriter::padded(wordless.size() * sizeof(std::uint64_t));

    HubCover cover =
        make_cover(workspace_, graph, landmarks_of(workspace_, profiles, words), profiles.reach,
                   searched, limits(graph, available_ - std::min(available_, wanted)));
    if (!fits(fixed + cover.file_bytes()) && job_.max_size) return false;
    const bool has_spare_bytes = wanted + cover.file_bytes() <= available_;

    // The cover is the largest part. Writing it first overlaps its I/O with computing the rest.
    cover.write(workspace_, job_.file);
    job_.file.header().parameters[layout::hidden_nodes] = hidden;
    const ComponentValues<std::uint32_t> degrees{std::move(cover.residual.lengths)};
    const auto* const counts = cover.complete() || degrees.records.empty() ? nullptr : &degrees;
    cover.residual = {};
    write_words(workspace_, profiles, words, graph.component_of, counts, job_.file);
    if (hidden > 0) write_components();
    if (cover.complete()) return true;

    const Stream<Component> none;
    write_search_words(workspace_, profiles, words.front(), has_spare_bytes ? wordless : none,
                       counts, job_.file);
    job_.notes.push_back(concat(cover.hubs == 0
                                    ? "left out: hub labels"
                                    : concat("hub labels stop after ", cover.hubs, " hubs"),
                                cover.stop == HubLabeller::Stop::memory ? ", for lack of memory"
                                                                        : ", to keep within limits",
                                "; some queries search the graph"));
    return true;
  }

  [[nodiscard]] HubLabeller::Limits limits(const Dag& graph, std::uint64_t bytes) const {
    const std::string_view hubs = job_.settings.word("hubs");
    if (hubs == "all") return {unlimited, unlimited, bytes};
    if (hubs != "auto") return {job_.number("hubs"), unlimited, bytes};
    if (graph.components > job_.dag.components && !job_.max_size) {
      bytes = std::min(
          bytes, tuning::cover_bytes_with_hidden_nodes * (graph.components + tuning::small_graph));
    }
    const std::uint64_t size = graph.components + graph.edges() + tuning::small_graph;
    const std::uint64_t work = std::min(
        tuning::label_work * size, tuning::ample_label_work + tuning::further_label_work * size);
    // A size limit above the default size raises the limit on work in proportion.
    const double scale =
        std::clamp(static_cast<double>(limit_) / static_cast<double>(job_.default_size), 1.0, 1e6);
    return {unlimited, static_cast<std::uint64_t>(scale * static_cast<double>(work)), bytes};
  }

  const Job& job_;
  Workspace& workspace_;
  std::uint64_t reserved_;
  std::uint64_t limit_;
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
