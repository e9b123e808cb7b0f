// Adjacency lists: a vertex, then the vertices that its edges lead to.
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/table/fields.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

bool is_commit(std::string_view word) {
  return (word.size() == 40 || word.size() == 64) &&
         word.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

/// `git rev-list --parents`. The first rows decide, since merges and the root may come much later.
/// A row with fewer than three hashes distinguishes a history from a table of three hashes.
bool is_git_history(std::string_view text) {
  bool any_short = false;
  for (int row = 0; row < 100 && !text.empty(); ++row) {
    std::string_view line = take_line(text);
    if (contains(line, "\t")) return false;
    std::size_t commits = 0;
    for (std::string_view word; !(word = take_word(line)).empty(); ++commits) {
      if (!is_commit(word)) return false;
    }
    any_short |= commits == 1 || commits == 2;
  }
  return any_short;
}

/// networkx writes the command, the time and the graph's name in three comments.
bool is_from_networkx(std::string_view text) {
  return take_line(text).starts_with('#') && take_line(text).starts_with("# GMT ") &&
         take_line(text).starts_with('#');
}

bool is_adjlist(const FileHead& head) {
  return head.has_extension || is_git_history(head.text) || is_from_networkx(head.text);
}

/// "a<tab>b c" has a tab only to set off the first name, unless other rows show that names hold
/// spaces.
bool is_split_by_tabs(std::string_view text, std::string_view comment_marks) {
  bool any_two_tabs = false;
  for (int row = 0; row < 300 && !text.empty(); ++row) {
    const std::string_view line = first_line(take_line(text), comment_marks);
    const std::size_t tab = line.find('\t');
    if (tab == std::string_view::npos) continue;
    if (contains(trimmed(line.substr(0, tab)), " ")) return true;
    any_two_tabs |= contains(trimmed(line.substr(tab)), "\t");
  }
  return any_two_tabs;
}

/// The first row with more than one word decides.
char separator_of(std::string_view text, std::string_view comment_marks) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = first_line(take_line(rest), comment_marks);
    if (line.find_first_of(" \t,;|") == std::string_view::npos) continue;
    if (contains(line, "\t")) return is_split_by_tabs(text, comment_marks) ? '\t' : blanks;
    const auto count = [&](char c) { return std::count(line.begin(), line.end(), c); };
    if (count(',') > 0 && count(',') >= count(' ')) return ',';
    for (const char mark : {';', '|'}) {
      if (count(mark) > 0 && (count(' ') == 0 || contains(line, std::string{mark, ' '})))
        return mark;
    }
    break;
  }
  return blanks;
}

/// Whether a word between blanks may hold, or be, a separator of another kind.
bool has_punctuation(std::string_view word) {
  return word == "->" || word == ":" || std::any_of(word.begin(), word.end(), [](char c) {
           return c == ',' || c == ';' || c == '|';
         });
}

void read_adjlist(Text& text, const ReadContext& context) {
  const bool comments = context.options.comments;
  const bool quotes = context.options.quotes;
  std::string_view first = first_line(text.view(), "");
  const std::string_view marks = !comments ? "" : is_one_of(take_word(first), "% %%") ? "#%" : "#";
  const char separator = context.options.delimiter.value_or(separator_of(text.view(), marks));
  context.reporter.describe("separated by ", separator_name({.separator = separator}));
  Words words(text, separator == blanks ? " \t" : std::string_view(&separator, 1));
  if (context.options.header == true && words.find_line(marks)) words.skip_line();
  std::optional<bool> colons;  // As in "a: b c". The first row sets the style.
  bool watches_punctuation =
      separator == blanks && !context.options.delimiter && !context.options.split;
  for (std::string from; words.find_line(marks); words.skip_line()) {
    from = words.name(quotes);
    const bool has_colon = from.size() > 1 && from.ends_with(':');
    if (!colons) colons = has_colon;
    if (*colons && has_colon) from.pop_back();
    std::uint64_t count = 0;
    for (std::string_view to;
         !(to = words.name(quotes)).empty() && !(comments && (to == "#" || to.starts_with("# ")));
         ++count) {
      if (to == "{}" || to.starts_with("{'")) {
        text.refuse("attributes have no place in an adjacency list; for networkx's edge lists, ",
                    "pass ", option("format", "edgelist"));
      }
      if (watches_punctuation && has_punctuation(to)) {
        context.reporter.warn(in_quotes(to), " in line ", text.line(),
                              " is read as one name, with its ", "punctuation; ",
                              option("delimiter"), " settles it");
        watches_punctuation = false;
      }
      context.edges.add(from, to);
    }
    if (count == 0) context.edges.add_vertex(from);
  }
}

}  // namespace

extern const Format adjlist_format{"adjlist",     "adjacency list",
                                   "adjlist adj", "header delimiter comments quotes split",
                                   is_adjlist,    read_adjlist};

}  // namespace reach::input
