#include "input/table/filter.hpp"

#include "base/ids.hpp"
#include "input/findings.hpp"
#include "input/strings.hpp"

namespace reach::input {

std::size_t find_column(const Origin& origin, const std::string& column,
                        std::span<const std::string> names, std::size_t width) {
  const auto refuse = [&](const auto&... parts) {
    fail(Error::Kind::argument, origin.name, ": ", parts...);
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
      if (exactly ? names[i] == column : equal_but_for_case(names[i], column)) found.push_back(i);
    }
    if (!found.empty()) break;
  }
  if (found.size() > 1) refuse("several columns are named ", shown(column), "; give its number");
  if (names.empty()) refuse("there is no header to find ", shown(column), " in; give its number");
  if (found.empty()) {
    refuse("no column is named ", shown(column), "; the header is ", shown(joined(names, ", ")));
  }
  return found[0];
}

void describe_filtering(Findings& findings, std::uint64_t kept, std::uint64_t dropped) {
  findings.describe("--where kept ", kept, " of ", kept + dropped, " rows");
  if (kept == 0 && dropped > 0) findings.warn("no row has the values that --where asks for");
}

}  // namespace reach::input
