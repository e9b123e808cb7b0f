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

/// Pairs of words that imply no direction. An edge starts in the left column.
constexpr std::array<std::string_view, 9> paired_words{
    "parent child",        "head tail",           "left right",
    "upstream downstream", "ancestor descendant", "dependent dependency",
    "superclass subclass", "hypernym hyponym",    "producer consumer"};

/// Words that people number to name two columns: "node1, node2", "gene_a, gene_b".
constexpr std::string_view numbered_words = "node vertex id gene protein user item concept term";

/// Names of columns that refer to items of the same table: to one parent, or to any number of
/// dependencies.
constexpr std::string_view parent_words =
    "parent manager mgr supervisor boss reportsto belongsto partof childof subclassof";
constexpr std::string_view dependency_words =
    "parents dependson dependency dependencies deps requires prerequisite prerequisites blockedby";

/// Names of the column that such a reference refers to: a kind of item, or a key.
constexpr std::string_view item_words = "employee task package module item category term job";
constexpr std::string_view key_words = "id ids key name code no number uuid";

/// Ends whose names give no direction start within this many columns.
constexpr std::size_t leading_columns = 3;

using Phrase = std::vector<std::string>;

/// "FromNodeId", "from_node_id" and "From node ID" all give from, node, id. Neo4j's
/// "who:START_ID(Person)" gives start, id. A path or an address gives no words.
Phrase words_of(std::string_view cell) {
  cell = cell.substr(0, 100);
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
  if (!sure) {  // The other words must agree: "from_station, to_station", not "start_date, to_do".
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
  return NamedEnds{from[0], to[0], sure, !sure, from.size() > 1 || to.size() > 1};
}

bool are_paired(const Phrase& a, const Phrase& b) {
  const std::string first = joined(without_fillers(a), "");
  const std::string second = joined(without_fillers(b), "");
  return first != second && std::any_of(paired_words.begin(), paired_words.end(), [&](auto pair) {
           return is_one_of(first, pair) && is_one_of(second, pair);
         });
}

bool are_numbered(const Phrase& a, const Phrase& b) {
  if (a.empty() || b.empty() || a[0] != b[0] || !is_one_of(a[0], numbered_words)) return false;
  return (b.back() == "2" && (a.back() == "1" || a.size() + 1 == b.size())) ||
         (a.back() == "a" && b.back() == "b");
}

bool is_id(const Phrase& words) { return !words.empty() && words.back() == "id"; }

/// The leftmost two columns whose names go together.
std::optional<NamedEnds> paired_ends(const std::vector<Phrase>& cells) {
  for (std::size_t a = 0; a < std::min(cells.size() - 1, leading_columns); ++a) {
    const Phrase& next = cells[a + 1];
    // "u v" at the start of a row could as well be an edge. "vertex" starts reach's own exports.
    if (are_numbered(cells[a], next) || (a > 0 && cells[a] == Phrase{"u"} && next == Phrase{"v"}) ||
        (cells[a] == Phrase{"vertex"} &&
         is_one_of(joined(without_fillers(next), ""), "component rank"))) {
      return NamedEnds{a, a + 1};
    }
    for (std::size_t b = a + 1; b < cells.size(); ++b) {
      if (are_paired(cells[a], cells[b])) return NamedEnds{a, b};
    }
  }
  return std::nullopt;
}

/// Two ids side by side, as LDBC's "Person.id|Comment.id". In "id, user_id, friend_id" the first id
/// identifies the row.
std::optional<NamedEnds> id_ends(const std::vector<Phrase>& cells) {
  for (std::size_t a = 0; a < std::min(cells.size() - 1, leading_columns); ++a) {
    const bool own_id = cells[a] == Phrase{"id"} && a + 2 < cells.size();
    if (is_id(cells[a]) && is_id(cells[a + 1]) && !own_id) return NamedEnds{a, a + 1};
  }
  return std::nullopt;
}

/// If a cell has a word of `list`, returns the cell's other words: "tax, id" for "parent_tax_id".
std::optional<Phrase> words_beside(Phrase words, std::string_view list) {
  if (words.size() == 1 && is_padded_word(words[0], list)) return Phrase{"id"};
  for (auto word = words.begin(); word != words.end(); ++word) {
    const bool two = word + 1 != words.end() && is_one_of(word[0] + word[1], list);
    if (!two && !is_one_of(*word, list)) continue;
    words.erase(word, word + (two ? 2 : 1));
    return words;
  }
  return std::nullopt;
}

/// A score for `cell` as the name of the column that a reference refers to. `other` holds the
/// reference's other words, and `many` is set for a reference to dependencies.
int item_fit(const Phrase& cell, const Phrase& other, bool many) {
  if (cell.empty() || words_beside(cell, parent_words)) return -1;
  if (cell[0] == "child") return 6;
  if (many && cell == Phrase{"id"}) return 1;  // This id identifies the row, not the item.
  if (cell == other) return 5;
  if (!other.empty() && cell.back() == other.back()) return 4;
  if (is_id(cell)) return 3;
  const bool is_item = cell.size() == 1 && is_one_of(cell[0], item_words);
  return is_item || is_one_of(cell.back(), key_words) ? 2 : 0;
}

/// The first column that refers to another item, and the column of the items.
std::optional<NamedEnds> reference_ends(const std::vector<Phrase>& cells) {
  for (std::size_t to = 0; to < cells.size(); ++to) {
    auto other = words_beside(cells[to], parent_words);
    const bool many = !other;
    if (many) other = words_beside(cells[to], dependency_words);
    if (!other) continue;
    std::vector<int> fits;
    fits.reserve(cells.size());
    for (const Phrase& cell : cells) fits.push_back(item_fit(cell, *other, many));
    fits[to] = -1;
    const auto best = std::max_element(fits.begin(), fits.end());
    const bool is_key = other->empty() || is_one_of(other->back(), key_words);
    if (*best < 0 || (!is_key && *best < 5)) continue;       // As in "parent_count".
    const bool may_be_relation = to >= 2 && other->empty();  // As in "hand arm part_of".
    return NamedEnds{.from = static_cast<std::size_t>(best - fits.begin()),
                     .to = to,
                     .reference = true,
                     .weak = *best == 0 && (cells[to].size() == 1 || may_be_relation)};
  }
  return std::nullopt;
}

std::size_t leftmost(const NamedEnds& ends) { return std::min(ends.from, ends.to); }

/// After other ends, "from, to" and "start, end" may as well be a span of time.
bool may_be_time_span(const NamedEnds& ends, std::vector<Phrase> cells) {
  const std::string word = joined(cells[ends.from], "");
  if (word != "from" && word != "start") return false;
  const auto has_word = [&](const Phrase& cell) { return fit(cell, word) > 0; };
  std::replace_if(cells.begin(), cells.end(), has_word, Phrase());
  cells[ends.to].clear();
  const std::array others{directed_ends(cells), paired_ends(cells), reference_ends(cells)};
  return std::any_of(others.begin(), others.end(),
                     [&](const auto& other) { return other && leftmost(*other) < leftmost(ends); });
}

}  // namespace

