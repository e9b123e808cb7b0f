// N-Triples, and N-Quads: an edge leads from each subject to its object, unless that is a literal.
// An IRI is named without its angle brackets.
#include <array>
#include <charconv>

#include "format/names.hpp"
#include "input/formats/format.hpp"
#include "input/strings.hpp"
#include "input/table/filter.hpp"

namespace reach::input {
namespace {

enum Column : std::size_t { subject, predicate, object };

struct Triple {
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

/// The same for a literal, with its language or type. Returns it with its quotes.
std::string_view take_literal(std::string_view& line) {
  std::size_t close = 1;
  while (close < line.size() && line[close] != '"') close += line[close] == '\\' ? 2 : 1;
  if (close >= line.size()) return {};
  const std::string_view term = line.substr(0, close + 1);
  line.remove_prefix(term.size());
  if (line.starts_with('@')) line.remove_prefix(std::min(line.find_first_of(" \t.<"), line.size()));
  if (line.starts_with("^^") && take_resource(line = line.substr(2)).empty()) return {};
  return term;
}

std::optional<Triple> parse(std::string_view line) {
  Triple triple;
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

/// `iri` with \uXXXX and \UXXXXXXXX as the characters they stand for, in `room` if need be.
std::string_view unescaped(std::string_view iri, std::string& room) {
  if (!contains(iri, "\\")) return iri;
  room.clear();
  while (!iri.empty()) {
    const std::size_t length = iri.starts_with("\\u") ? 6 : iri.starts_with("\\U") ? 10 : 0;
    std::uint32_t code = 0;
    if (length > 0 && length <= iri.size() &&
        std::from_chars(iri.data() + 2, iri.data() + length, code, 16).ptr == iri.data() + length &&
        code > 0 && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000)) {
      append_utf8(room, code);
      iri.remove_prefix(length);
    } else {
      room += iri[0];
      iri.remove_prefix(1);
    }
  }
  return room;
}

Filter filter_of(const Job& job) {
  const std::array<std::string, 3> names{"subject", "predicate", "object"};
  Filter filter;
  for (const auto& [column, value] : job.options.where) {
    const bool bracketed = value.starts_with('<') && value.ends_with('>');
    filter.allow(find_column(job.origin, column, names, names.size()),
                 bracketed ? value.substr(1, value.size() - 2) : value);
  }
  return filter;
}

bool recognises(const Head& head) {
  const std::string_view line = first_line(head.text, "#");
  return parse(line) || (head.hinted && (line.starts_with('<') || line.starts_with("_:")));
}

void read(Text& text, const Job& job) {
  const Filter filter = filter_of(job);
  std::array<std::string, 3> room;
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;
  std::uint64_t literals = 0;
  for (std::string_view lines; !(lines = text.lines()).empty();) {
    const std::uint64_t number = text.line();
    const std::string_view whole = take_line(lines);
    text.consume(whole.size() + 1, 1);
    const std::string_view line = trimmed(whole);
    if (line.empty() || line.starts_with('#')) continue;
    auto triple = parse(line);
    if (!triple) {
      job.findings.bad_line(number, shown(line) + " is not a triple like '<s> <p> <o> .'");
      continue;
    }
    auto& terms = triple->terms;
    const std::size_t resources = triple->is_literal ? 2 : 3;
    for (std::size_t i = 0; i < resources; ++i) terms[i] = unescaped(terms[i], room[i]);
    if (std::max(terms[subject].size(), terms[resources - 1].size()) > format::max_name_bytes) {
      job.findings.bad_line(number, name_too_long());
      continue;
    }
    const bool keeps = filter.keeps(terms);
    ++(keeps ? kept : dropped);
    if (!keeps) continue;
    if (triple->is_literal) {
      job.edges.add_vertex(terms[subject]);
      ++literals;
    } else {
      job.edges.add(terms[subject], terms[object]);
    }
  }
  job.findings.describe("from subject to object");
  if (!filter.empty()) describe_filtering(job.findings, kept, dropped);
  if (literals > 0) job.findings.describe("no edge for ", literals, " with a literal");
}

}  // namespace

const Format ntriples_format{"ntriples", "N-Triples", "nt nq", "where", recognises, read};

}  // namespace reach::input
