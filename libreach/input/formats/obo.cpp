// OBO 1.2 and 1.4: a header, then stanzas such as "[Term]" of lines "tag: value {modifiers} !
// comment". Edges lead from a term or an instance to its parents.
#include "format/names.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/ontology_graph.hpp"
#include "input/nodes/waiting_names.hpp"
#include "input/strings.hpp"
#include "input/word_reader.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

/// Whether the character at `at` follows an odd number of backslashes.
bool is_escaped(std::string_view text, std::size_t at) {
  std::size_t first = at;
  while (first > 0 && text[first - 1] == '\\') --first;
  return (at - first) % 2 == 1;
}

void unescape(std::string_view text, std::string& plain) {
  plain.clear();
  for (std::size_t at = 0;
       (at = text.find('\\')) != std::string_view::npos && at + 1 < text.size();) {
    const char c = text[at + 1];
    plain += text.substr(0, at);
    plain += c == 'n' ? '\n' : c == 't' ? '\t' : c == 'W' ? ' ' : c;
    text.remove_prefix(at + 2);
  }
  plain += text;
}

/// Whether modifiers say that a link holds only for some of a term's instances, or for none.
bool is_conditional(std::string_view modifiers) {
  modifiers = modifiers.substr(0, modifiers.find('}'));
  return contains(modifiers, "gci_filler=") || contains(modifiers, "cardinality=\"0\"") ||
         contains(modifiers, "maxCardinality=\"0\"");
}

/// "term" for "[Term]".
std::string stanza_kind(std::string_view heading) {
  return lowered(trimmed(heading.substr(1, heading.find(']') - 1)));
}

class OboParser {
 public:
  OboParser(Text& text, const ReadContext& context)
      : text_(text),
        context_(context),
        graph_(context),
        joined_charge_(context.workspace.budget, 0),
        links_(context.workspace) {}

  void parse() {
    while (next_line()) {
      if (line_.starts_with('[')) {
        end_stanza();
        start_stanza();
      } else if (!line_.empty() && !line_.starts_with('!')) {
        tag_and_value();
      }
    }
    end_stanza();
    context_.check_last_line(text_);
    graph_.finish();
    graph_.describe_left_out(conditional_links_, "conditional link");
  }

 private:
  /// Reads the next line, with any lines that a backslash joins to it.
  bool next_line() {
    if (taken_ > 0) text_.consume(taken_, 1);
    if (!text_.has_line()) text_.more();
    // This line holds the axioms that OBO cannot express, and may take megabytes.
    if (text_.view().starts_with("owl-axioms:")) Words(text_).skip_line();
    if (!read_line()) return false;
    if (is_continued()) join_lines();
    line_ = trimmed(line_);
    return true;
  }

  bool read_line() {
    const auto line = text_.peek_line();
    if (!line) return false;
    line_ = *line;
    taken_ = line_.size() + 1;
    return true;
  }

  /// Whether a backslash continues the line. A comment cannot be continued, and a '!' within quotes
  /// starts no comment.
  [[nodiscard]] bool is_continued() const {
    if (!is_escaped(line_, line_.size())) return false;
    std::string_view rest = line_;
    for (bool quoted = false;; quoted = !quoted) {
      rest.remove_prefix(quoted ? find_unescaped<'"'>(rest) : find_unescaped<'"', '!'>(rest));
      if (!rest.starts_with('"')) return rest.empty();
      rest.remove_prefix(1);
    }
  }

  void join_lines() {
    joined_.clear();
    for (bool more = true;; more = is_escaped(line_, line_.size())) {
      if (joined_.size() > Text::longest_line) {
        text_.refuse("lines joined by '\\' are longer than ", format_size(Text::longest_line));
      }
      joined_charge_.resize(std::max(joined_.capacity(), 2 * (joined_.size() + line_.size())));
      joined_ += line_.substr(0, line_.size() - (more ? 1 : 0));
      if (!more) break;
      const std::uint64_t line = text_.line();
      text_.consume(taken_, 1);
      if (!read_line()) text_.refuse_at(line, "the file ends after a '\\'; it may be truncated");
    }
    line_ = joined_;
  }

  void start_stanza() {
    if (!contains(line_, "]")) text_.refuse("the name of a stanza lacks its ']'", damaged);
    const std::string kind = stanza_kind(line_);
    stanza_ = {text_.line(), kind == "term" || kind == "instance", kind == "typedef"};
    if (!stanza_.is_vertex && !stanza_.is_relation && !std::exchange(warned_of_kind_, true)) {
      context_.reporter.warn("the stanza ", in_quotes(line_), " in line ", text_.line(),
                             " is skipped; only '[Term]' and '[Instance]' are vertices");
    }
    id_.clear();
    name_.clear();
    for (WaitingNames* names : {&links_, &graph_.alt_ids, &graph_.replacements}) names->clear();
  }