std::optional<NamedEnds> named_ends(const Cells& cells) {
  if (cells.size() < 2 || std::any_of(cells.begin(), cells.end(), is_number)) return std::nullopt;
  std::vector<Phrase> words;
  for (const std::string& cell : cells) words.push_back(words_of(cell));
  auto directed = directed_ends(words);
  if (directed && directed->sure) {
    directed->ambiguous |= may_be_time_span(*directed, words);
    return directed;
  }
  const auto paired = paired_ends(words);
  const auto ids = id_ends(words);
  // "user_id, friend_id, left, right" has its ends first.
  const bool after_ids = paired && ids && ids->to < paired->from && !is_id(words[paired->from]);
  auto ends =
      paired && !after_ids && (!directed || paired->from < leftmost(*directed)) ? paired : directed;
  auto reference = reference_ends(words);
  if (ends) {
    // "id, parent_id, valid_from, valid_to" has an item's attributes last.
    if (reference && std::max(reference->from, reference->to) < leftmost(*ends)) {
      ends->rival = {reference->from, reference->to};
    }
    return ends;
  }
  if (!reference || (ids && words[ids->from] == words[ids->to])) return ids;
  if (ids && reference->to > ids->to) reference->rival = {ids->from, ids->to};
  return reference;
}

ColumnRole role_of(std::string_view name) {
  const Phrase words = words_of(name);
  if (words_beside(words, parent_words) || words_beside(words, dependency_words)) {
    return ColumnRole::reference;
  }
  if (words == Phrase{"type", "id"}) return ColumnRole::relation;
  const std::string run = joined(without_fillers(words), "");
  const std::string_view flag = std::string_view(run).substr(run.starts_with("is") ? 2 : 0);
  if (is_one_of(flag, "active enabled")) return ColumnRole::active;
  if (is_one_of(flag, "inactive retired obsolete deleted")) return ColumnRole::retired;
  constexpr std::string_view relations =
      "relation relationship rel predicate relationtype relationshiptype reltype edgetype linktype";
  if (is_one_of(run, relations)) return ColumnRole::relation;
  // Neo4j's ":TYPE" is in all of its files, so it tells nothing that their owner does not know.
  return is_one_of(lowered(name), "type kind") ? ColumnRole::type : ColumnRole::other;
}

bool may_name_ids(std::string_view heading) {
  const Phrase words = words_of(heading);
  return !words.empty() && is_one_of(words.back(), "id ids key code node vertex");
}

bool may_name_aliases(std::string_view heading) {
  const Phrase words = words_of(heading);
  return !words.empty() && role_of(heading) != ColumnRole::reference &&
         is_one_of(words.back(),
                   "alias aliases label name names symbol synonym synonyms tag title");
}

}  // namespace reach::input
