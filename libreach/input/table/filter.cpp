#include "input/table/filter.hpp"

#include "base/ids.hpp"
#include "input/reporter.hpp"
#include "input/strings.hpp"

namespace reach::input {

std::size_t find_column(const InputFile& file, const std::string& column,
                        std::span<const std::string> names, std::size_t width) {
  const auto refuse = [&](const auto&... parts) {
    fail(Error::Kind::argument, file.name, ": ", parts...);
  };
  if (const auto number = integer_id(column)) {
    if (*number == 0 || *number > width) {
      refuse("there is no column ", *number, "; they are numbered from 1 to ", width);
    }
    return *number - 1;
  }
  std::vector<std::size_t> found;
  for (const bool exactly : {true, false}) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (exactly ? names[i] == column : equal_ignoring_case(names[i], column)) found.push_back(i);
    }
    if (!found.empty()) break;
  }
  if (found.size() > 1)
    refuse("several columns are named ", in_quotes(column), "; give its number");
  if (names.empty())
    refuse("there is no header to find ", in_quotes(column), " in; give its number");
  if (found.empty()) {
    refuse("no column is named ", in_quotes(column), "; the header is ",
           in_quotes(joined(names, ", ")));
  }
  return found[0];
}

void describe_filtering(Reporter& reporter, std::uint64_t kept, std::uint64_t dropped) {
  reporter.describe(option("where"), " kept ", kept, " of ", kept + dropped, " rows");
  if (kept == 0 && dropped > 0)
    reporter.warn("no row has the values that ", option("where"), " asks for");
}

}  // namespace reach::input
