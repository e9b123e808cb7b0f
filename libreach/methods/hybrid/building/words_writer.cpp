#include "methods/hybrid/building/words_writer.hpp"

#include <vector>

#include "external/join.hpp"
#include "format/residual.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;

std::vector<Field> all_fields(std::span<const WordLayout> words) {
  std::vector<Field> fields;
  for (unsigned word = 0; word < words.size(); ++word) {
    for (const Field& field : fields_of(words[word], word)) fields.push_back(field);
  }
  return fields;
}

/// The words of each node, computed on demand. If `list_starts` is given, it determines the exact
/// bit of each first word.
template <std::size_t Count>
LookupTable<std::array<std::uint64_t, Count>> words_by_node(
    const Profiles& profiles, std::span<const WordLayout> layouts,
    const ComponentValues<std::uint32_t>* list_starts) {
  assert(layouts.size() == Count);
  return {profiles.size(), [=, &profiles](std::uint64_t first, auto out) {
            constexpr std::size_t in_cache = 128;
            std::vector<Profile> some;
            std::array<std::uint64_t, in_cache> words{};
            std::size_t done = 0;
            profiles.for_each({first, out.size()}, [&](const Profile& profile) {
              some.push_back(profile);
              if (some.size() < std::min(in_cache, out.size() - done)) return;
              for (std::size_t word = 0; word < Count; ++word) {
                make_words(layouts[word], some, std::span(words).first(some.size()));
                for (std::size_t i = 0; i < some.size(); ++i) out[done + i][word] = words[i];
              }
              done += some.size();
              some.clear();
            });
            if (list_starts == nullptr) return;
            auto starts = list_starts->read(Slice{first, out.size()});
            for (auto& own : out) own[0] |= std::uint64_t{starts.take() == 0} << layout::exact_bit;
          }};
}

void write_by_vertex(Workspace& workspace, const UntypedTable& words,
                     const Stream<Component>& node_of, const char* name, IndexWriter& file) {
  IndexWriter::Section<std::uint64_t> section(file, name);
  gather_untyped(workspace, node_of.blocks(), words,
                 [&](RecordBytes some) { section.append(records_in<std::uint64_t>(some)); });
  section.finish();
}

}  // namespace

std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices) {
  const std::uint64_t each = vertices * sizeof(std::uint64_t);
  return IndexWriter::padded(all_fields(words).size() * sizeof(Field)) + IndexWriter::padded(each) +
         (words.size() > 1 ? IndexWriter::padded((words.size() - 1) * each) : 0);
}

void write_words(Workspace& workspace, const Profiles& profiles, std::span<const WordLayout> words,
                 const Stream<Component>& node_of,
                 const ComponentValues<std::uint32_t>* list_starts, IndexWriter& file) {
  workspace.meter.start("writing words",
                        (words.size() > 1 ? 2 : 1) * (5 * profiles.size() + 2 * node_of.size()));
  file.write<Field>(layout::fields, all_fields(words));
  write_by_vertex(workspace, words_by_node<1>(profiles, words.first(1), list_starts), node_of,
                  layout::first_words, file);
  const auto far = words.subspan(1);
  if (far.size() == 1) {
    write_by_vertex(workspace, words_by_node<1>(profiles, far, nullptr), node_of, layout::far_words,
                    file);
  } else if (!far.empty()) {
    write_by_vertex(workspace, words_by_node<layout::max_words - 1>(profiles, far, nullptr),
                    node_of, layout::far_words, file);
  }
}

void write_node_words(Workspace& workspace, const Profiles& profiles, const WordLayout& first,
                      IndexWriter& file) {
  write_by_vertex(workspace, words_by_node<1>(profiles, {&first, 1}, nullptr),
                  counting<Component>(workspace, profiles.size()), format::residual::words, file);
}

BothWays<Stream<labels::LandmarkBits>> landmarks_of(Workspace& workspace, const Profiles& profiles,
                                                    std::span<const WordLayout> words) {
  Summary chosen;
  for (const WordLayout& word : words) {
    for (const Feature& feature : word) {
      if (feature.is_landmark()) chosen.set(feature.bit);
    }
  }
  const labels::LandmarkBits mask = chosen.candidates();
  return both_ways([&](Direction side) {
    return mapped(workspace, profiles.summaries[side], [&](const Summary& summary) {
      const labels::LandmarkBits reached = summary.candidates();
      return labels::LandmarkBits{reached.far & mask.far, reached.near & mask.near};
    });
  });
}

}  // namespace reach::hybrid
