// Phrases are learnt in one pass over a sample. The sample is parsed into the phrases known so far,
// and two phrases that are adjacent often enough are joined into a new phrase. A second pass counts
// the uses of each phrase, and phrases that save less than their records cost are dropped.
#include "names/building/coded_names_writer.hpp"

#include <algorithm>
#include <optional>

#include "base/random.hpp"
#include "names/building/phrase_book.hpp"
#include "store/building/bit_writer.hpp"

namespace reach {
namespace {

using format::Phrase;

constexpr std::size_t most_sample_bytes = std::size_t{2} << 20U;
/// A smaller sample cannot save enough to pay for the records of the 256 single bytes.
constexpr std::size_t least_sample_bytes = std::size_t{16} << 10U;
/// The bytes of sample that are needed for each phrase of the book's capacity.
constexpr std::size_t sample_per_phrase = 32;
/// Two phrases are joined when they have been adjacent this often.
constexpr std::uint8_t occurrences_to_join = 4;
/// A phrase saves one or two codes at each use, and its record costs about ten codes.
constexpr std::uint64_t uses_to_pay = 6;

/// Calls `visit(name)` for the first names, until they add up to `bytes`. Returns their total size.
template <class Visit>
std::uint64_t for_sample(const RowStreams<char>& names, std::uint64_t bytes, const Visit& visit) {
  std::uint64_t done = 0;
  for (TextRowsReader texts(names); !texts.empty() && done < bytes;) {
    const std::string_view name = texts.take();
    visit(name);
    done += name.size();
  }
  return done;
}

PhraseBook join_frequent_pairs(Budget& budget, const RowStreams<char>& names, std::size_t sample) {
  const std::size_t capacity = std::bit_floor(sample / sample_per_phrase);
  PhraseBook book(budget, std::min(capacity, PhraseBook::max_capacity));
  // Pairs share counters. A pair that is joined by mistake is rarely used, and is dropped later.
  Buffer<std::uint8_t> pair_counts(budget, std::bit_floor(sample));
  for_sample(names, sample, [&](std::string_view name) {
    std::uint64_t last_code = 0;
    std::string_view last;
    book.parse(name, [&](std::uint32_t code, std::string_view phrase) {
      const std::size_t length = last.size() + phrase.size();
      if (!last.empty() && length <= Phrase::max_length) {
        std::uint8_t& count =
            pair_counts[scramble(last_code << 32U | code) & (pair_counts.size() - 1)];
        if (++count == occurrences_to_join) {
          count = 0;
          book.add({last.data(), length});
          last = {};
          return;
        }
      }
      last_code = code;
      last = phrase;
    });
  });
  return book;
}

/// Returns `nullopt` if plain bytes, which are quicker to compare, are nearly as small.
std::optional<PhraseBook> learn_phrases(Workspace& workspace, const RowStreams<char>& names) {
  const std::size_t sample =
      std::min({names.items.size(), most_sample_bytes, workspace.spare() / 3});
  if (sample < least_sample_bytes) return std::nullopt;
  const PhraseBook all = join_frequent_pairs(workspace.budget, names, sample);

  Buffer<std::uint32_t> uses(workspace.budget, all.phrases().size());
  std::uint64_t codes = 0;
  const std::uint64_t sampled = for_sample(names, sample, [&](std::string_view name) {
    all.parse(name, [&](std::uint32_t code, std::string_view /*phrase*/) {
      ++uses[code];
      ++codes;
    });
  });
  const double scale = static_cast<double>(names.items.size()) / static_cast<double>(sampled);

  PhraseBook kept(workspace.budget, std::bit_ceil(all.phrases().size()));
  for (std::size_t code = 0; code < uses.size(); ++code) {
    const Phrase& phrase = all.phrases()[code];
    if (uses[code] * scale >= uses_to_pay) kept.add({phrase.text.data(), phrase.length});
  }
  const double bytes =
      static_cast<double>(codes * format::code_width(kept.phrases().size())) / 8 * scale +
      static_cast<double>(kept.phrases().size_bytes());
  if (bytes > 0.8 * static_cast<double>(names.items.size())) return std::nullopt;
  return kept;
}

RowStreams<std::uint16_t> codes_of(Workspace& workspace, const RowStreams<char>& names,
                                   const PhraseBook& book) {
  return concatenated(in_parts(workspace, names.records(), [&](Part part) {
    RowsWriter<std::uint16_t> codes(workspace);
    for (TextRowsReader texts(names, part.of(names.count())); !texts.empty(); codes.end_row()) {
      book.parse(texts.take(), [&](std::uint32_t code, std::string_view /*phrase*/) {
        codes.push(static_cast<std::uint16_t>(code));
      });
    }
    return codes.finish();
  }));
}

}  // namespace

void write_coded_names(Workspace& workspace, const RowStreams<char>& names, IndexWriter& file) {
  const std::optional<PhraseBook> book = learn_phrases(workspace, names);
  const auto phrases = book ? book->phrases() : std::span<const Phrase>();
  const unsigned width = format::code_width(phrases.size());

  BitWriter codes(workspace);
  Writer<std::uint64_t> starts(workspace);
  starts.push(0);
  const auto write = [&]<class Code>(const RowStreams<Code>& rows) {
    for (RowsReader<Code> reader(rows); !reader.empty();) {
      reader.take(
          [&](Code code) { codes.push(static_cast<std::make_unsigned_t<Code>>(code), width); });
      starts.push(codes.size() / width);
    }
  };
  book ? write(codes_of(workspace, names, *book)) : write(names);

  Stream<std::uint64_t> words = codes.finish();
  const unsigned start_width = format::width_below(format::code_capacity(words.size(), width) + 1);
  file.write(format::name_phrases, phrases);
  file.write(format::name_starts, packed(workspace, starts.finish(), start_width).read());
  file.write(format::name_codes, std::move(words).read());
}

}  // namespace reach
