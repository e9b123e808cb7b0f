#include "input/reporter.hpp"

namespace reach::input {

Reporter::Reporter(const InputFile& file, const InputOptions& options)
    : file_(file), options_(options) {
  findings_.report.file = file.path == "-" ? file.name : file.path.native();
  findings_.strict = options.strict;
}

void Reporter::bad_line(std::uint64_t line, const std::string& cause) {
  if (!options_.skip_bad_lines) {
    fail(Error::Kind::input, file_.name, ":", line, ": ", cause,
         "; to go on past such lines, pass ", option("skip_bad_lines", true));
  }
  if (options_.strict) warn("line ", line, ": ", cause);
  if (findings_.report.skipped_lines++ == 0) first_skipped_ = concat("line ", line, ": ", cause);
}

FileFindings Reporter::findings(std::string_view format, std::string_view title) const {
  std::vector<std::string> phrases{title_.empty() ? std::string(title) : title_};
  phrases.insert(phrases.end(), file_.compressions.begin(), file_.compressions.end());
  if (!file_.encoding.empty()) phrases.push_back(printable(file_.encoding));
  if (file_.is_encoding_assumed) {
    phrases.back() += concat(" (if not, pass ", option("encoding"), ")");
  }
  phrases.insert(phrases.end(), phrases_.begin(), phrases_.end());

  FileFindings found = findings_;
  found.report.format = format;
  found.report.description = joined(phrases, ", ");
  if (const std::uint64_t skipped = found.report.skipped_lines; skipped > 0) {
    found.warn(concat("skipped ", skipped,
                      skipped == 1 ? " bad line, " : " bad lines, the first at ", first_skipped_));
  }
  return found;
}

}  // namespace reach::input
