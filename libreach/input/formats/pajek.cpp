// Pajek: "*Vertices N", a line "number label" for any of them, and then sections of edges such as
// "*Arcs". A section may name its relation, as in `*Arcs :2 "cites"`, and so may a line: "2: 1 3".
#include <map>

#include "external/sort.hpp"
#include "format/names.hpp"
#include "input/formats/character_references.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

/// What a project file may hold beside its network. Each may have a "*Vertices" of its own.
constexpr std::string_view other_pajek_objects =
    "*partition *vector *permutation *cluster *hierarchy";

class PajekParser {
 public:
  PajekParser(Text& text, const ReadContext& context)
      : text_(text),
        context_(context),
        words_(text),
        graph_(context, streamed_naming),
        relations_charge_(context.workspace.budget, 0) {}

  void parse() {
    for (skip_section(); !words_.at_end();) section(lowered(words_.next()));
    if (!has_edge_section_) {
      text_.refuse("the file ends before '*Arcs' or '*Edges'; it may be truncated");
    }
    context_.check_last_line(text_);
    if (any_undirected_) context_.reporter.describe("undirected edges both ways");
    graph_.deliver();
    graph_.report_names();
  }

 private:
  void section(const std::string& keyword) {
    if (keyword == "*network" || is_one_of(keyword, other_pajek_objects)) {
      in_network_ = keyword == "*network";
      words_.skip_line();
      skip_section();
    } else if (keyword == "*vertices" && !in_network_) {
      words_.skip_line();
      skip_section();
    } else if (keyword == "*vertices") {
      vertices();
    } else {
      edge_section(keyword);
    }
  }

  /// Moves to the next line of the section. False at its end.
  bool next_line() { return words_.find_line("%#") && words_.peek() != '*'; }

  void skip_section() {
    while (next_line()) words_.skip_line();
  }

  void vertices() {
    if (count_) {
      text_.refuse("a second network starts here; give each a file of its own, as with: ",
                   "csplit FILE '/^\\*[Nn]etwork/' '{*}'");
    }
    count_ = words_.vertex_count();
    if (is_digit(words_.peek())) first_mode_ = words_.number("the first mode's size", 0, *count_);
    words_.skip_line();
    context_.check_vertex_count(*count_);

    Writer<std::uint64_t> listed(context_.workspace);
    for (std::string label; next_line(); words_.skip_line()) {
      const std::uint64_t vertex = vertex_in(words_.next());
      listed.push(vertex);
      take_label(label);
      graph_.add_node(std::to_string(vertex), label);
    }
    std::uint64_t next = 1;
    const auto add_unlisted_below = [&](std::uint64_t vertex) {
      if (next < vertex) {
        graph_.note_unlabelled_node();
        context_.edges.add_vertices(next, vertex - next);
      }
      next = vertex + 1;
    };
    sorted(context_.workspace, listed.finish()).read().for_each(add_unlisted_below);
    add_unlisted_below(*count_ + 1);
  }

  /// Pajek has no escapes, but networkx and igraph know `\"` within quotes.
  void take_label(std::string& label) {
    if (words_.peek() != '"') {
      label = words_.next();
    } else {
      const std::string_view line = text_.peek_line().value_or("");
      const std::size_t last_quote = line.rfind('"');
      if (last_quote == 0) text_.refuse("a quote opens a label and does not close it");
      label.clear();
      for (std::size_t at = 1; line[at] != '"' && label.size() <= format::max_name_bytes; ++at) {
        if (line[at] == '\\' && line[at + 1] == '"' && at + 1 < last_quote) ++at;
        label += line[at];
      }
    }
    if (label.size() > format::max_name_bytes) text_.refuse(name_too_long());
    resolve_character_references(label);
  }

  /// A minus sign only affects the drawing.
  [[nodiscard]] std::uint64_t vertex_in(std::string_view word) const {
    if (word.size() > 1 && word[0] == '-') word.remove_prefix(1);
    return words_.number_in(word, "a vertex", 1, *count_);
  }

