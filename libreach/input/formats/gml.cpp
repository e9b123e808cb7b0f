// GML: keys with values, of which a list in brackets holds more keys. The list "graph" has a "node"
// with an "id" for each vertex, and an "edge" with a "source" and a "target" for each edge. Any
// of the three may hold a further "graph".
#include <array>

#include "input/document/reader.hpp"
#include "input/formats/character_references.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/nodes/node_ids.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

constexpr bool is_gml_gap(char c) { return static_cast<unsigned char>(c) <= ' '; }
constexpr bool ends_gml_word(char c) { return is_gml_gap(c) || c == '[' || c == ']' || c == '"'; }
constexpr bool starts_gml_key(char c) { return is_letter(c) || c == '_' || !is_ascii(c); }

/// The keys and values of GML, in order. Each key's value must be taken, entered or skipped.
class GmlEntries {
 public:
  explicit GmlEntries(Text& text) : text_(text) {}

  /// The next key of the list, or an empty view at its end. The view is valid until the key's value
  /// is read.
  std::string_view key() {
    const char first = peek();
    if (first == 0 && depth_ > 0) text_.refuse("the file ends before ']'; it may be truncated");
    if (first == 0) return {};
    if (first == ']' && depth_ > 0) {
      text_.consume(1);
      --depth_;
      return {};
    }
    const std::string_view key = word();
    if (!starts_gml_key(first)) text_.refuse(in_quotes(key), " stands where GML has a key");
    return key;
  }

  bool is_at_list() { return value_start() == '['; }

  void enter() {
    if (value_start() != '[') text_.refuse(in_quotes(word()), " stands where GML has '['");
    if (++depth_ > deepest_nesting) {
      text_.refuse("GML is nested deeper than the limit of ", deepest_nesting, " levels");
    }
    text_.consume(1);
  }

  /// Truncates a value once it is too long for a name. A list counts as an empty value.
  void take(std::string& value) {
    value.clear();
    const char first = value_start();
    if (first == '[') return skip();
    if (first != '"') {
      value = word();
      return;
    }
    quoted(&value);
    if (value.size() <= format::max_name_bytes) resolve_character_references(value);
  }

  void skip() {
    const char first = value_start();
    if (first == '[') {
      for (enter(); !key().empty();) skip();
    } else if (first == '"') {
      quoted(nullptr);
    } else {
      word();
    }
  }

 private:
  /// Moves past gaps and comments, to the character that this returns. NUL at the end.
  char peek() {
    const std::uint64_t start = text_.offset();
    for (bool in_comment = false;;) {
      const std::string_view view = text_.view();
      std::uint64_t line_feeds = 0;
      for (std::size_t at = 0; at < view.size(); ++at) {
        const char c = view[at];
        if (c == '\n') {
          ++line_feeds;
          in_comment = false;
        } else if (c == '#') {
          in_comment = true;
        } else if (!is_gml_gap(c) && !in_comment) {
          text_.consume(at, line_feeds);
          return c;
        }
      }
      text_.consume(view.size(), line_feeds);
      text_.check_length(start, "a gap or a comment");
      if (!text_.more()) return 0;
    }
  }

  char value_start() {
    const char first = peek();
    if (first == 0) text_.refuse("the file ends before a value; it may be truncated");
    if (first == ']') text_.refuse("']' stands where GML has a value");
    return first;
  }

  /// A key or a number. Gephi writes any id without quotes.
  std::string_view word() {
    return text_.take_until([](char c) { return ends_gml_word(c); });
  }

  void quoted(std::string* value) {
    const std::uint64_t line = text_.line();
    const std::uint64_t start = text_.offset();
    text_.consume(1);
    do {
      const std::string_view part = text_.view().substr(0, text_.view().find('"'));
      if (value != nullptr) *value += part.substr(0, format::max_name_bytes + 1 - value->size());
      text_.consume(part.size(), static_cast<std::uint64_t>(std::ranges::count(part, '\n')));
      if (!text_.view().empty()) return text_.consume(1);
      text_.check_length(start, "a string");
    } while (text_.more());
    text_.refuse_at(line, "the file ends within the string that starts here; it may be truncated");
  }

