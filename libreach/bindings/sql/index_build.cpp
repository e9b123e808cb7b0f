#include "bindings/sql/index_build.hpp"

#include <boost/tokenizer.hpp>

#include "api/building/option_table.hpp"
#include "api/c/boundary.hpp"
#include "bindings/sql/index_cache.hpp"
#include "os/file_descriptor.hpp"

namespace reach::sql {
namespace {

std::string replaceable_file(std::string_view index) {
  std::string file = file_name(index);
  const auto old = status_of(file);
  if (!old || old->kind != FileStatus::Kind::regular || old->size == 0) return file;
  try {
    Index::open(file);
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::not_index) {
      fail(error.kind(), file,
           ": is no index, so reach_build does not replace it; choose another name, or remove it");
    }
    if (error.kind() != Error::Kind::damaged && error.kind() != Error::Kind::unsupported) throw;
  }
  return file;
}

}  // namespace

BuildOptions parse_build_options(std::string_view text) {
  set_option_wording(c::as_text);
  using Separator = boost::escaped_list_separator<char>;
  const boost::tokenizer<Separator, std::string_view::iterator> tokens(
      text, Separator("\\", " \t\r\n", "\""));
  std::vector<std::string> texts;
  try {
    texts.assign(tokens.begin(), tokens.end());
  } catch (const boost::escaped_list_error&) {
    fail(Error::Kind::argument, in_quotes(text), ": write a backslash in an option as two");
  }
  std::erase(texts, "");
  return parse_options(texts, OptionGroups::build).build;
}

void require_same_options(std::string_view first, std::string_view later) {
  if (first == later) return;
  fail(Error::Kind::argument, "reach_build was given both the options ", in_quotes(first), " and ",
       in_quotes(later), "; give all rows of an index the same options");
}

IndexBuild::IndexBuild(std::string_view index, const BuildOptions& options)
    : builder_(replaceable_file(index), options) {}

void IndexBuild::add(const EdgeRow& row) {
  if (row.from && row.to) {
    builder_.add_edge(*row.from, *row.to, row.relation.value_or(""));
    ++edges_;
  } else {
    builder_.add_vertex(row.from ? *row.from : row.to.value_or(""));
  }
}

std::int64_t IndexBuild::finish() {
  builder_.finish();
  return edges_;
}

}  // namespace reach::sql