  void tag_and_value() {
    const std::size_t colon = find_unescaped<':'>(line_);
    if (colon == line_.size()) text_.refuse(in_quotes(line_), " is not 'tag: value'", damaged);
    const std::string_view tag = trimmed(line_.substr(0, colon));
    line_ = trimmed(line_.substr(colon + 1));
    if (text_.ended() && text_.view().size() == taken_) check_last_value(tag);
    if (stanza_.is_relation && tag == "id"sv && id_length() > 0) take_id(id_, "an id");
    if (tag == "is_metadata_tag"sv) stanza_.is_metadata = line_.starts_with("true");
    if (!stanza_.is_vertex) return;
    if (tag == "id"sv) {
      if (!id_.empty())
        text_.refuse("this is a second id in one stanza; a '[Term]' may be missing");
      take_id(id_, "an id");
      take_modifiers();
    } else if (tag == "is_a"sv || tag == "instance_of"sv) {
      link(tag);
    } else if (tag == "relationship"sv) {
      take_id(relation_, "a relation");
      link(relation_);
    } else if (tag == "is_obsolete"sv) {
      stanza_.is_obsolete = line_.starts_with("true");
      if (!stanza_.is_obsolete && !line_.starts_with("false")) {
        text_.refuse("is_obsolete is neither true nor false", damaged);
      }
    } else if (tag == "alt_id"sv || tag == "replaced_by"sv) {
      unescape(line_.substr(0, id_length()), parent_);
      (tag == "alt_id"sv ? graph_.alt_ids : graph_.replacements).add(parent_);
    } else if (tag == "name"sv) {
      std::string_view name = trimmed(line_.substr(0, find_unescaped<'!'>(line_)));
      // Chemical names hold braces too, though they should escape them.
      const std::size_t brace = name.rfind(" {");
      if (brace != std::string_view::npos && name.ends_with('}') &&
          contains(name.substr(brace), "=")) {
        name = trimmed(name.substr(0, brace));
      }
      unescape(name.substr(0, 2 * format::max_name_bytes + 2), name_);
    }
  }

  /// Most of a file is quoted text, so most truncated files end within quotes.
  void check_last_value(std::string_view tag) const {
    if (is_one_of(tag, "def synonym") && line_.starts_with('"') &&
        find_unescaped<'"'>(line_.substr(1)) == line_.size() - 1) {
      text_.refuse("the file ends within a quoted string; it may be truncated");
    }
  }

  void link(std::string_view relation) {
    take_id(parent_, "a parent");
    if (is_conditional(take_modifiers())) {
      ++conditional_links_;
      return;
    }
    if (links_.bytes() > Text::longest_line) {
      text_.refuse("the parents of this stanza take more than ", format_size(Text::longest_line));
    }
    links_.add(relation);
    links_.add(parent_);
  }

  /// The length of the id that starts `line_`, cut off once the id is too long for a name.
  [[nodiscard]] std::size_t id_length() const {
    return std::min(find_unescaped<' ', '\t', '!', '{'>(line_), 2 * format::max_name_bytes + 2);
  }

  void take_id(std::string& id, std::string_view what) {
    const std::size_t length = id_length();
    if (length == 0) text_.refuse("the line ends where ", what, " should be", damaged);
    unescape(line_.substr(0, length), id);
    if (id.size() > format::max_name_bytes) text_.refuse(name_too_long());
    line_ = trimmed(line_.substr(length));
  }

  /// Only modifiers and a comment may remain in the line.
  std::string_view take_modifiers() {
    if (line_.empty() || line_.starts_with('!')) return {};
    if (!line_.starts_with('{')) {
      text_.refuse(in_quotes(line_),
                   " follows an id; write a blank in an id as '\\W', and start a ",
                   "comment with '!'");
    }
    if (!contains(line_, "}")) text_.refuse("the modifiers lack their '}'", damaged);
    return line_;
  }

  void end_stanza() {
    if (stanza_.is_relation && stanza_.is_metadata) graph_.define_relation(id_).is_metadata = true;
    if (!stanza_.is_vertex) return;
    if (id_.empty()) text_.refuse_at(stanza_.line, "this stanza has no id", damaged);
    graph_.add_term(id_, name_, stanza_.is_obsolete);
    if (stanza_.is_obsolete) return;
    bool is_parent = false;
    links_.for_each([&](std::string_view name) {
      is_parent ? graph_.add_link(id_, name, relation_) : void(relation_ = name);
      is_parent = !is_parent;
    });
  }

  static constexpr std::string_view damaged = "; the file is damaged or truncated";

  struct Stanza {
    std::uint64_t line = 0;
    bool is_vertex = false;
    bool is_relation = false;
    bool is_obsolete = false;
    bool is_metadata = false;
  };

  Text& text_;
  const ReadContext& context_;
  OntologyGraph graph_;

  std::string_view line_;  ///< The unread part of the current line.
  std::size_t taken_ = 0;  ///< The bytes of the text's current line.
  std::string joined_;
  Reservation joined_charge_;

  // The current stanza. Its tags may come in any order.
  Stanza stanza_;
  std::string id_;
  std::string name_;
  WaitingNames links_;  ///< A relation, then a parent, and so on.
  std::string relation_;
  std::string parent_;

  bool warned_of_kind_ = false;
  std::uint64_t conditional_links_ = 0;
};

bool recognises_obo(const FileHead& head) {
  std::string_view line = first_line(head.text, "!");
  if (line.starts_with("format-version:")) return true;
  if (line.starts_with('[') && is_one_of(stanza_kind(line), "term typedef instance")) {
    return first_line(line.substr(line.find(']') + 1), "!").empty();
  }
  return take_word(line).ends_with(':') && contains(lowered(head.text), "\n[term]\n");
}

void read_obo(Text& text, const ReadContext& context) { OboParser(text, context).parse(); }

}  // namespace

extern const Format obo_format{"obo", "OBO", "obo", "names", recognises_obo, read_obo};

}  // namespace reach::input
