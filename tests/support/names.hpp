// Generated names, of the shapes that real graphs have. Each function gives distinct names.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "base/fail.hpp"
#include "base/random.hpp"

namespace reach::test {

/// `digits` must be at least 16 for the names to be distinct.
inline std::string hash_name(std::uint64_t vertex, std::size_t digits = 40) {
  std::string name;
  for (std::uint64_t word = scramble(vertex); name.size() < digits; word = scramble(word)) {
    for (unsigned shift = 0; shift < 64; shift += 4)
      name += "0123456789abcdef"[word >> shift & 15U];
  }
  return name.substr(0, digits);
}

/// An ontology's term: one of a few prefixes, and a number that is padded for some of them.
inline std::string term_name(std::uint64_t vertex) {
  if (vertex % 3 == 0) return concat("GO:", concat(10'000'000 + 7 * vertex).substr(1));
  return concat(vertex % 3 == 1 ? "NCBITaxon:" : "<http://example.org/term/", 13 * vertex,
                vertex % 3 == 1 ? "" : ">");
}

/// Words from a small vocabulary, as in symbols and paths, with no digit.
inline std::string symbol_name(std::uint64_t vertex) {
  constexpr std::array words{"std::",  "vector<", "allocator", "::operator", "basic_string",   "/",
                             "const ", "Index",   "_impl>",    "\xC3\xA9",   "(unsigned long)"};
  std::string name;
  for (std::uint64_t rest = vertex * 7919 + 20'000; rest > 0; rest /= words.size()) {
    name += words[rest % words.size()];
  }
  return name;
}

/// Ontology terms, except that every tenth name is a symbol.
inline std::string mixed_name(std::uint64_t vertex) {
  return vertex % 10 == 0 ? symbol_name(vertex) : term_name(vertex);
}

}  // namespace reach::test