  void edge_section(const std::string& keyword) {
    if (!is_one_of(keyword, "*arcs *edges *arcslist *edgeslist *matrix")) {
      text_.refuse(in_quotes(keyword), " is no section of Pajek; edges stand under '*Arcs', ",
                   "'*Edges', '*Arcslist', '*Edgeslist' or '*Matrix'");
    }
    if (!count_) text_.refuse("'*Vertices' must come before the edges");
    has_edge_section_ = true;
    const std::string_view relation = words_.peek() == ':' ? take_relation() : "";
    const std::uint64_t declared = is_digit(words_.peek()) ? words_.number("a count") : 0;
    words_.skip_line();
    if (keyword == "*matrix") return matrix(relation);
    const Ways ways = keyword.starts_with("*edges") ? Ways::both : Ways::one;
    const bool is_list = keyword.ends_with("list");
    std::uint64_t found = 0;
    for (; next_line(); words_.skip_line(), ++found) edge_line(ways, is_list, relation);
    if (found < declared && !is_list) {
      text_.refuse("the section ends after ", found, " of its ", declared,
                   " edges; the file may be truncated");
    }
  }

  void edge_line(Ways ways, bool is_list, std::string_view relation) {
    std::string_view word = words_.next();
    if (word.ends_with(':')) {
      relation = relation_numbered(word.substr(0, word.size() - 1));
      word = words_.next();
    }
    const std::uint64_t from = vertex_in(word);
    if (!is_list) return add_edge(from, vertex_in(words_.next()), ways, relation);
    while (!(word = words_.next()).empty()) add_edge(from, vertex_in(word), ways, relation);
  }

  /// The matrix of a two-mode network has the first mode for rows and the second for columns.
  void matrix(std::string_view relation) {
    const std::uint64_t rows = first_mode_ > 0 ? first_mode_ : *count_;
    for (std::uint64_t row = 1; row <= rows && first_mode_ < *count_; ++row) {
      for (std::uint64_t column = first_mode_ + 1; column <= *count_; ++column) {
        if (!next_line()) text_.refuse("the matrix ends in row ", row, "; it may be truncated");
        const std::string_view value = words_.next();
        if (value == "0") continue;
        if (!is_number(value)) text_.refuse(in_quotes(value), " stands where a number should be");
        if (value.find_first_of("123456789") < value.find_first_of("eE")) {
          add_edge(row, column, first_mode_ > 0 ? Ways::both : Ways::one, relation);
        }
      }
    }
    if (next_line()) text_.refuse("the matrix has more numbers than '*Vertices' allows");
  }

  /// `:2 "cites"`, or just `:2`.
  std::string_view take_relation() {
    text_.consume(1);
    const std::string number(words_.next());
    std::string name;
    take_label(name);
    return relation_numbered(number, name);
  }

  /// A relation is named by its number until the file gives it a name.
  std::string_view relation_numbered(std::string_view digits, std::string_view name = {}) {
    constexpr std::size_t bytes_beside_name = 128;
    const std::uint64_t number = words_.number_in(digits, "a relation's number", 0, ~0U);
    std::string& known = relations_[number];
    if (known.empty() || !name.empty()) {
      relations_charge_.resize(relations_charge_.bytes() + bytes_beside_name + name.size());
      known = name.empty() ? std::to_string(number) : name;
    }
    return known;
  }

  void add_edge(std::uint64_t from, std::uint64_t to, Ways ways, std::string_view relation) {
    any_undirected_ |= ways == Ways::both;
    if (!graph_.wants_labels() && relation.empty()) return context_.edges.add(from, to, ways);
    graph_.add_edge(std::to_string(from), std::to_string(to), ways, relation);
  }

  Text& text_;
  const ReadContext& context_;
  Words words_;
  NodeGraph graph_;
  std::optional<std::uint64_t> count_;
  std::uint64_t first_mode_ = 0;  ///< The size of the first mode, in a two-mode network.
  std::map<std::uint64_t, std::string> relations_;
  Reservation relations_charge_;
  bool in_network_ = true;
  bool has_edge_section_ = false;
  bool any_undirected_ = false;
};

/// Any text may stand above the first section, but then only the extension tells it from a list.
bool recognises_pajek(const FileHead& head) {
  std::string_view line = first_line(head.text, "%#");
  const std::string keyword = lowered(take_word(line));
  if (is_one_of(keyword, "*vertices *network")) return true;
  return (head.has_extension || is_one_of(keyword, other_pajek_objects)) &&
         contains(lowered(head.text), "\n*vertices");
}

void read_pajek(Text& text, const ReadContext& context) { PajekParser(text, context).parse(); }

}  // namespace

extern const Format pajek_format{"pajek", "Pajek",          "net paj",
                                 "names", recognises_pajek, read_pajek};

}  // namespace reach::input