  Text& text_;
  std::size_t depth_ = 0;
};

class GmlParser {
 public:
  GmlParser(Text& text, const ReadContext& context)
      : text_(text),
        context_(context),
        entries_(text),
        graph_(context, streamed_naming),
        ids_(context.workspace) {}

  void parse() {
    bool has_graph = false;
    for (std::string_view key; !(key = entries_.key()).empty();) {
      if (key != "graph") {
        entries_.skip();
        continue;
      }
      if (has_graph) text_.refuse("a second graph starts here; give each a file of its own");
      has_graph = true;
      graph(nullptr);
    }
    if (!has_graph) {
      text_.refuse("the file ends before 'graph [', so it may be truncated; for a list of edges, ",
                   "pass ", option("format", "edgelist"));
    }
    ids_.refuse_faults(text_);
    finish();
  }

 private:
  struct Scope {
    std::optional<Ways> ways;              ///< As the graph's "directed" says.
    std::optional<EdgeSpool> early_edges;  ///< The edges that came before "directed".
  };

  /// A nested graph without "directed" inherits it from the outer graph.
  void graph(Scope* outer) {
    Scope scope;
    entries_.enter();
    for (std::string_view key; !(key = entries_.key()).empty();) {
      if (key == "node"sv) {
        node(scope);
      } else if (key == "edge"sv) {
        edge(scope);
      } else if (key == "directed"sv) {
        scope.ways = take_ways();
        says_undirected_ |= scope.ways == Ways::both;
      } else {
        other_value(key, scope);
      }
    }
    if (!scope.early_edges) return;
    const std::optional<Ways> ways = scope.ways         ? scope.ways
                                     : outer != nullptr ? outer->ways
                                                        : Ways::both;
    scope.early_edges->for_each(
        [&](std::string_view from, std::string_view to, Ways /*ways*/, std::string_view relation) {
          add_edge(outer != nullptr ? *outer : scope, from, to, ways, relation);
        });
  }

  /// Reads the value if it is a nested graph, and skips it otherwise.
  void other_value(std::string_view key, Scope& scope) {
    if (key != "graph"sv || !entries_.is_at_list()) return entries_.skip();
    auto outer_values = std::exchange(values_, {});
    graph(&scope);
    values_ = std::move(outer_values);
  }

  /// igraph writes a "name" and no "label".
  void node(Scope& scope) {
    const std::uint64_t line = text_.line();
    auto& [id, label, name] = values_;
    enter_item();
    for (std::string_view key; !(key = entries_.key()).empty();) {
      if (key == "id"sv) {
        entries_.take(id);
      } else if (key == "label"sv || key == "name"sv) {
        entries_.take(key == "label"sv ? label : name);
      } else {
        other_value(key, scope);
      }
    }
    check_name(id, line, "this node has no id");
    ids_.add_node(id, line);
    graph_.add_node(id, label.empty() ? name : label);
  }

  /// Gephi gives each edge of a mixed graph its own "directed".
  void edge(Scope& scope) {
    const std::uint64_t line = text_.line();
    auto& [from, to, relation] = values_;
    std::optional<Ways> ways = scope.ways;
    enter_item();
    for (std::string_view key; !(key = entries_.key()).empty();) {
      if (key == "source"sv || key == "target"sv) {
        entries_.take(key == "source"sv ? from : to);
      } else if (key == "directed"sv) {
        ways = take_ways();
      } else if (key == context_.options.relation) {
        entries_.take(relation);
        if (relation.size() > format::max_name_bytes) text_.refuse(name_too_long());
        has_relations_ = true;
      } else {
        other_value(key, scope);
      }
    }
    check_name(from, line, "this edge has no source");
    check_name(to, line, "this edge has no target");
    ids_.add_end(from, line);
    ids_.add_end(to, line);
    add_edge(scope, from, to, ways, relation);
  }

