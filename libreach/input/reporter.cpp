#include "input/reporter.hpp"

#include "input/strings.hpp"

namespace reach::input {

void Reporter::add_warning(const std::string& text) {
  if (options_.strict) file_.refuse("refused under ", option("strict", true), ": ", text);
  warnings_.push_back(concat(file_.name, ": ", text));
}

void Reporter::bad_line(std::uint64_t line, const std::string& cause) {
  if (!options_.skip_bad_lines) {
    fail(Error::Kind::input, file_.name, ":", line, ": ", cause,
         "; to go on past such lines, pass ", option("skip_bad_lines", true));
  }
  if (options_.strict) warn("line ", line, ": ", cause);
  if (skipped_++ == 0) first_skipped_ = concat("line ", line, ": ", cause);
}

InputReport Reporter::report(std::string_view format, std::string_view title) const {
  std::vector<std::string> phrases{title_.empty() ? std::string(title) : title_};
  phrases.insert(phrases.end(), file_.compressions.begin(), file_.compressions.end());
  if (!file_.encoding.empty()) phrases.push_back(printable(file_.encoding));
  if (file_.is_encoding_assumed)
    phrases.back() += concat(" (if not, pass ", option("encoding"), ")");
  phrases.insert(phrases.end(), phrases_.begin(), phrases_.end());
  const bool as_it_is = format == "index";
  if (options_.reverse && !as_it_is) phrases.emplace_back("reversed");
  if (options_.undirected && !as_it_is) phrases.emplace_back("taken both ways");

  InputReport report{file_.path == "-" ? file_.name : file_.path.native(), std::string(format),
                     joined(phrases, ", "), warnings_, skipped_};
  if (skipped_ > 0) {
    report.warnings.push_back(concat(file_.name, ": skipped ", skipped_,
                                     skipped_ == 1 ? " bad line, " : " bad lines, the first at ",
                                     first_skipped_));
  }
  return report;
}

}  // namespace reach::input
