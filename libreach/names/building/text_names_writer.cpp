#include "names/building/text_names_writer.hpp"

#include "names/building/coded_names_writer.hpp"
#include "names/building/patterns.hpp"
#include "store/building/bit_writer.hpp"

namespace reach {
namespace {

Stream<std::uint8_t> tags_of(Workspace& workspace, Reader<std::uint64_t> hashes) {
  Writer<std::uint8_t> tags(workspace);
  hashes.for_each([&](std::uint64_t hash) { tags.push(format::tag_of(hash)); });
  for (std::size_t i = 0; i < format::spare_name_bytes; ++i) tags.push(0);
  return tags.finish();
}

constexpr std::size_t digits_per_word = 64 / format::digit_width;

struct PatternMatches {
  /// The pattern of each name, or the count of patterns for a name without a pattern.
  Stream<std::uint16_t> patterns;
  /// The digits of each name that has a pattern. Each name starts a new word.
  Stream<std::uint64_t> digits;
  /// The names that have no pattern.
  RowStreams<char> rest;

  void append(PatternMatches more) {
    patterns.append(std::move(more.patterns));
    digits.append(std::move(more.digits));
    rest.append(std::move(more.rest));
  }
};

/// Packs hexadecimal digits, with the first digit in the lowest bits.
std::uint64_t word_of(std::string_view digits) {
  std::uint64_t word = 0;
  for (std::size_t i = digits.size(); i-- > 0;) {
    const unsigned digit = static_cast<unsigned char>(digits[i]);
    word = word << format::digit_width | ((digit & 0xFU) + 9 * (digit >> 6U));
  }
  return word;
}

PatternMatches matches_of(Workspace& workspace, const RowStreams<char>& names, Part part,
                          const Patterns& patterns) {
  Writer<std::uint16_t> numbers(workspace);
  Writer<std::uint64_t> digits(workspace);
  RowsWriter<char> rest(workspace);
  for (TextRowsReader texts(names, part.of(names.count())); !texts.empty();) {
    const std::string_view name = texts.take();
    const auto match = patterns.match(name);
    numbers.push(static_cast<std::uint16_t>(match ? match->pattern : patterns.records().size()));
    if (match) {
      for (std::size_t i = 0; i < match->digits.size(); i += digits_per_word) {
        digits.push(word_of(match->digits.substr(i, digits_per_word)));
      }
    } else {
      rest.add_row(name);
    }
  }
  return {numbers.finish(), digits.finish(), rest.finish()};
}

/// Consumes the streams of `matches`, except `rest`.
Stream<std::uint64_t> records_of(Workspace& workspace, PatternMatches& matches,
                                 const Patterns& patterns) {
  const auto records = patterns.records();
  const format::RecordWidths widths(records.size(), matches.rest.count(), patterns.digits());
  BitWriter bits(workspace);
  auto digits = std::move(matches.digits).read();
  std::uint64_t coded_index = 0;
  std::move(matches.patterns).read().for_each([&](std::uint16_t pattern) {
    bits.push(pattern, widths.pattern);
    const bool is_coded = pattern == records.size();
    std::size_t words = is_coded ? 1 : (records[pattern].digits - 1U) / digits_per_word + 1;
    for (auto left = static_cast<unsigned>(widths.all - widths.pattern); left > 0;) {
      std::uint64_t word = 0;
      if (words > 0) {
        word = is_coded ? coded_index++ : digits.take();
        --words;
      }
      bits.push(word, std::min(left, 64U));
      left -= std::min(left, 64U);
    }
  });
  return bits.finish();
}

/// Returns the names that match no pattern.
RowStreams<char> write_patterns(Workspace& workspace, RowStreams<char> names, IndexWriter& file) {
  const Patterns patterns(workspace, names);
  file.header().name_digits = patterns.digits();
  file.write(format::name_patterns, patterns.records());
  file.write<char>(format::name_affixes, patterns.affixes());
  if (patterns.records().empty()) {
    file.write(format::name_records, BitWriter(workspace).finish().read());
    return names;
  }
  PatternMatches matches = concatenated(in_parts(workspace, names.records(), [&](Part part) {
    return matches_of(workspace, names, part, patterns);
  }));
  names = {};
  file.write(format::name_records, records_of(workspace, matches, patterns).read());
  return std::move(matches.rest);
}

}  // namespace

void write_text_names(Workspace& workspace, Stream<std::uint64_t> hashes, RowStreams<char> names,
                      IndexWriter& file) {
  file.write(format::name_tags, tags_of(workspace, std::move(hashes).read()).read());
  const RowStreams<char> coded = write_patterns(workspace, std::move(names), file);
  file.header().coded_names = static_cast<std::uint32_t>(coded.lengths.size());
  write_coded_names(workspace, coded, file);
}

}  // namespace reach
