#include "graph/text_names/text_names_writer.hpp"

#include "graph/text_names/coded_names_writer.hpp"
#include "graph/text_names/name_reader.hpp"
#include "graph/text_names/patterns.hpp"
#include "store/bit_writer.hpp"

namespace reach {
namespace {

Stream<std::uint8_t> tags_of(Workspace& workspace, Reader<std::uint64_t> hashes) {
  Writer<std::uint8_t> tags(workspace);
  hashes.for_each([&](std::uint64_t hash) { tags.push(format::tag_of(hash)); });
  for (std::size_t i = 0; i < format::spare_name_bytes; ++i) tags.push(0);
  return tags.finish();
}

RowStreams<char> without_pattern(Workspace& workspace, const RowStreams<char>& names,
                                 const Patterns& patterns) {
  Writer<std::uint32_t> lengths(workspace);
  Writer<char> text(workspace);
  for_each_name(names, [&](std::string_view name) {
    if (patterns.match(name)) return;
    lengths.push(static_cast<std::uint32_t>(name.size()));
    text.append(name);
  });
  return {lengths.finish(), text.finish()};
}

Stream<std::uint64_t> records_of(Workspace& workspace, const RowStreams<char>& names,
                                 const Patterns& patterns, std::uint64_t coded) {
  const format::RecordWidths widths(patterns.records().size(), coded, patterns.digits());
  BitWriter bits(workspace);
  std::uint64_t place = 0;
  for_each_name(names, [&](std::string_view name) {
    const std::uint64_t end = bits.size() + widths.all;
    if (const auto match = patterns.match(name)) {
      bits.push(match->pattern, widths.pattern);
      for (const char digit : match->digits) {
        bits.push(static_cast<unsigned>(digit - (digit > '9' ? 'a' - 10 : '0')),
                  format::digit_width);
      }
    } else {
      bits.push(patterns.records().size(), widths.pattern);
      bits.push(place++, widths.place);
    }
    while (bits.size() < end) {
      bits.push(0, static_cast<unsigned>(std::min<std::uint64_t>(end - bits.size(), 64)));
    }
  });
  return bits.finish();
}

/// Returns the names that are left to code.
RowStreams<char> write_patterns(Workspace& workspace, RowStreams<char> names, IndexWriter& file) {
  const Patterns patterns(workspace, names);
  file.header().name_digits = patterns.digits();
  file.write(format::name_patterns, patterns.records());
  file.write<char>(format::name_affixes, patterns.affixes());
  if (patterns.records().empty()) {
    file.write(format::name_records, BitWriter(workspace).finish().read());
    return names;
  }
  RowStreams<char> rest = without_pattern(workspace, names, patterns);
  file.write(format::name_records,
             records_of(workspace, names, patterns, rest.lengths.size()).read());
  return rest;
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
