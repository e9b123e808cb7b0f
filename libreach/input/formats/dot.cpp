// Graphviz's DOT language, by recursive descent to a fixed depth. Of the attributes, only a
// vertex's label changes the graph.
#include "input/document/reader.hpp"
#include "input/formats/dot_scopes.hpp"
#include "input/formats/dot_tokens.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

/// Parses one graph.
class DotParser {
 public:
  DotParser(Text& text, DotTokens& tokens, Workspace& workspace, NodeGraph& graph)
      : text_(text), tokens_(tokens), scopes_(workspace), graph_(graph) {}

  void parse() {
    if (tokens_.is_keyword("strict")) tokens_.advance();
    directed_ = tokens_.is_keyword("digraph");
    if (!directed_ && !tokens_.is_keyword("graph")) tokens_.refuse_for("'digraph' or 'graph'");
    tokens_.advance();
    is_ninja_ = tokens_.is_id() && tokens_.take_id("a name") == "ninja";
    block({});
    tokens_.take(";");
  }

  [[nodiscard]] bool directed() const { return directed_; }

  /// The first edge that is drawn otherwise than it is written, for a warning. Empty if none is.
  [[nodiscard]] const std::string& misleading_edge() const { return misleading_edge_; }

 private:
  struct Attributes {
    std::string label;
    bool is_ellipse = false;
    bool is_invisible = false;
    std::string dir;  ///< Empty for "forward".
  };

  struct Scope {
    std::size_t depth = 1;
    std::uint64_t number = 0;
    Attributes edge_defaults = {};
    bool is_legend = false;  ///< CMake lays out the legend of each graph with invisible edges.
  };

  /// One end of an edge statement.
  struct End {
    DotScopes::Range range;
    const DotScopes::Subgraph* named = nullptr;  ///< If set, its ranges replace `range`.
    bool is_forgotten = false;
  };

  void block(Scope scope) {
    if (scope.depth > deepest_nesting) {
      text_.refuse("DOT is nested deeper than the limit of ", deepest_nesting, " levels");
    }
    tokens_.expect("{");
    while (!tokens_.take("}")) {
      const std::uint64_t first = scopes_.position();
      if (!tokens_.take(";") && !tokens_.take(",")) statement(scope);
      if (scope.depth == 1) scopes_.discard(first);
    }
  }

  void statement(Scope& scope) {
    if (const bool edge = tokens_.is_keyword("edge");
        edge || tokens_.is_keyword("node") || tokens_.is_keyword("graph")) {
      tokens_.advance();
      if (!tokens_.is_mark("[")) tokens_.refuse_for("'['");
      Attributes found = attributes(scope.edge_defaults);
      if (edge) scope.edge_defaults = std::move(found);
      return;
    }
    std::optional<std::string> first;
    if (!starts_subgraph()) {
      first = tokens_.take_id("a statement or '}'");
      if (tokens_.take("=")) {
        tokens_.take_id("a value");
        return;
      }
    }
    const End from = first ? vertices(*first) : subgraph(scope);
    if (at_edge()) return edges(from, scope);
    const Attributes found = attributes({});
    if (first) declare(from, found);
  }

  void edges(End from, const Scope& scope) {
    const std::uint64_t line = text_.line();
    // Graphviz makes the edges at the end of the statement, by when a named subgraph may have
    // grown.
    std::vector<std::pair<End, End>> waiting;
    while (at_edge()) {
      tokens_.advance();
      const End to = starts_subgraph() ? subgraph(scope) : vertices(tokens_.take_id("a vertex"));
      if (may_grow(from) || may_grow(to)) {
        waiting.emplace_back(from, to);
      } else {
        connect(from, to);
      }
      from = to;
    }
    for (const auto& [start, end] : waiting) connect(start, end);

    const Attributes found = attributes(scope.edge_defaults);
    if (!misleading_edge_.empty() || scope.is_legend) return;
    if (found.is_invisible) {
      misleading_edge_ = concat("line ", line, " is read as written, though style=invis hides it");
    } else if (directed_ && !found.dir.empty()) {
      misleading_edge_ = concat("line ", line, " is read as written, though dir=", found.dir,
                                " draws it otherwise");
    }
  }

  static bool may_grow(const End& end) { return end.named != nullptr && end.named->is_whole; }

  [[nodiscard]] bool starts_subgraph() const {
    return tokens_.is_mark("{") || tokens_.is_keyword("subgraph");
  }

