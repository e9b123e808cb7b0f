// Graphviz's DOT language, by recursive descent to a fixed depth. Of the attributes, only a
// vertex's label matters.
#include <deque>

#include "format/names.hpp"
#include "input/formats/dot_tokens.hpp"
#include "input/formats/format.hpp"
#include "input/formats/labelled_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::size_t deepest_nesting = 100;

/// The vertices that the open statements have named, since any subgraph may turn out to be the end
/// of an edge. Those of a huge one are forgotten, which matters only if it does.
class Mentions {
 public:
  /// Places in the order of naming.
  struct Range {
    std::uint64_t first;
    std::uint64_t last;
  };

  explicit Mentions(Workspace& workspace)
      : charge_(workspace.budget, 0), most_bytes_(workspace.spare() / 4) {}

  [[nodiscard]] std::uint64_t count() const { return forgotten_ + ids_.size(); }

  void add(const std::string& id) {
    ids_.push_back(id);
    bytes_ += cost(id);
    while (bytes_ > most_bytes_ && ids_.size() > 2) forget_one();
    if (bytes_ > charge_.bytes()) charge_.resize(bytes_);
  }

  void forget_all() {
    while (!ids_.empty()) forget_one();
  }

  /// Each once, or nothing if some are forgotten.
  [[nodiscard]] std::optional<std::vector<std::string_view>> within(Range range) const {
    if (range.first < forgotten_) return std::nullopt;
    std::vector<std::string_view> ids;
    for (std::uint64_t i = range.first; i < range.last; ++i) ids.emplace_back(ids_[i - forgotten_]);
    std::sort(ids.begin(), ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
  }

 private:
  static std::size_t cost(const std::string& id) { return id.size() + 96; }

  void forget_one() {
    bytes_ -= cost(ids_.front());
    ids_.pop_front();
    ++forgotten_;
  }

  Reservation charge_;
  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  std::deque<std::string> ids_;
  std::uint64_t forgotten_ = 0;
};

class Parser {
 public:
  Parser(Text& text, Workspace& workspace, LabelledGraph& graph)
      : text_(text), tokens_(text), mentions_(workspace), graph_(graph) {}

  /// Returns whether any graph of the file is undirected.
  bool parse() {
    bool any_undirected = false;
    do {
      if (tokens_.is_keyword("strict")) tokens_.advance();
      const bool directed = tokens_.is_keyword("digraph");
      if (!directed && !tokens_.is_keyword("graph")) tokens_.refuse_for("'digraph' or 'graph'");
      any_undirected |= !directed;
      edge_mark_ = directed ? "->" : "--";
      tokens_.advance();
      is_ninja_ = tokens_.is_id() && tokens_.take_id("a name") == "ninja";
      block(1);
      tokens_.take(";");
    } while (tokens_.kind() != DotTokens::Kind::end);
    return any_undirected;
  }

 private:
  struct Attributes {
    std::optional<std::string> label;
    bool is_ellipse = false;
  };

  void block(std::size_t depth) {
    if (depth > deepest_nesting) {
      text_.refuse("DOT is nested deeper than the limit of ", deepest_nesting, " levels");
    }
    tokens_.expect("{");
    while (!tokens_.take("}")) {
      if (!tokens_.take(";") && !tokens_.take(",")) statement(depth);
      if (depth == 1) mentions_.forget_all();
    }
  }

