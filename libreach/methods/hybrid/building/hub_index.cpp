// Divides the size limit among the edges that searches follow, the far words and the hub labels.
#include "methods/hybrid/building/hub_index.hpp"

#include "graph/building/packed_lists_writer.hpp"
#include "methods/hybrid/building/field_selector.hpp"
#include "methods/hybrid/building/hub_cover.hpp"
#include "methods/hybrid/building/tuning.hpp"
#include "methods/hybrid/building/words_writer.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

class HubIndexBuilder {
 public:
  HubIndexBuilder(const Job& job, SizeLimit& limit, const Dag& graph, const Profiles& profiles)
      : job_(job),
        workspace_(job.workspace),
        limit_(limit),
        graph_(graph),
        profiles_(profiles),
        vertices_(job.dag.component_of.size()),
        hidden_(graph.components - job.dag.components) {}

  bool try_plans() {
    const FieldSelector fields(workspace_, profiles_, job_.number("landmarks"));
    for (const SearchedEdges searched : edges_to_search()) {
      // Fewer far words take fewer bytes, unless their landmarks leave far fewer residual edges.
      const unsigned within = far_words_within(searched);
      if (try_plan(searched, fields.for_hubs(within))) return true;
      for (const unsigned far : {0U, layout::max_words - 1}) {
        if (far != within && try_plan(searched, fields.for_hubs(far))) return true;
      }
    }
    return false;
  }

 private:
  /// The best choice first. Under a small limit, stored edges that are much larger than the
  /// condensed graph would take bytes that labels need.
  [[nodiscard]] std::vector<SearchedEdges> edges_to_search() const {
    using enum SearchedEdges;
    if (limit_.kept_edges == 0) return {residual};
    const std::uint64_t own_bytes = 2 * most_list_bytes(graph_.components, graph_.edges());
    const bool is_small_limit = limit_.whole < job_.default_size;
    if (is_small_limit && job_.edges->bytes() > own_bytes + own_bytes / 2)
      return {residual, stored};
    return {stored, residual};
  }

  /// The bytes that the search's edges will take, if they are the stored edges and are numbered by
  /// component. That numbering needs far words, since its search reads no first words.
  [[nodiscard]] std::optional<std::uint64_t> bytes_by_component(SearchedEdges searched,
                                                                bool has_far) const {
    if (searched != SearchedEdges::stored || !has_far || hidden_ > 0) return std::nullopt;
    return job_.edges->bytes_by_component();
  }

  /// Enough for either numbering, which is chosen once the labels are known.
  [[nodiscard]] std::uint64_t edge_bytes(SearchedEdges searched, bool has_far) const {
    if (searched != SearchedEdges::stored) return limit_.kept_edges;
    return std::max(job_.edges->bytes(), bytes_by_component(searched, has_far).value_or(0));
  }

  /// A power of two, so that the far words of a vertex lie in one cache line. Residual edges need
  /// bytes too, so there the far words get only half.
  [[nodiscard]] unsigned far_words_within(SearchedEdges searched) const {
    const std::uint64_t word_bytes = vertices_ * sizeof(std::uint64_t);
    const std::uint64_t left = limit_.left_after(edge_bytes(searched, true) + word_bytes) /
                               (searched == SearchedEdges::stored ? 1 : 2);
    unsigned count = layout::max_words - 1;
    while (count * word_bytes > left) count /= 2;
    return count;
  }

  /// All but the cover and the words for the search.
  [[nodiscard]] std::uint64_t fixed_bytes(SearchedEdges searched,
                                          std::span<const WordLayout> words) const {
    return edge_bytes(searched, words.size() > 1) + words_bytes(words, vertices_) +
           (hidden_ > 0 ? component_bytes(job_.dag) : 0);
  }

  /// The nodes that the search meets and that have no vertex's first word to prune by. The stored
  /// edges have the same hidden nodes as the labels only if there is no cycle.
  [[nodiscard]] Stream<Component> wordless_nodes(SearchedEdges searched) const {
    if (searched == SearchedEdges::residual)
      return counting<Component>(workspace_, graph_.components);
    if (job_.dag.components < vertices_) return {};
    return transformed(workspace_, graph_.hidden_nodes.read(), [](Component node) { return node; });
  }

