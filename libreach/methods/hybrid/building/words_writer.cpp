#include "methods/hybrid/building/words_writer.hpp"

#include <vector>

#include "external/join.hpp"
#include "store/building/bit_writer.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using labels::LandmarkBits;

/// The words of each node, computed on demand. If `counts` are given, a node whose count is 0 gets
/// the top bit of its first word.
UntypedTable words_by_node(const Profiles& profiles, std::span<const WordLayout> layouts,
                           const ComponentValues<std::uint32_t>* counts) {
  const auto make = [=, &profiles](Slice nodes, void* values) {
    constexpr std::size_t in_cache = 128;
    auto* const out = static_cast<std::uint64_t*>(values);
    std::vector<Profile> some;
    std::array<std::uint64_t, in_cache> words{};
    std::size_t done = 0;
    profiles.for_each(nodes, [&](const Profile& profile) {
      some.push_back(profile);
      if (some.size() < std::min(in_cache, nodes.count - done)) return;
      for (std::size_t word = 0; word < layouts.size(); ++word) {
        make_words(layouts[word], some, std::span(words).first(some.size()));
        for (std::size_t i = 0; i < some.size(); ++i)
          out[(done + i) * layouts.size() + word] = words[i];
      }
      done += some.size();
      some.clear();
    });
    if (counts == nullptr) return;
    auto own_counts = counts->read(nodes);
    for (std::size_t i = 0; i < nodes.count; ++i) {
      out[i * layouts.size()] |= std::uint64_t{own_counts.take() == 0} << layout::exact_bit;
    }
  };
  return {profiles.size(), layouts.size() * sizeof(std::uint64_t), make};
}

void write_by_vertex(Workspace& workspace, const UntypedTable& words,
                     const Stream<Component>& node_of, const char* name, IndexWriter& file) {
  IndexWriter::Section<std::uint64_t> section(file, name);
  gather_untyped(workspace, node_of.blocks(), words,
                 [&](RecordBytes some) { section.append(records_in<std::uint64_t>(some)); });
  section.finish();
}

void write_by_node(Workspace& workspace, const UntypedTable& words, const char* name,
                   IndexWriter& file) {
  IndexWriter::Section<std::uint64_t> section(file, name);
  const std::uint64_t each = words.value_bytes / sizeof(std::uint64_t);
  const std::uint64_t length =
      std::min<std::uint64_t>(range_length(workspace, words.size, words.value_bytes), 1U << 16U);
  Buffer<std::uint64_t> some(workspace.budget, length * each);
  for (std::uint64_t first = 0; first < words.size; first += length) {
    const Slice range{first, std::min(length, words.size - first)};
    words.load(workspace, range, some.data());
    section.append(some.first(range.count * each));
  }
  section.finish();
}

/// As many of the landmarks and paths of some words as LandmarkBits holds. Labelling may ignore the
/// others, at the cost of longer labels.
class ChosenLandmarks {
 public:
  explicit ChosenLandmarks(std::span<const WordLayout> words) {
    std::vector<unsigned> high_bits;
    for (const WordLayout& word : words) {
      for (const Feature& feature : word) {
        if (feature.side == Direction::backward) continue;
        if (feature.is_path() && paths_.size() < LandmarkBits::most_paths)
          paths_.push_back(feature);
        if (feature.is_landmark() && feature.bit < 64) low_ |= std::uint64_t{1} << feature.bit;
        if (feature.is_landmark() && feature.bit >= 64) high_bits.push_back(feature.bit);
      }
    }
    for (std::uint64_t free = ~low_; free != 0 && moved_.size() < high_bits.size();
         free &= free - 1) {
      moved_.emplace_back(high_bits[moved_.size()], std::countr_zero(free));
    }
  }

  [[nodiscard]] std::uint64_t singles(const Summary& summary) const {
    std::uint64_t bits = summary.bits[0] & low_;
    if (static_cast<std::uint32_t>(summary.bits[1]) == 0) return bits;
    for (const auto& [from, to] : moved_) bits |= std::uint64_t{summary.has(from)} << to;
    return bits;
  }

