#include "input/findings.hpp"

#include "input/strings.hpp"

namespace reach::input {

void Findings::bad_line(std::uint64_t line, const std::string& cause) {
  if (!options_.skip_bad_lines) {
    fail(Error::Kind::input, origin_.name, ":", line, ": ", cause,
         "; to go on past such lines, pass --skip-bad-lines");
  }
  if (skipped_++ == 0) first_skipped_ = concat("line ", line, ": ", cause);
}

InputReport Findings::report(std::string_view format, std::string_view title) const {
  std::vector<std::string> phrases{std::string(title)};
  phrases.insert(phrases.end(), origin_.compressions.begin(), origin_.compressions.end());
  if (!origin_.encoding.empty()) phrases.push_back(origin_.encoding);
  phrases.insert(phrases.end(), phrases_.begin(), phrases_.end());
  if (options_.reverse) phrases.emplace_back("reversed");
  if (options_.undirected) phrases.emplace_back("taken both ways");

  InputReport report{origin_.path == "-" ? origin_.name : origin_.path.native(),
                     std::string(format), joined(phrases, ", "), warnings_, skipped_};
  if (skipped_ > 0) {
    report.warnings.push_back(concat(origin_.name, ": skipped ", skipped_,
                                     skipped_ == 1 ? " bad line, " : " bad lines, the first at ",
                                     first_skipped_));
  }
  return report;
}

}  // namespace reach::input