  bool try_plan(SearchedEdges searched, const HubWords& chosen) {
    const std::span<const WordLayout> all = chosen.layouts;
    const auto required = all.first(chosen.required);
    if (searched == SearchedEdges::stored && job_.max_size &&
        fixed_bytes(searched, required) > limit_.available) {
      return false;
    }
    const Stream<Component> wordless = wordless_nodes(searched);
    const std::uint64_t search_words = IndexWriter::padded(wordless.size() * sizeof(std::uint64_t));
    const std::uint64_t label_bytes = limit_.left_after(fixed_bytes(searched, all) + search_words);
    const LabelRivals rivals{
        job_.max_size || job_.settings.word("hubs") != "auto" ? 0 : least_gain(),
        limit_.left_after(fixed_bytes(searched, required) + search_words) - label_bytes,
        tuning::gain_of_a_word * chosen.optional_gain};
    HubCover cover = make_cover(workspace_, graph_, landmarks_of(workspace_, profiles_, required),
                                profiles_.reach, searched, limits(label_bytes), rivals);

    // The search of residual edges reads no far words.
    const bool is_pruning = !cover.complete() && searched == SearchedEdges::stored;
    const bool wants_all = is_pruning || chosen.optional_share >= tuning::least_share_for_far_words;
    const auto words =
        wants_all && fixed_bytes(searched, all) + cover.file_bytes() <= limit_.available ? all
                                                                                         : required;
    const std::uint64_t bytes = fixed_bytes(searched, words) + cover.file_bytes();
    if (!limit_.fits(bytes) && job_.max_size) return false;
    const Stream<Component> none;
    write(std::move(cover), words, bytes + search_words <= limit_.available ? wordless : none);
    return true;
  }

  void write(HubCover cover, std::span<const WordLayout> words, const Stream<Component>& wordless) {
    IndexWriter& file = job_.file;
    const bool by_component =
        !cover.complete() && bytes_by_component(cover.searched, words.size() > 1);
    if (job_.edges != nullptr) job_.edges->choose_numbering(by_component);

    // The cover is the largest part. Writing it first overlaps its I/O with computing the rest.
    cover.write(workspace_, file);
    cover.residual = {};
    file.header().parameters[layout::hidden_nodes] = hidden_;
    const auto* const counts = cover.complete() ? nullptr : &cover.open_edges;
    write_words(workspace_, profiles_, words, graph_.component_of, counts, file,
                FarWordOrder{by_component});
    if (hidden_ > 0) write_components(workspace_, job_.dag, file);
    if (cover.complete()) return;

    write_search_words(workspace_, profiles_, words.front(), wordless, counts, file);
    job_.notes.push_back(concat(cover.hubs == 0
                                    ? "left out: hub labels"
                                    : concat("hub labels stop after ", cover.hubs, " hubs"),
                                cover.stop == HubLabeller::Stop::memory ? ", for lack of memory"
                                                                        : ", to keep within limits",
                                "; some queries search the graph"));
  }

  /// A small graph can afford labels that gain less.
  [[nodiscard]] double least_gain() const {
    const double nodes = graph_.components;
    return tuning::least_label_gain * nodes / (nodes + tuning::small_graph);
  }

  [[nodiscard]] HubLabeller::Limits limits(std::uint64_t bytes) const {
    const std::string_view hubs = job_.settings.word("hubs");
    if (hubs == "all") return {unlimited, unlimited, bytes};
    if (hubs != "auto") return {job_.number("hubs"), unlimited, bytes};
    if (hidden_ > 0 && !job_.max_size) {
      bytes = std::min(
          bytes, tuning::cover_bytes_with_hidden_nodes * (graph_.components + tuning::small_graph));
    }
    const std::uint64_t size = graph_.components + graph_.edges() + tuning::small_graph;
    const std::uint64_t work = std::min(
        tuning::label_work * size, tuning::ample_label_work + tuning::further_label_work * size);
    // A size limit above the default size raises the limit on work in proportion.
    const double scale = std::clamp(
        static_cast<double>(limit_.whole) / static_cast<double>(job_.default_size), 1.0, 1e6);
    return {unlimited, static_cast<std::uint64_t>(scale * static_cast<double>(work)), bytes};
  }

  const Job& job_;
  Workspace& workspace_;
  SizeLimit& limit_;
  const Dag& graph_;
  const Profiles& profiles_;
  std::uint64_t vertices_;
  std::uint32_t hidden_;
};

}  // namespace

bool try_hub_index(const Job& job, SizeLimit& limit, const Dag& graph, const Positions& positions) {
  Profiles profiles(job.workspace, graph, positions);
  profiles.paths = count_path_landmarks(job.workspace, graph);
  return HubIndexBuilder(job, limit, graph, profiles).try_plans();
}

}  // namespace reach::hybrid
