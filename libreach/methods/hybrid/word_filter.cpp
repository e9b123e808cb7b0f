#include "methods/hybrid/word_filter.hpp"

#include <algorithm>
#include <map>
#include <string>

#include "base/checksum.hpp"
#include "format/bits.hpp"
#include "format/graph.hpp"

namespace reach::hybrid {

namespace layout = format::hybrid;

namespace {

/// A copy of a section that describes the words. Every answer depends on its few bytes, so their
/// checksum is checked even without `verify`.
template <class Record>
std::vector<Record> word_description(IndexFile& file, const char* section) {
  const auto stored = file.array<Record>(section);
  if (stored.empty() || stored.size() > layout::max_words * layout::exact_bit) {
    file.damaged("section ", section, " cannot have ", stored.size(), " records");
  }
  if (checksum_of(std::as_bytes(stored)) != file.find(section)->checksum) file.verify_checksums({});
  return {stored.begin(), stored.end()};
}

}  // namespace

detail::WordTest test_of(std::span<const Field> fields) {
  detail::WordTest test;
  unsigned end = 0;
  unsigned landmarks = 0;
  for (const Field& field : fields) {
    end += field.width;
    test.field_ends |= std::uint64_t{1} << end;
    if (field.is_landmark() && field.backward == 0) ++landmarks;
  }
  test.proving_from = format::low_bits(landmarks);
  test.shift = std::max(landmarks, 1U);
  return test;
}

PathTest::PathTest(std::span<const Field> fields, layout::PathFields path)
    : word(fields[path.forward].word),
      mask(format::low_bits(fields[path.forward].width)),
      least_sum(path.least_sum) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].word != word) continue;
    if (i < path.forward) forward_shift += fields[i].width;
    if (i < path.backward) backward_shift += fields[i].width;
  }
}

WordFilter::WordFilter(IndexFile& file, layout::Labelling labelling)
    : far_by_component_(file.has(format::graph::vertices)),
      fields_(word_description<Field>(file, layout::fields)) {
  unsigned word = 0;
  for (auto next = fields_.begin(); next != fields_.end(); ++word) {
    const auto first = next;
    for (unsigned end = 0; next == first || (next != fields_.end() && next->word == word); ++next) {
      const auto keep_widest = [&](Field::Kind kind, Place& place) {
        if (word == 0 && next->kind == kind && next->width > place.width) {
          place = {end, next->width};
        }
      };
      const Direction side = next->backward == 0 ? Direction::forward : Direction::backward;
      keep_widest(Field::Kind::order, order_);
      keep_widest(Field::Kind::low, low_[side]);
      keep_widest(Field::Kind::high, high_[side]);
      end += next->width;
      if (next->word != word || word >= layout::max_words || next->kind > Field::Kind::rank ||
          next->backward > 1 || next->width == 0 || end > layout::exact_bit) {
        file.damaged("record ", next - fields_.begin(), " of ", layout::fields, " is impossible");
      }
      kind_below_[word][end] = next->kind;
    }
    (word == 0 ? first_.test : far_tests_[word - 1]) = test_of({first, next});
  }

  const std::uint64_t vertices = file.header().vertices;
  first_.words = file.array<std::uint64_t>(layout::first_words, vertices).data();
  first_.count = static_cast<std::uint32_t>(vertices);
  far_count_ = word - 1;
  if (has_far()) far_ = file.array<std::uint64_t>(layout::far_words, vertices * far_count_).data();

  constexpr std::uint64_t exact = std::uint64_t{1} << layout::exact_bit;
  if (labelling == layout::Labelling::forward_intervals) first_.test.proving_from |= exact;
  if (labelling == layout::Labelling::backward_intervals) first_.test.proving_to = exact;
  order_mask_ = format::low_bits(order_.width);
  if (file.has(layout::paths)) open_paths(file);
}

void WordFilter::open_paths(IndexFile& file) {
  for (const auto path : word_description<layout::PathFields>(file, layout::paths)) {
    if (std::max(path.forward, path.backward) >= fields_.size() ||
        fields_[path.forward].word != fields_[path.backward].word ||
        fields_[path.forward].width != fields_[path.backward].width) {
      file.damaged("a record of ", layout::paths, " is impossible");
    }
    (fields_[path.forward].word == 0 ? near_paths_ : far_paths_).emplace_back(fields_, path);
  }
}

std::uint64_t WordFilter::bytes_of(std::initializer_list<Field::Kind> kinds) const {
  std::uint64_t bits = 0;
  for (const Field& field : fields_) {
    if (std::ranges::find(kinds, field.kind) != kinds.end()) bits += field.width;
  }
  return (bits * first_.count + 7) / 8;
}

void WordFilter::describe(Vertex vertex, Description& out) const {
  constexpr std::array names{"seeds",     "supportive vertices", "Bloom signature", "level",
                             "low bound", "high bound",          "order",           "rank"};
  std::map<std::string, std::string> values;
  std::array<unsigned, layout::max_words> shifts{};
  for (const Field& field : fields_) {
    const std::uint64_t word =
        field.word == 0 ? first_.words[raw(vertex)] : far_words(vertex)[field.word - 1];
    const std::uint64_t value =
        (field.backward != 0 ? ~word : word) >> shifts[field.word] & format::low_bits(field.width);
    shifts[field.word] += field.width;
    std::string& text = values[concat(field.backward != 0 ? "backward " : "forward ",
                                      names[static_cast<std::size_t>(field.kind)])];
    text += field.kind <= Field::Kind::bloom
                ? concat(value)
                : concat(text.empty() ? "" : ", ", value, " (", unsigned{field.width}, "-bit)");
  }
  for (const auto& [name, text] : values) out.add(name, text);
}

}  // namespace reach::hybrid
