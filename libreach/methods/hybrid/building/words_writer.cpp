#include "methods/hybrid/building/words_writer.hpp"

#include <vector>

#include "external/join.hpp"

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

Stream<std::uint64_t> words_by_node(Workspace& workspace, const Profiles& profiles,
                                    const WordLayout& word) {
  Writer<std::uint64_t> values(workspace);
  profiles.for_each([&](const Profile& profile) { values.push(word_of(word, profile)); });
  return values.finish();
}

}  // namespace

std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices) {
  const std::uint64_t each = vertices * sizeof(std::uint64_t);
  return IndexWriter::padded(all_fields(words).size() * sizeof(Field)) + IndexWriter::padded(each) +
         (words.size() > 1 ? IndexWriter::padded((words.size() - 1) * each) : 0);
}

Stream<std::uint64_t> write_words(Workspace& workspace, const Profiles& profiles,
                                  std::span<const WordLayout> words,
                                  const Stream<Component>& node_of,
                                  const Column<std::uint32_t>* list_starts, IndexWriter& file) {
  file.write<Field>(layout::fields, all_fields(words));

  Stream<std::uint64_t> first = words_by_node(workspace, profiles, words.front());
  if (list_starts != nullptr) {
    auto starts = list_starts->read();
    first = transformed(workspace, std::move(first).read(), [&](std::uint64_t word) {
      return word | std::uint64_t{starts.take() == 0} << layout::exact_bit;
    });
  }
  file.write(layout::first_words, gather(workspace, node_of, first).read());
  if (words.size() == 1) return first;

  std::vector<Reader<std::uint64_t>> far;
  for (const WordLayout& word : words.subspan(1)) {
    far.push_back(gather(workspace, node_of, words_by_node(workspace, profiles, word)).read());
  }
  Writer<std::uint64_t> interleaved(workspace);
  while (!far.front().empty()) {
    for (auto& word : far) interleaved.push(word.take());
  }
  file.write(layout::far_words, interleaved.finish().read());
  return first;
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
    return transformed(workspace, profiles.summaries[side].read(), [&](const Summary& summary) {
      const labels::LandmarkBits reached = summary.candidates();
      return labels::LandmarkBits{reached.far & mask.far, reached.near & mask.near};
    });
  });
}

}  // namespace reach::hybrid
