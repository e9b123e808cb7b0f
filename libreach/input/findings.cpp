#include "input/findings.hpp"

#include <algorithm>
#include <utility>

#include "base/fail.hpp"

namespace reach::input {

void FileFindings::warn(std::string_view warning) {
  if (strict) refuse_under_strict(report.file, warning);
  report.warnings.push_back(concat(printable(report.file), ": ", warning));
}

void FileFindings::settle_doubts(std::span<const VertexTest> indexes) {
  const auto is_known = [&](std::string_view name) {
    return std::ranges::any_of(indexes, [&](const VertexTest& has) { return has(name); });
  };
  for (const auto& [kind, warning, from, to] : std::exchange(doubts, {})) {
    if ((kind == Doubt::Kind::no_edges && indexes.empty()) ||
        (kind == Doubt::Kind::edge_may_be_header && !is_known(from) && !is_known(to)) ||
        (kind == Doubt::Kind::header_may_be_edge && is_known(from) && is_known(to))) {
      warn(warning);
    }
  }
}

void refuse_under_strict(std::string_view subject, std::string_view warning) {
  fail(Error::Kind::input, subject, ": refused under ", option("strict", true), ": ", warning);
}

}  // namespace reach::input