  void statement(std::size_t depth) {
    if (tokens_.is_keyword("node") || tokens_.is_keyword("edge") || tokens_.is_keyword("graph")) {
      tokens_.advance();
      if (!tokens_.is_mark("[")) tokens_.refuse_for("'['");
      attributes();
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
    Mentions::Range from = first ? vertices(*first) : subgraph(depth);
    if (first && !at_edge()) return declare(from);
    while (at_edge()) {
      tokens_.advance();
      const auto to = starts_subgraph() ? subgraph(depth) : vertices(tokens_.take_id("a vertex"));
      connect(std::exchange(from, to), to);
    }
    attributes();
  }

  [[nodiscard]] bool starts_subgraph() const {
    return tokens_.is_mark("{") || tokens_.is_keyword("subgraph");
  }

  [[nodiscard]] bool at_edge() const {
    if (!tokens_.is_mark("->") && !tokens_.is_mark("--")) return false;
    if (!tokens_.is_mark(edge_mark_))
      tokens_.refuse_for(concat("'", edge_mark_, "' in this graph"));
    return true;
  }

  Mentions::Range subgraph(std::size_t depth) {
    const std::uint64_t first = mentions_.count();
    if (tokens_.is_keyword("subgraph")) {
      tokens_.advance();
      if (tokens_.is_id()) tokens_.advance();
    }
    block(depth + 1);
    return {first, mentions_.count()};
  }

  /// "a", "a:port" or "a, b", of which the first name has been taken.
  Mentions::Range vertices(std::string id) {
    const std::uint64_t first = mentions_.count();
    while (true) {
      if (id.empty()) text_.refuse("a vertex has an empty name");
      if (id.size() > format::max_name_bytes) text_.refuse(name_too_long());
      mentions_.add(id);
      while (tokens_.take(":")) tokens_.take_id("a port");
      if (!tokens_.take(",") || !tokens_.is_id()) return {first, mentions_.count()};
      id = tokens_.take_id("a vertex");
    }
  }

  Attributes attributes() {
    Attributes found;
    while (tokens_.take("[")) {
      while (!tokens_.take("]")) {
        if (tokens_.take(",") || tokens_.take(";")) continue;
        const std::string key = tokens_.take_id("an attribute or ']'");
        if (!tokens_.take("=")) continue;
        std::string value = tokens_.take_id("a value");
        if (key == "shape") found.is_ellipse = value == "ellipse";
        if (key == "label") found.label = std::move(value);
      }
    }
    return found;
  }

  void declare(Mentions::Range range) {
    const Attributes found = attributes();
    const std::string label = found.label.value_or("");
    for (const std::string_view id : ids(range)) {
      graph_.add_vertex(id);
      if (label.empty() || label.size() > format::max_name_bytes) continue;
      // Ninja draws each use of a rule as an ellipse, labelled with the rule's name, and may leave
      // a rule's other outputs unlabelled. Its ids are addresses, of no use as names.
      graph_.add_label(id, label == "\\N" ? id : label, is_ninja_ && found.is_ellipse);
    }
  }

  void connect(Mentions::Range from, Mentions::Range to) {
    const auto starts = ids(from);
    const auto ends = ids(to);
    const Ways ways = edge_mark_ == "--" ? Ways::both : Ways::one;
    for (const std::string_view start : starts) {
      for (const std::string_view end : ends) graph_.add_edge(start, end, ways);
    }
    if (starts.empty() || ends.empty()) {
      for (const std::string_view id : starts.empty() ? ends : starts) graph_.add_vertex(id);
    }
  }

  [[nodiscard]] std::vector<std::string_view> ids(Mentions::Range range) const {
    auto found = mentions_.within(range);
    if (!found) {
      fail(Error::Kind::memory, text_.place(text_.line()),
           "this statement names more vertices than fit in memory; pass a larger --memory");
    }
    return std::move(*found);
  }

  Text& text_;
  DotTokens tokens_;
  Mentions mentions_;
  LabelledGraph& graph_;
  std::string_view edge_mark_;
  bool is_ninja_ = false;
};

/// `text` from its first token on.
std::string_view skip_comments(std::string_view text) {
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
bool recognises(const Head& head) {
  std::string_view text = head.text;
  const auto take_token = [&] {
    text = skip_comments(text);
    const std::size_t length = text.starts_with('"')
                                   ? std::min(text.find('"', 1), text.size() - 1) + 1
                                   : std::max<std::size_t>(text.find_first_of(" \t\n{\"/"), 1);
    std::string token = lowered(text.substr(0, std::min<std::size_t>(length, 100)));
    text.remove_prefix(std::min(length, text.size()));
    return token;
  };
  std::string keyword = take_token();
  if (keyword == "strict") keyword = take_token();
  if (keyword != "digraph" && keyword != "graph") return false;
  if (head.hinted || take_token() == "{") return true;
  return take_token() == "{" && !text.starts_with('\'') &&
         !(keyword == "graph" && text.starts_with('}'));
}

void read(Text& text, const Job& job) {
  LabelledGraph graph(job.workspace);
  if (Parser(text, job.workspace, graph).parse()) job.findings.describe("undirected, so both ways");
  job.findings.describe(graph.deliver(job.edges) ? "named by labels" : "named by ids");
}

}  // namespace

const Format dot_format{"dot", "Graphviz DOT", "dot gv", "", recognises, read};

}  // namespace reach::input
