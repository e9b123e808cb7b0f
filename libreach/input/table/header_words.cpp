#include "input/table/header_words.hpp"

#include <array>
#include <map>

#include "base/fail.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::array<std::string_view, 2> end_words{
    "source src from start origin orig subject subj caller citing sender follower predecessor",
    "target tgt trg dst dest destination to end sink object obj callee cited receiver recipient "
    "followee followed successor"};

/// Words that say nothing of direction.
constexpr std::string_view fillers = "id ids node nodes vertex name key nodeid idx index";

/// Words for ends that people read in either direction. The first column is where an edge starts.
constexpr std::array<std::string_view, 3> mutual_words{"parent child", "head tail", "left right"};

/// What people number to name two columns: "node1, node2", "gene_a, gene_b".
constexpr std::string_view numbered_words = "node vertex id gene protein user item";

using Phrase = std::vector<std::string>;

/// "FromNodeId", "from_node_id" and "From node ID" all give from, node, id. Neo4j's
/// "who:START_ID(Person)" gives start, id. What looks like a path or an address gives nothing.
Phrase words_of(std::string_view cell) {
  for (const std::string_view mark : {":START_ID", ":END_ID"}) {
    if (contains(lowered(cell), lowered(mark))) cell = mark;
  }
  Phrase words;
  char before = ' ';
  for (const char c : cell) {
    if (is_letter(c) || is_digit(c)) {
      const bool goes_on =
          is_digit(c) ? is_digit(before) : is_letter(before) && (!is_upper(c) || is_upper(before));
      if (!goes_on) words.emplace_back();
      words.back() += to_lower(c);
    } else if (!contains(" _-.:~?", {&c, 1})) {
      return {};
    }
    before = c;
  }
  return words;
}

Phrase without_fillers(Phrase words) {
  std::erase_if(words, [](const std::string& word) { return is_one_of(word, fillers); });
  return words;
}

/// Whether `run`, all of a cell's letters, is one of `list` with fillers around it: "fromnodeid".
bool is_padded_word(std::string_view run, std::string_view list) {
  for (std::string_view word; !(word = take_word(list)).empty();) {
    if (run.starts_with(word) && is_one_of(run.substr(word.size()), fillers)) return true;
  }
  return false;
}

/// How well a cell names one end: 3 for "source", 2 for "source_id", 1 for "source_airport".
int fit(const Phrase& words, std::string_view list) {
  const std::string run = joined(words, "");
  if (run.empty()) return 0;
  if (is_one_of(run, list)) return 3;
  const Phrase rest = without_fillers(words);
  if (is_padded_word(run, list) || (rest.size() == 1 && is_one_of(rest[0], list))) return 2;
  return !rest.empty() && (is_one_of(rest.front(), list) || is_one_of(rest.back(), list)) ? 1 : 0;
}

std::optional<NamedEnds> directed_ends(const std::vector<Phrase>& cells) {
  std::array<std::map<int, std::vector<std::size_t>>, 2> columns_by_fit;
  for (std::size_t end = 0; end < 2; ++end) {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      columns_by_fit[end][fit(cells[column], end_words[end])].push_back(column);
    }
  }
  const auto& [from_fit, from] = *columns_by_fit[0].rbegin();
  const auto& [to_fit, to] = *columns_by_fit[1].rbegin();
  if (from_fit == 0 || to_fit == 0 || from[0] == to[0]) return std::nullopt;
  const bool sure = std::min(from_fit, to_fit) >= 2;
  if (!sure) {  // Then the rest must agree: "from_station, to_station", not "start_date, to_do".
    const auto rest = [&](std::size_t column, std::string_view list) {
      Phrase words = cells[column];
      std::erase_if(words, [&](const std::string& word) { return is_one_of(word, list); });
      return words;
    };
    const Phrase common = rest(from[0], end_words[0]);
    const auto is_time = [](const std::string& word) { return is_one_of(word, "date time year"); };
    if (common != rest(to[0], end_words[1]) || std::any_of(common.begin(), common.end(), is_time)) {
      return std::nullopt;
    }
  }
  return NamedEnds{from[0], to[0], sure, from.size() > 1 || to.size() > 1};
}

bool are_mutual(const Phrase& a, const Phrase& b) {
  if (a.empty() || b.empty()) return false;
  const std::string first = joined(without_fillers(a), "");
  const std::string second = joined(without_fillers(b), "");
  for (const std::string_view pair : mutual_words) {
    if (first != second && is_one_of(first, pair) && is_one_of(second, pair)) return true;
  }
  if (a.back() == "id" && b.back() == "id") return true;  // LDBC's "Person.id|Comment.id".
  if (a == Phrase{"vertex"} && is_one_of(second, "component rank"))
    return true;  // Our own exports.
  if (a[0] != b[0] || !is_one_of(a[0], numbered_words)) return false;
  return (b.back() == "2" && (a.back() == "1" || a.size() + 1 == b.size())) ||
         (a.back() == "a" && b.back() == "b");
}

}  // namespace

std::optional<NamedEnds> named_ends(const Cells& cells) {
  if (cells.size() < 2 || std::any_of(cells.begin(), cells.end(), is_number)) return std::nullopt;
  std::vector<Phrase> words;
  for (const std::string& cell : cells) words.push_back(words_of(cell.substr(0, 100)));
  const auto directed = directed_ends(words);
  if (directed && directed->sure) return directed;
  if (words.size() == 3 && words[0] == Phrase{"head"} && words[2] == Phrase{"tail"}) {
    return NamedEnds{0, 2};  // A knowledge graph, with the relation between.
  }
  for (std::size_t column = 0; column + 1 < std::min<std::size_t>(words.size(), 3); ++column) {
    // "u v" at the start of a row could as well be an edge.
    if (column > 0 && words[column] == Phrase{"u"} && words[column + 1] == Phrase{"v"}) {
      return NamedEnds{column, column + 1};
    }
    if (!are_mutual(words[column], words[column + 1])) continue;
    // In "id, user_id, friend_id" the first is the row's own.
    const bool own_id = words[column] == Phrase{"id"} && words[column + 1].back() == "id";
    if (own_id && column + 2 < words.size()) continue;
    return directed && words[column].back() == "id" ? *directed : NamedEnds{column, column + 1};
  }
  return directed;
}

}  // namespace reach::input
