#include "reach/wording.hpp"

#include <doctest/doctest.h>

#include "base/fail.hpp"
#include "reach/index.hpp"
#include "support/indexes.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

std::vector<std::string> examples(OptionWording wording) {
  set_option_wording(wording);
  std::vector all{option("max_size"),
                  option("skip_bad_lines", true),
                  option("header", false),
                  option("format", "adjlist"),
                  option("memory", "64M"),
                  option("columns", 1, 2),
                  option("where", "is a", "it's\x1B"),
                  option("split", "\n"),
                  option("method_options", "k")};
  set_option_wording(as_flag);
  return all;
}

TEST_CASE("an option is worded as its reader would write it") {
  CHECK(joined(examples(as_flag), " ") ==
        R"(--max-size --skip-bad-lines --no-header --format adjlist --memory 64M --columns 1,2 )"
        R"(--where 'is a=it'\''s\x1B' --split '\n' --k)");
  CHECK(joined(examples(as_member), " ") ==
        R"(`max_size` `skip_bad_lines = true` `header = false` `format = "adjlist"` )"
        R"(`memory = parse_size("64M")` `columns = {"1", "2"}` `where = {{"is a", "it's\x1B"}}` )"
        R"(`split = '\n'` `method_options["k"]`)");
}

TEST_CASE("a message shows a line's worth of a name, in whole characters") {
  CHECK(in_quotes("--lean `x`") == "'--lean `x`'");
  CHECK(in_quotes(std::string(100, 'a')) == "'" + std::string(100, 'a') + "'");
  CHECK(in_quotes(std::string(99, 'a') + "\u00E9") == "'" + std::string(99, 'a') + "...'");
  CHECK(in_quotes(std::string(65536, '\x1B')).size() == 105);
}

TEST_CASE("control characters in a path are escaped in an error") {
  const Error error = error_of([] { std::ignore = Index::open("no\x1B[2J\nfile"); });
  CHECK(contains(error.what(), R"(no\x1B[2J\x0Afile: )"));
}

}  // namespace
}  // namespace reach::test
