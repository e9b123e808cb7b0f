// N-Triples, and N-Quads: an edge leads from each subject to its object, unless the object is a
// literal. The relation is the predicate. An IRI is named without its angle brackets.
#include <array>

#include "base/utf8.hpp"
#include "format/names.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/blank_nodes.hpp"
#include "input/strings.hpp"
#include "input/table/filter.hpp"

namespace reach::input {
namespace {

enum TripleTerm : std::size_t { subject, predicate, object };

struct RdfTriple {
  std::array<std::string_view, 3> terms;
  bool is_literal = false;
};

/// Removes an IRI or a blank node from the start of `line`. Empty if there is neither.
std::string_view take_resource(std::string_view& line) {
  line = trimmed(line);
  std::string_view term;
  if (line.starts_with('<')) {
    const std::size_t close = line.find('>');
    if (close == std::string_view::npos || line.starts_with("<<")) return {};
    term = line.substr(1, close - 1);
    line.remove_prefix(close + 1);
  } else if (line.starts_with("_:")) {
    term = line.substr(0, line.find_first_of(" \t<\"#"));
    if (term.ends_with('.')) term.remove_suffix(1);
    line.remove_prefix(term.size());
  }
  return term;
}

/// Removes a literal, with its language or type, from the start of `line`. Returns the literal with
/// its quotes.
std::string_view take_literal(std::string_view& line) {
  const std::size_t close = 1 + find_unescaped<'"'>(line.substr(1));
  if (close >= line.size()) return {};
  const std::string_view term = line.substr(0, close + 1);
  line.remove_prefix(term.size());
  if (line.starts_with('@')) line.remove_prefix(std::min(line.find_first_of(" \t.<"), line.size()));
  if (!line.starts_with("^^")) return term;
  line.remove_prefix(2);
  return take_resource(line).empty() ? std::string_view() : term;
}

std::optional<RdfTriple> parse_triple(std::string_view line) {
  RdfTriple triple;
  triple.terms[subject] = take_resource(line);
  triple.terms[predicate] = take_resource(line);
  line = trimmed(line);
  triple.is_literal = line.starts_with('"');
  triple.terms[object] = triple.is_literal ? take_literal(line) : take_resource(line);
  take_resource(line);  // A quad's graph.
  line = trimmed(line);
  if (!line.starts_with('.') || std::count(triple.terms.begin(), triple.terms.end(), "") > 0) {
    return std::nullopt;
  }
  line = trimmed(line.substr(1));
  return line.empty() || line.starts_with('#') ? std::optional(triple) : std::nullopt;
}

/// Only a literal may hold a zero byte.
bool has_zero_in_name(const RdfTriple& triple) {
  return std::any_of(triple.terms.begin(), triple.terms.end() - (triple.is_literal ? 1 : 0),
                     [](std::string_view term) { return term.find('\0') < term.size(); });
}

/// `iri` with \uXXXX and \UXXXXXXXX as the characters they stand for, stored in `buffer` if need
/// be.
std::string_view unescaped_iri(std::string_view iri, std::string& buffer) {
  if (!contains(iri, "\\")) return iri;
  buffer.clear();
  while (!iri.empty()) {
    const std::size_t length = iri.starts_with("\\u") ? 6 : iri.starts_with("\\U") ? 10 : 0;
    const bool is_escape = length > 0 && length <= iri.size();
    const char32_t code = is_escape ? numbered_character(iri.substr(2, length - 2), 16) : 0;
    code == 0 ? buffer.push_back(iri[0]) : append_utf8(buffer, code);
    iri.remove_prefix(code == 0 ? 1 : length);
  }
  return buffer;
}

Filter triple_filter(const ReadContext& context) {
  const std::array<std::string, 3> names{"subject", "predicate", "object"};
  Filter filter;
  for (const auto& [column, value] : context.options.where) {
    const bool bracketed = value.starts_with('<') && value.ends_with('>');
    filter.allow(find_column(context.file, column, names, names.size()),
                 bracketed ? value.substr(1, value.size() - 2) : value);
  }
  return filter;
}

bool recognises_ntriples(const FileHead& head) {
  const std::string_view line = first_line(head.text, "#");
  // The head may end within a long literal.
  const bool is_cut = !head.whole && !contains(head.text.substr(head.text.find(line)), "\n");
  return parse_triple(line) ||
         (is_cut && parse_triple(concat(line.substr(0, line.find('"')), "\"\" ."))) ||
         (head.has_extension && (line.starts_with('<') || line.starts_with("_:")));
}

/// Consumes a line. If a literal extends past the text that has been read, the line is built in
/// `buffer` with that literal empty.
std::string_view take_statement(Text& text, std::string& buffer) {
  const std::size_t open = text.has_line() ? std::string_view::npos : text.view().find('"');
  const bool is_long = open != std::string_view::npos && text.view().size() >= Text::block_bytes &&
                       !trimmed(text.view()).starts_with('#');
  if (is_long) {
    buffer = text.view().substr(0, open + 1);
    text.consume(open + 1);
    const std::uint64_t start = text.offset();
    for (bool escaped = false; !text.view().empty() || text.more(); text.consume(1)) {
      const char c = text.view()[0];
      if (c == '\n' || (c == '"' && !escaped)) break;
      escaped = c == '\\' && !escaped;
      text.check_length(start, "a literal");
    }
  }
  const std::string_view line = text.peek_line().value_or("");
  text.consume(line.size() + 1, 1);
  return is_long ? buffer += line : line;
}

void read_ntriples(Text& text, const ReadContext& context) {
  const Filter filter = triple_filter(context);
  std::array<std::string, 3> buffer;
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;
  std::uint64_t literals = 0;
  for (std::string long_line; text.has_line() || text.more() || !text.view().empty();) {
    const std::uint64_t number = text.line();
    const std::string_view line = trimmed(take_statement(text, long_line));
    if (line.empty() || line.starts_with('#')) continue;
    auto triple = parse_triple(line);
    if (!triple || (context.file.first_zero && has_zero_in_name(*triple))) {
      context.reporter.bad_line(number, in_quotes(line) + " is not a triple like '<s> <p> <o> .'");
      continue;
    }
    auto& terms = triple->terms;
    const std::size_t resources = triple->is_literal ? 2 : 3;
    for (std::size_t i = 0; i < resources; ++i) terms[i] = unescaped_iri(terms[i], buffer[i]);
    const std::string_view to = triple->is_literal ? "" : terms[object];
    const bool has_blank =
        BlankNodes::is_blank_node(terms[subject]) || BlankNodes::is_blank_node(to);
    const std::size_t suffix = has_blank ? BlankNodes::suffix_bytes : 0;
    if (std::max(terms[subject].size(), to.size()) + suffix > format::max_name_bytes) {
      context.reporter.bad_line(number, name_too_long());
      continue;
    }
    const bool keeps = filter.keeps(terms);
    ++(keeps ? kept : dropped);
    if (!keeps) continue;
    literals += to.empty() ? 1 : 0;
    // A predicate that is too long to be a relation's name still makes an edge.
    const bool is_named = !to.empty() && terms[predicate].size() <= format::max_name_bytes;
    const std::string_view relation = is_named ? terms[predicate] : "";
    if (has_blank) {
      context.blank_nodes.add(terms[subject], to, relation, context.edges);
    } else {
      context.edges.add(terms[subject], to, Ways::one, relation);
    }
  }
  context.reporter.describe("from subject to object");
  if (!filter.empty()) describe_filtering(context.reporter, kept, dropped);
  if (literals > 0) context.reporter.describe("no edge for ", literals, " with a literal");
}

}  // namespace

extern const Format ntriples_format{
    "ntriples",          "N-Triples",   "nt nq", "where",
    recognises_ntriples, read_ntriples, nullptr, /*allows_zero_bytes=*/true};

}  // namespace reach::input
