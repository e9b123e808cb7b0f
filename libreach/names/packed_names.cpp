// The hash of a name selects a bucket of a few vertices, and their tags nearly always leave one
// candidate. The candidate's stored name is then compared with the wanted name, so no answer rests
// on a hash. Bytes are compared eight at a time in a word, which needs no vector instructions.
#include "names/packed_names.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/checksum.hpp"
#include "names/coded_names.hpp"
#include "names/key_directory.hpp"

namespace reach {
namespace {

constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

template <class Word = std::uint64_t>
std::uint64_t load_word(const void* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Bit `i` says whether byte `i` of `word` is zero.
std::uint64_t zero_bytes(std::uint64_t word) {
  constexpr std::uint64_t low = 0x7F * each_byte;
  return ~(((word & low) + low) | word | low) * 0x0002'0408'1020'4081 >> 56U;
}

/// The characters of the eight digits in the low half of `digits`.
std::uint64_t characters_of(std::uint64_t digits) {
  digits &= 0xFFFF'FFFF;
  digits = (digits | digits << 16U) & 0x0000'FFFF'0000'FFFF;
  digits = (digits | digits << 8U) & 0x00FF'00FF'00FF'00FF;
  digits = (digits | digits << 4U) & 0x0F * each_byte;
  const std::uint64_t letters = (digits + 6 * each_byte) >> 4U & each_byte;
  return digits + '0' * each_byte + letters * ('a' - '9' - 1);
}

/// Zero if the `size` bytes at `text` equal the bytes that `word_at(offset)` gives. Reads nothing
/// outside the text.
template <class WordAt>
std::uint64_t difference(const char* text, std::size_t size, const WordAt& word_at) {
  if (size >= 8) {
    std::uint64_t found = load_word(text + size - 8) ^ word_at(size - 8);
    for (std::size_t at = 0; at + 8 < size; at += 8) found |= load_word(text + at) ^ word_at(at);
    return found;
  }
  if (size == 0) return 0;
  const auto at = [text]<class Word>(std::size_t offset, Word /*type*/) {
    return load_word<Word>(text + offset) << 8 * offset;
  };
  const std::uint64_t word = size >= 4 ? at(0, std::uint32_t{}) | at(size - 4, std::uint32_t{})
                                       : at(0, std::uint8_t{}) | at(size / 2, std::uint8_t{}) |
                                             at(size - 1, std::uint8_t{});
  return (word ^ word_at(0)) << (64 - 8 * size);
}

class PackedNames final : public TextNames {
 public:
  explicit PackedNames(IndexFile& file);

  [[nodiscard]] std::uint32_t find(std::string_view name) const override {
    const std::uint64_t hash = hash_of(name);
    const Bucket bucket = directory_.bucket_of(hash);
    // The wanted record lies near the middle of the bucket, so its cache miss can overlap that of
    // the tags.
    prefetch((bucket.first + bucket.last) / 2);
    return find_from(first_tagged(bucket, hash), name, hash);
  }

  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const override;
  [[nodiscard]] std::string name(std::uint32_t vertex) const override;
  void check() const override {
    directory_.check();
    coded_.check();
  }

 private:
  using Bucket = KeyDirectory::Bucket;

  /// A vertex's pattern and the bit offset of its digits, or else null and the index of its coded
  /// name.
  struct Record {
    const format::Pattern* pattern;
    std::uint64_t position;
  };

  /// The rest of `bucket`, from the first vertex that has the tag of `hash`.
  [[nodiscard]] Bucket first_tagged(Bucket bucket, std::uint64_t hash) const {
    const std::uint64_t wanted = format::tag_of(hash) * each_byte;
    for (std::uint64_t first = bucket.first; first < bucket.last; first += 16) {
      const std::uint64_t found = zero_bytes(load_word(&tags_[first]) ^ wanted) |
                                  zero_bytes(load_word(&tags_[first + 8]) ^ wanted) << 8U;
      if (found == 0) continue;
      const std::uint64_t vertex = first + static_cast<unsigned>(std::countr_zero(found));
      return {static_cast<std::uint32_t>(std::min<std::uint64_t>(vertex, bucket.last)),
              bucket.last};
    }
    return {};
  }

  /// `rest` must come from `first_tagged`.
  [[nodiscard]] std::uint32_t find_from(Bucket rest, std::string_view name,
                                        std::uint64_t hash) const {
    for (; rest.first < rest.last; rest = first_tagged({rest.first + 1, rest.last}, hash)) {
      if (is(rest.first, name)) return rest.first;
    }
    return absent;
  }

  [[nodiscard]] Record record_of(std::uint32_t vertex) const {
    if (patterns_.empty()) return {nullptr, vertex};
    const std::uint64_t at = std::uint64_t{vertex} * widths_.all;
    const std::uint64_t number = format::bits_at(records_, at) & format::low_bits(widths_.pattern);
    if (number < patterns_.size()) {
      const format::Pattern& pattern = patterns_[number];
      const std::uint64_t end = std::uint64_t{pattern.start} + pattern.prefix + pattern.suffix;
      if (end + format::spare_name_bytes <= affixes_.size() && pattern.digits - 1U < most_digits_) {
        return {&pattern, at + widths_.pattern};
      }
    } else if (number == patterns_.size()) {
      const std::uint64_t position =
          format::bits_at(records_, at + widths_.pattern) & format::low_bits(widths_.place);
      if (position < coded_.size()) return {nullptr, position};
    }
    file_.damaged("the record of vertex ", vertex, " in ", format::name_records, " is impossible");
  }

  /// Eight characters of a record's digits, from `offset` on.
  [[nodiscard]] std::uint64_t digits_at(const Record& record, std::size_t offset) const {
    return characters_of(format::bits_at(records_, record.position + offset * format::digit_width));
  }

  [[nodiscard]] bool is(std::uint32_t vertex, std::string_view name) const {
    const Record record = record_of(vertex);
    if (record.pattern == nullptr) return coded_.is(record.position, name);
    const auto [start, prefix, digits, suffix] = *record.pattern;
    if (name.size() != std::size_t{prefix} + digits + suffix) return false;
    const auto from = [](const char* text) {
      return [text](std::size_t offset) { return load_word(text + offset); };
    };
    return (difference(name.data(), prefix, from(&affixes_[start])) |
            difference(name.data() + prefix, digits,
                       [&](std::size_t offset) { return digits_at(record, offset); }) |
            difference(name.data() + prefix + digits, suffix, from(&affixes_[start] + prefix))) ==
           0;
  }

  void prefetch(std::uint64_t vertex) const {
    if (patterns_.empty()) return coded_.prefetch_start(vertex);
    const auto* const bytes = reinterpret_cast<const std::byte*>(records_);
    __builtin_prefetch(bytes + vertex * widths_.all / 8);
    __builtin_prefetch(bytes + (vertex + 1) * widths_.all / 8);
  }

  const IndexFile& file_;
  KeyDirectory directory_;
  std::span<const std::uint8_t> tags_;
  std::span<const format::Pattern> patterns_;
  std::span<const char> affixes_;
  unsigned most_digits_;
  CodedNames coded_;
  format::RecordWidths widths_;
  const std::uint64_t* records_ = nullptr;
};

PackedNames::PackedNames(IndexFile& file)
    : file_(file),
      directory_(file),
      tags_(file.array<std::uint8_t>(format::name_tags,
                                     file.header().vertices + format::spare_name_bytes)),
      patterns_(file.array<format::Pattern>(format::name_patterns)),
      affixes_(file.array<char>(format::name_affixes)),
      most_digits_(file.header().name_digits),
      coded_(file, file.header().coded_names),
      widths_(patterns_.size(), coded_.size(), most_digits_) {
  const std::uint64_t vertices = file.header().vertices;
  if (most_digits_ > format::max_digits || coded_.size() > vertices ||
      (patterns_.empty() && coded_.size() != vertices)) {
    file.damaged("the counts of names in the header are impossible");
  }
  const std::uint64_t bits = patterns_.empty() ? 0 : vertices * widths_.all;
  records_ = file.array<std::uint64_t>(format::name_records, format::words_for_bits(bits)).data();
}

// Each step's cache miss depends on the previous step, so each step runs for the whole group of
// names.
void PackedNames::find(std::span<const std::string_view> names,
                       std::span<std::optional<Vertex>> vertices) const {
  std::array<std::uint64_t, group> hashes;
  std::array<Bucket, group> buckets;
  for (std::size_t i = 0; i < names.size(); ++i) {
    hashes[i] = hash_of(names[i]);
    directory_.prefetch(hashes[i]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    buckets[i] = directory_.bucket_of(hashes[i]);
    __builtin_prefetch(&tags_[buckets[i].first]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    buckets[i] = first_tagged(buckets[i], hashes[i]);
    prefetch(buckets[i].first);
  }
  for (std::size_t i = 0; i < names.size() && patterns_.empty(); ++i) {
    coded_.prefetch_codes(buckets[i].first);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    vertices[i] = vertex_if_any(find_from(buckets[i], names[i], hashes[i]));
  }
}

std::string PackedNames::name(std::uint32_t vertex) const {
  const Record record = record_of(vertex);
  if (record.pattern == nullptr) return coded_.name(record.position);
  const auto [start, prefix, digits, suffix] = *record.pattern;
  std::string name(std::size_t{prefix} + digits + suffix, '\0');
  std::copy_n(&affixes_[start], prefix, name.data());
  for (std::size_t done = 0; done < digits; done += 8) {
    const std::uint64_t characters = digits_at(record, done);
    std::memcpy(&name[prefix + done], &characters, std::min<std::size_t>(8, digits - done));
  }
  std::copy_n(&affixes_[start] + prefix, suffix, name.data() + prefix + digits);
  return name;
}

}  // namespace

std::unique_ptr<TextNames> open_packed_names(IndexFile& file) {
  return std::make_unique<PackedNames>(file);
}

}  // namespace reach