  void enter_item() {
    for (std::string& value : values_) value.clear();
    entries_.enter();
  }

  Ways take_ways() {
    std::string value;
    entries_.take(value);
    if (!all_digits(value)) text_.refuse("'directed' is 0 or 1, not ", in_quotes(value));
    return value == "0" ? Ways::both : Ways::one;
  }

  void check_name(std::string_view name, std::uint64_t line, std::string_view if_empty) const {
    if (name.empty()) text_.refuse_at(line, if_empty);
    if (name.size() > format::max_name_bytes) text_.refuse_at(line, name_too_long());
  }

  /// An edge that is not yet known to be directed or undirected waits for the end of `scope`.
  void add_edge(Scope& scope, std::string_view from, std::string_view to, std::optional<Ways> ways,
                std::string_view relation) {
    if (!ways) {
      if (!scope.early_edges) scope.early_edges.emplace(context_.workspace);
      return scope.early_edges->add_edge(from, to, Ways::one, relation);
    }
    (ways == Ways::one ? any_directed_ : any_undirected_) = true;
    graph_.add_edge(from, to, *ways, relation);
  }

  void finish() {
    if (any_undirected_) {
      context_.reporter.describe(any_directed_      ? "some edges undirected"
                                 : says_undirected_ ? "undirected"
                                                    : "no 'directed 1'",
                                 ", so both ways");
    }
    if (context_.options.relation && graph_.edges() > 0 && !has_relations_) {
      context_.file.refuse("no edge has the attribute ", in_quotes(*context_.options.relation),
                           " that ", option("relation"), " names");
    }
    graph_.deliver();
    graph_.report_names();
  }

  Text& text_;
  const ReadContext& context_;
  GmlEntries entries_;
  NodeGraph graph_;
  NodeIds ids_;
  std::array<std::string, 3> values_;  ///< Of the current node or edge.
  bool has_relations_ = false;
  bool says_undirected_ = false;
  bool any_directed_ = false;
  bool any_undirected_ = false;
};

/// Removes a word, a quoted string or a bracket from `text`, and returns it.
std::string_view take_gml_token(std::string_view& text) {
  while (!text.empty() && (is_gml_gap(text[0]) || text[0] == '#')) {
    text[0] == '#' ? void(take_line(text)) : text.remove_prefix(1);
  }
  if (text.empty()) return {};
  std::size_t length = 1;
  if (text[0] == '"') length = std::min(text.find('"', 1), text.size() - 1) + 1;
  while (!ends_gml_word(text[0]) && length < text.size() && !ends_gml_word(text[length])) ++length;
  const std::string_view token = text.substr(0, length);
  text.remove_prefix(length);
  return token;
}

/// "graph [", after a few entries such as the creator. With the extension, a file that ends after
/// those entries is truncated GML.
bool recognises_gml(const FileHead& head) {
  std::string_view text = head.text;
  const bool starts_as_gml =
      is_one_of(lowered(take_gml_token(text)), "graph creator version comment");
  if (!starts_as_gml && !head.has_extension) return false;
  text = head.text;
  for (int entry = 0; entry < 20; ++entry) {
    const std::string_view key = take_gml_token(text);
    if (key.empty()) return starts_as_gml && head.has_extension;
    if (!starts_gml_key(key[0])) return false;
    if (take_gml_token(text) == "[") return key == "graph";
  }
  return false;
}

void read_gml(Text& text, const ReadContext& context) { GmlParser(text, context).parse(); }

}  // namespace

extern const Format gml_format{"gml", "GML", "gml", "names relation", recognises_gml, read_gml};

}  // namespace reach::input