  [[nodiscard]] bool at_edge() const {
    if (!tokens_.is_mark("->") && !tokens_.is_mark("--")) return false;
    if (tokens_.is_mark("->") != directed_) {
      tokens_.refuse_for(directed_ ? "'->' in this graph" : "'--' in this graph");
    }
    return true;
  }

  End subgraph(Scope scope) {
    std::optional<std::string> name;
    if (tokens_.is_keyword("subgraph")) {
      tokens_.advance();
      if (tokens_.is_id()) name = tokens_.take_id("a name");
    }
    DotScopes::Subgraph* const named = name ? scopes_.open(scope.number, *name) : nullptr;
    scope.number = named != nullptr ? named->number : scopes_.new_number();
    scope.is_legend |= name == "clusterLegend";
    ++scope.depth;
    const std::uint64_t first = scopes_.position();
    block(std::move(scope));
    const DotScopes::Range range{first, scopes_.position()};
    if (named != nullptr) scopes_.close(*named, range);
    return {range, named, name && named == nullptr};
  }

  /// "a", "a:port" or "a, b", of which the first name has been taken.
  End vertices(std::string id) {
    const std::uint64_t first = scopes_.position();
    while (true) {
      if (id.empty()) {
        text_.refuse(
            "a node is named \"\", which DOT allows, but a vertex's name cannot be empty; rename "
            "it");
      }
      if (id.size() > format::max_name_bytes) text_.refuse(name_too_long());
      scopes_.add(id);
      while (tokens_.take(":")) tokens_.take_id("a port");
      if (!tokens_.take(",") || !tokens_.is_id()) return {{first, scopes_.position()}};
      id = tokens_.take_id("a vertex");
    }
  }

  Attributes attributes(Attributes found) {
    while (tokens_.take("[")) {
      while (!tokens_.take("]")) {
        if (tokens_.take(",") || tokens_.take(";")) continue;
        const std::string key = tokens_.take_id("an attribute or ']'");
        if (!tokens_.take("=")) continue;
        std::string value = tokens_.take_id("a value");
        if (key == "shape"sv) found.is_ellipse = value == "ellipse";
        if (key == "style"sv) found.is_invisible = contains(value, "invis");
        if (key == "dir"sv) found.dir = is_one_of(value, "back both none") ? value : "";
        if (key == "label"sv) found.label = std::move(value);
      }
    }
    return found;
  }

  void declare(const End& end, const Attributes& found) {
    for (const std::string_view id : ids(end)) {
      // Ninja draws each use of a rule as an ellipse, labelled with the rule's name, and may leave
      // a rule's other outputs unlabelled. Its ids are addresses, of no use as names.
      graph_.add_node(id, found.label == "\\N" ? id : found.label, is_ninja_ && found.is_ellipse);
    }
  }

  void connect(const End& from, const End& to) {
    const auto starts = ids(from);
    const auto ends = ids(to);
    for (const std::string_view start : starts) {
      for (const std::string_view end : ends)
        graph_.add_edge(start, end, directed_ ? Ways::one : Ways::both);
    }
    if (starts.empty() || ends.empty()) {
      for (const std::string_view id : starts.empty() ? ends : starts) graph_.add_node(id);
    }
  }

  [[nodiscard]] std::vector<std::string_view> ids(const End& end) const {
    auto found =
        end.named != nullptr ? scopes_.ids(end.named->ranges) : scopes_.ids({&end.range, 1});
    if (!found || end.is_forgotten || (end.named != nullptr && !end.named->is_whole)) {
      fail(Error::Kind::memory, text_.place(text_.line()),
           "this statement names more vertices than fit in memory; pass a larger ",
           option("memory"));
    }
    return std::move(*found);
  }

  Text& text_;
  DotTokens& tokens_;
  DotScopes scopes_;
  NodeGraph& graph_;
  bool directed_ = true;
  bool is_ninja_ = false;
  std::string misleading_edge_;
};

/// Delivers the edges, and splits or warns of names that have several lines, as "a\nb" has in DOT.
/// Bazel writes one such name for all targets that have the same neighbours.
class MultilineNames {
 public:
  explicit MultilineNames(const ReadContext& context) : context_(context) {}

  void deliver(NodeGraph& graph) {
    graph.take().for_each([&](std::string_view from, std::string_view to, Ways ways, auto) {
      from = checked(from, graph.took_labels(), buffers_[0]);
      context_.edges.add(from, checked(to, graph.took_labels(), buffers_[1]), ways);
    });
  }

