#include "names/building/patterns.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "base/checksum.hpp"
#include "base/random.hpp"

namespace reach {
namespace {

constexpr std::size_t most_pattern_sample_bytes = std::size_t{2} << 20U;
/// The memory that a name of the sample may take in tables, besides two copies of its text.
constexpr std::size_t bytes_per_name = 192;
/// More patterns would not stay in the L1 cache.
constexpr std::size_t most_patterns = 1024;
/// Every count of digits up to this is tried. A larger count is tried only if many names have it.
constexpr unsigned few_digits = 8;

constexpr bool is_decimal(char c) { return c >= '0' && c <= '9'; }

/// A table, since a branch between letters and decimal digits is unpredictable within a hash.
constexpr auto digit_table = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("0123456789abcdef"))
    table[static_cast<unsigned char>(c)] = true;
  return table;
}();

constexpr bool is_digit(char c) { return digit_table[static_cast<unsigned char>(c)]; }

struct NameParts {
  std::string_view prefix;
  std::string_view digits;
  std::string_view suffix;

  /// The hash of the name's pattern.
  [[nodiscard]] std::uint64_t hash() const {
    return hash_of(prefix) + scramble((suffix.empty() ? 0 : hash_of(suffix)) + digits.size());
  }
};

/// Splits off up to `most` digits, or none if the name has no number or its suffix is too long.
NameParts split(std::string_view name, unsigned most) {
  using Limits = std::numeric_limits<std::uint8_t>;
  std::size_t last = name.size();
  while (last > 0 && !is_decimal(name[last - 1])) --last;
  if (last == 0) return {name, {}, {}};
  while (last < name.size() && is_digit(name[last])) ++last;
  if (name.size() - last > Limits::max()) return {name, {}, {}};
  std::size_t first = last;
  while (first > 0 && last - first < most && is_digit(name[first - 1])) --first;
  return {name.substr(0, first), name.substr(first, last - first), name.substr(last)};
}

/// An estimate of the bits of a coded name: its offset and its phrases. Digits compress badly.
double coded_bits(const NameParts& name) {
  return 24 + 5.0 * static_cast<double>(name.digits.size()) +
         2.0 * static_cast<double>(name.prefix.size() + name.suffix.size());
}

struct PatternChoice {
  unsigned digits = 0;
  std::vector<NameParts> patterns;  ///< One name for each pattern.
  double gain = 0;                  ///< The bits saved, compared with coding every name.
};

/// `sample` stands for `total` names.
PatternChoice choice_with(unsigned digits, std::span<const std::string> sample,
                          std::uint64_t total) {
  struct Candidate {
    NameParts name;
    std::size_t count = 0;
    double gain = 0;
  };
  const double scale = static_cast<double>(total) / static_cast<double>(sample.size());
  std::vector<Candidate> candidates;
  std::unordered_map<std::uint64_t, std::size_t> indexes;
  for (const std::string& text : sample) {
    const NameParts name = split(text, digits);
    if (name.digits.empty()) continue;
    const auto [found, is_new] = indexes.try_emplace(name.hash(), candidates.size());
    if (is_new) {
      const std::size_t bytes = sizeof(format::Pattern) + name.prefix.size() + name.suffix.size();
      candidates.push_back({name, 0, -8.0 * static_cast<double>(bytes)});
    }
    ++candidates[found->second].count;
    candidates[found->second].gain += scale * coded_bits(split(text, format::max_digits));
  }
  // A pattern that occurs only once in the sample is no evidence about the other names.
  std::erase_if(candidates, [](const Candidate& one) { return one.count < 2 || one.gain <= 0; });
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::gain);
  candidates.resize(std::min(candidates.size(), most_patterns));

  PatternChoice choice{digits, {}, 0};
  std::size_t left = sample.size();
  for (const Candidate& candidate : candidates) {
    choice.patterns.push_back(candidate.name);
    choice.gain += candidate.gain;
    left -= candidate.count;
  }
  const format::RecordWidths widths(candidates.size(), total * left / sample.size(), digits);
  choice.gain -= static_cast<double>(total * widths.all);
  return choice;
}

/// The counts of digits that are worth trying, ascending.
std::vector<unsigned> digits_to_try(std::span<const std::string> sample) {
  std::array<std::size_t, format::max_digits + 1> counts{};
  for (const std::string& name : sample) ++counts[split(name, format::max_digits).digits.size()];
  std::vector<unsigned> tried;
  std::size_t as_long = 0;
  for (unsigned digits = format::max_digits; digits > 0; --digits) {
    as_long += counts[digits];
    if (32 * (digits <= few_digits ? as_long : counts[digits]) > sample.size())
      tried.insert(tried.begin(), digits);
  }
  return tried;
}

}  // namespace

Patterns::Patterns(Workspace& workspace, const RowStreams<char>& names)
    : memory_(workspace.budget, std::min(most_pattern_sample_bytes, workspace.spare() / 2)) {
  std::vector<std::string> sample;
  std::size_t bytes = 0;
  for (TextRowsReader texts(names); !texts.empty();) {
    const std::string_view name = texts.take();
    bytes += bytes_per_name + 2 * name.size();
    if (bytes > memory_.bytes()) break;
    sample.emplace_back(name);
  }

  PatternChoice best;
  const std::vector<unsigned> tried = digits_to_try(sample);
  for (PatternChoice& choice : in_parallel(workspace, tried.size(), bytes, [&](std::size_t i) {
         return choice_with(tried[i], sample, names.lengths.size());
       })) {
    if (choice.gain > best.gain) best = std::move(choice);
  }
  digits_ = best.digits;
  for (const NameParts& name : best.patterns) {
    by_hash_.emplace(name.hash(), records_.size());
    records_.push_back({static_cast<std::uint32_t>(affixes_.size()),
                        static_cast<std::uint16_t>(name.prefix.size()),
                        static_cast<std::uint8_t>(name.digits.size()),
                        static_cast<std::uint8_t>(name.suffix.size())});
    affixes_.append(name.prefix).append(name.suffix);
  }
  affixes_.append(format::spare_name_bytes, '\0');
}

std::optional<Patterns::Match> Patterns::match(std::string_view name) const {
  const NameParts parts = split(name, digits_);
  const auto found = by_hash_.find(parts.hash());
  if (found == by_hash_.end()) return std::nullopt;
  const format::Pattern& pattern = records_[found->second];
  if (parts.prefix != affixes().substr(pattern.start, pattern.prefix) ||
      parts.suffix != affixes().substr(pattern.start + pattern.prefix, pattern.suffix) ||
      parts.digits.size() != pattern.digits) {
    return std::nullopt;
  }
  return Match{found->second, parts.digits};
}

}  // namespace reach
