#include "api/building/build_inputs.hpp"

#include "api/building/index_format.hpp"
#include "input/strings.hpp"

namespace reach {
namespace {

/// Whether its vertices go by ids that hold only within the file, such as "n0" or "SPDXRef-1".
bool has_local_ids(const InputReport& report) {
  return input::is_one_of(report.format, "cyclonedx spdx graphml gexf nodelink gml pajek tgf") &&
         input::contains(report.description, "named by ids");
}

void warn_of_local_ids(InputReport& report, const InputOptions& options) {
  const std::string text = concat(
      "it is named by ids, as an earlier file is, so all that share an id are one vertex; "
      "if each file has ids of its own, pass ",
      option("names", "labels"), " (if they hold across files, as purls do, ",
      option("names", "ids"), ")");
  const std::string file = printable(report.file);
  if (options.strict) {
    fail(Error::Kind::input, file, ": refused under ", option("strict", true), ": ", text);
  }
  report.warnings.push_back(concat(file, ": ", text));
}

}  // namespace

void BuildInputs::require_apart(const std::filesystem::path& path) const {
  if (!status_of_input(path)) fail_system(path.native(), ": cannot open");
  if (!output_.replaces(path) || input::is_index_file(path)) return;
  fail(Error::Kind::argument, output_.file().name(),
       ": is also an input, which the index would replace; choose another output");
}

void BuildInputs::read(EdgeReader& reader, const std::filesystem::path& path,
                       const InputOptions& options, Role role) {
  if (path == "-" && std::exchange(standard_input_, role).value_or(role) != role) {
    fail(Error::Kind::argument, "standard input cannot hold both edges and those to leave out");
  }
  InputReport& report = reports_.emplace_back(reader.read(path, options));
  if (role == Role::excluded) report.description += "; its edges are left out";
  if (!options.names && has_local_ids(report) && ++with_local_ids_ == 2) {
    warn_of_local_ids(report, options);
  }

  if (report.format != input::index_format.name) {
    has_edge_file_ = true;
    if (reader.found_edges_without_relations()) {
      without_relations_.emplace_back(reports_.size() - 1, role);
    }
  } else if (input::is_index_file(path)) {
    const auto sets = Index::open(path).info().labelled_sets;
    if (role == Role::added) old_sets_.insert(sets.begin(), sets.end());
  }
  if (options.reverse) changing_option_ = option("reverse");
  if (options.undirected) changing_option_ = option("undirected");
  if (!options.where.empty()) changing_option_ = option("where");
}

void BuildInputs::finish_reading(EdgeReader& reader) {
  std::ranges::move(reader.finish(), std::back_inserter(link_warnings_));
}

void BuildInputs::refuse_idle_options() const {
  if (!changing_option_ || has_edge_file_) return;
  fail(Error::Kind::argument, *changing_option_, " does not apply to an index, which is taken as ",
       "it is; to change its edges, build from those that 'reach export INDEX edges' prints");
}

void BuildInputs::report(BuildSummary& summary) && {
  const Info& index = summary.index;
  std::ranges::move(link_warnings_, std::back_inserter(summary.warnings));
  for (const auto& [place, role] : without_relations_) {
    if (index.relations.empty()) break;
    summary.warnings.push_back(
        concat(printable(reports_[place].file), " has no relations, so its edges ",
               role == Role::added ? "are in no set" : "go with all of theirs",
               reports_[place].format == "edgelist"
                   ? concat("; a column of them is named with ", option("relation"))
                   : ""));
  }
  for (const auto& set : index.labelled_sets) old_sets_.erase(set);
  if (!old_sets_.empty()) {
    const auto mention = [](const auto& set) { return option("via", joined(set, ",")); };
    summary.warnings.push_back(
        concat("sets of relations have lost their labels; to keep them, pass ",
               joined(old_sets_, " ", mention)));
  }
  summary.inputs = std::move(reports_);
}

}  // namespace reach