 private:
  /// Returns the name. If the options split names at line feeds, its escapes become line feeds.
  std::string_view checked(std::string_view name, bool is_label, std::string& buffer) {
    if (!contains(name, "\\n")) return name;
    const std::size_t more = name.rfind("\\n...and ");
    if (more != std::string_view::npos && name.ends_with(" more items") &&
        !std::exchange(warned_of_gaps_, true)) {
      context_.reporter.warn("targets are missing, since Bazel wrote ",
                             in_quotes(name.substr(more + 2)), " for them");
    }
    if (context_.options.split != '\n') {
      warn_of_lines(name, is_label);
      return name;
    }
    if (name.ends_with(" more items")) name = name.substr(0, more);
    buffer.clear();
    for (std::size_t i = 0; i < name.size(); ++i) {
      const bool is_escape = name[i] == '\\' && i + 1 < name.size();
      if (is_escape && name[++i] != 'n') buffer += '\\';
      buffer += is_escape && name[i] == 'n' ? '\n' : name[i];
    }
    return buffer += '\n';  // An empty end would turn the edge into a vertex.
  }

  void warn_of_lines(std::string_view name, bool is_label) {
    const bool of_targets = (name.starts_with("//") || name.starts_with('@')) &&
                            (contains(name, "\\n//") || contains(name, "\\n@"));
    const bool may_want_ids = is_label && !context_.options.names;
    if ((!of_targets && !may_want_ids) || std::exchange(warned_of_lines_, true)) return;
    context_.reporter.warn(in_quotes(name),
                           " is read as one name; for a vertex for each of its lines, pass ",
                           option("split", "\n"),
                           may_want_ids ? concat("; to go by ids, pass ", option("names", "ids"),
                                                 " (if not, ", option("names", "labels"), ")")
                                        : "");
  }

  const ReadContext& context_;
  std::array<std::string, 2> buffers_;
  bool warned_of_gaps_ = false;
  bool warned_of_lines_ = false;
};

/// The length of the token that `text` starts with.
std::size_t dot_token_length(std::string_view text) {
  if (text.starts_with('<')) return std::min(text.find('{'), text.size());
  if (!text.starts_with('"')) return std::max<std::size_t>(text.find_first_of(" \t\n{\"/<"), 1);
  return find_unescaped<'"'>(text.substr(1)) + 2;
}

/// `text` from its first token on.
std::string_view skip_dot_comments(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.find("*/", 2), text.size() - 2) + 2);
    } else if (text.starts_with('#') || text.starts_with("//")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

/// A keyword alone could be a vertex of a list, so the brace must follow.
bool recognises_dot(const FileHead& head) {
  std::string_view text = head.text;
  const auto take_token = [&] {
    text = skip_dot_comments(text);
    const std::size_t length = dot_token_length(text);
    std::string token = lowered(text.substr(0, std::min<std::size_t>(length, 100)));
    text.remove_prefix(std::min(length, text.size()));
    return token;
  };
  std::string keyword = take_token();
  if (keyword == "strict") keyword = take_token();
  if (keyword != "digraph" && keyword != "graph") return false;
  if (head.has_extension || take_token() == "{") return true;
  std::string token = take_token();
  for (; token == "+"; token = take_token()) take_token();
  return token == "{" && !text.starts_with('\'') && !(keyword == "graph" && text.starts_with('}'));
}

/// Each graph of the file has its own ids and labels.
void read_dot(Text& text, const ReadContext& context) {
  DotTokens tokens(text);
  MultilineNames names(context);
  bool any_undirected = false;
  std::string misleading_edge;
  NodeGraph graph(context, {.id_may_be_label = true});
  do {
    {
      // The parser's memory is freed before the labels are applied.
      DotParser parser(text, tokens, context.workspace, graph);
      parser.parse();
      any_undirected |= !parser.directed();
      if (misleading_edge.empty()) misleading_edge = parser.misleading_edge();
    }
    names.deliver(graph);
  } while (tokens.kind() != DotTokens::Kind::end);

  if (any_undirected) context.reporter.describe("undirected, so both ways");
  if (!misleading_edge.empty()) context.reporter.warn("the edge in ", misleading_edge);
  graph.report_names();
}

}  // namespace

extern const Format dot_format{"dot",         "Graphviz DOT", "dot gv",
                               "split names", recognises_dot, read_dot};

}  // namespace reach::input