  [[nodiscard]] std::uint32_t paths(const PathCounts& counts, Direction side) const {
    std::uint32_t both = 0;
    for (const Feature& path : paths_) {
      std::uint32_t count = counts.of[path.bit] >> path.shift;
      if (side == Direction::backward && count > 0)
        count += LandmarkBits::path_sum - path.least_sum();
      both = both << 16U | count;
    }
    return both;
  }

 private:
  std::uint64_t low_ = 0;  ///< The chosen among the first 64 candidates, which keep their bits.
  std::vector<std::pair<unsigned, unsigned>> moved_;  ///< Later candidates, and the bits they get.
  std::vector<Feature> paths_;
};

}  // namespace

std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices) {
  const std::uint64_t each = vertices * sizeof(std::uint64_t);
  return IndexWriter::padded(fields_of(words).size() * sizeof(Field)) +
         IndexWriter::padded(paths_of(words).size() * sizeof(layout::PathFields)) +
         IndexWriter::padded(each) +
         (words.size() > 1 ? IndexWriter::padded((words.size() - 1) * each) : 0);
}

void write_words(Workspace& workspace, const Profiles& profiles, std::span<const WordLayout> words,
                 const Stream<Component>& node_of, const ComponentValues<std::uint32_t>* counts,
                 IndexWriter& file, FarWordOrder far_order) {
  workspace.meter.start("writing words",
                        (words.size() > 1 ? 2 : 1) * (5 * profiles.size() + 2 * node_of.size()));
  file.write<Field>(layout::fields, fields_of(words));
  if (const auto paths = paths_of(words); !paths.empty()) {
    file.write<layout::PathFields>(layout::paths, paths);
  }
  if (words.size() > 1) {
    const bool by_node = far_order == FarWordOrder::by_node;
    const UntypedTable far = words_by_node(profiles, words.subspan(1), by_node ? counts : nullptr);
    if (by_node) {
      write_by_node(workspace, far, layout::far_words, file);
    } else {
      write_by_vertex(workspace, far, node_of, layout::far_words, file);
    }
  }
  // Every query reads the first words. As the last to be read, they stay in the processor's cache
  // when a file is prefaulted or verified.
  write_by_vertex(workspace, words_by_node(profiles, words.first(1), counts), node_of,
                  layout::first_words, file);
}

void write_search_words(Workspace& workspace, const Profiles& profiles, const WordLayout& first,
                        const Stream<Component>& nodes,
                        const ComponentValues<std::uint32_t>* counts, IndexWriter& file) {
  if (nodes.empty())
    return file.write<std::uint64_t>(layout::search_words, std::span<const std::uint64_t>());
  write_by_vertex(workspace, words_by_node(profiles, {&first, 1}, counts), nodes,
                  layout::search_words, file);
}

std::uint64_t component_bytes(const Dag& dag) {
  return packed_bytes(dag.component_of.size(), format::width_below(dag.components));
}

void write_components(Workspace& workspace, const Dag& dag, IndexWriter& file) {
  const unsigned width = format::width_below(dag.components);
  file.write(layout::components, packed(workspace, dag.component_of, width).read());
}

BothWays<Stream<LandmarkBits>> landmarks_of(Workspace& workspace, const Profiles& profiles,
                                            std::span<const WordLayout> words) {
  const ChosenLandmarks chosen(words);
  return both_ways([&](Direction side) {
    return by_slices(workspace, profiles.size(), [&](Slice nodes) {
      auto counts = profiles.paths[side].read(profiles.has_paths() ? nodes : Slice{});
      return transformed(workspace, profiles.summaries[side].read(nodes), [&](const Summary& own) {
        return LandmarkBits{chosen.singles(own),
                            counts.empty() ? 0 : chosen.paths(counts.take(), side)};
      });
    });
  });
}

}  // namespace reach::hybrid
