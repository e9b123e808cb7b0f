#include "api/building/build_inputs.hpp"

#include "api/building/index_format.hpp"
#include "api/building/recorded_options.hpp"
#include "base/ids.hpp"
#include "input/strings.hpp"
#include "os/heap.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

using input::Doubt;
using input::FileFindings;

/// Whether the vertices are named by ids that hold only within the file, such as "n0".
bool has_local_ids(const FileFindings& file) {
  return file.named_by_ids &&
         input::is_one_of(file.report.format, "cyclonedx spdx graphml gexf nodelink gml pajek tgf");
}

/// Writes the report and the doubts as texts that end in a zero byte, which none of them contains.
void save_findings(const FileFindings& file, Writer<char>& out) {
  const auto put = [&](const auto&... fields) { (out.append(concat(fields, '\0')), ...); };
  const InputReport& report = file.report;
  put(report.file, report.format, report.description, report.skipped_lines, file.strict ? 1 : 0);
  put(report.warnings.size());
  for (const std::string& warning : report.warnings) put(warning);
  put(file.doubts.size());
  for (const Doubt& doubt : file.doubts) {
    put(static_cast<int>(doubt.kind), doubt.warning, doubt.from, doubt.to);
  }
}

FileFindings load_findings(Reader<char>& in) {
  const auto text = [&] {
    std::string field;
    for (char c = in.take(); c != '\0'; c = in.take()) field += c;
    return field;
  };
  const auto number = [&] { return integer_id(text()).value_or(0); };
  FileFindings file{{text(), text(), text(), {}, number()}, number() != 0};
  std::generate_n(std::back_inserter(file.report.warnings), number(), text);
  for (std::uint64_t left = number(); left > 0; --left) {
    file.doubts.push_back({static_cast<Doubt::Kind>(number()), text(), text(), text()});
  }
  return file;
}

/// The heap that a path takes in a list: its components, and the copies of its text that a program
/// makes of its command line.
std::size_t bytes_held_for(const std::filesystem::path& path) {
  constexpr std::size_t overhead = 48;  // Of one string or component.
  constexpr std::size_t copies = 5;
  const auto components = static_cast<std::size_t>(std::distance(path.begin(), path.end()));
  return copies * (path.native().size() + overhead) + components * overhead;
}

}  // namespace

// A header that is taken for an edge to leave out matches no edge, which has its own warning. An
// empty list of such edges is no surprise, unless its only row was taken for a header.
void mark_as_exclusions(FileFindings& file) {
  file.report.description += "; its edges are left out";
  if (std::ranges::count(file.doubts, Doubt::Kind::header_may_be_edge, &Doubt::kind) == 0)
    file.doubts.clear();
}

std::string lack_of_relations(const InputReport& file, bool is_excluded) {
  return concat(printable(file.file), " has no relations, so its edges ",
                is_excluded ? "go with all of theirs" : "are in no set",
                file.format == "edgelist"
                    ? concat("; a column of them is named with ", option("relation"))
                    : "");
}

void BuildInputs::expect(std::span<const std::filesystem::path> paths) {
  std::size_t bytes = 0;
  for (const std::filesystem::path& path : paths) {
    bytes += bytes_held_for(path);
    if (!status_of_input(path)) fail_system(path.native(), ": cannot open");
    if (!output_.replaces(path) || input::is_index_file(path)) continue;
    fail(Error::Kind::argument, output_.file().name(),
         ": is also an input, which the index would replace; choose another output");
  }
  constexpr std::size_t within_allowance = std::size_t{1} << 20U;  // See `budget_within`.
  if (bytes <= within_allowance) return;
  path_lists_.emplace_back(workspace_.budget, std::min(bytes, workspace_.budget.available() / 2));
  trim_heap();
}

void BuildInputs::claim_standard_input(const std::filesystem::path& path, Role role) {
  const auto earlier = path == "-" ? std::exchange(standard_input_, role) : std::nullopt;
  if (earlier == Role::aliases) {
    fail(Error::Kind::argument, "standard input cannot hold both aliases and another input");
  }
  if (earlier && earlier != role) {
    fail(Error::Kind::argument, "standard input cannot hold both edges and those to leave out");
  }
}

std::shared_ptr<const Index> BuildInputs::read(EdgeReader& reader,
                                               const std::filesystem::path& path,
                                               const InputOptions& options, Role role,
                                               input::Division division) {
  claim_standard_input(path, role);
  last_options_ = options;
  FileFindings file = reader.read_with_doubts(path, options, division);
  if (role == Role::excluded) mark_as_exclusions(file);
  if (!options.names && has_local_ids(file) && ++with_local_ids_ == 2) {
    file.warn(concat("it is named by ids, as an earlier file is, so all that share an id are one ",
                     "vertex; if each file has ids of its own, pass ", option("names", "labels"),
                     " (if they hold across files, as purls do, ", option("names", "ids"), ")"));
  }
  if (!file.index) {
    has_edge_file_ = true;
    if (file.has_only_plain_edges) without_relations_.emplace_back(files_, role);
  } else if (role == Role::added) {
    indexes_.emplace_back([index = file.index](std::string_view name) {
      const IndexFile::Pass releases_pages(index->state().plain().file);
      return index->find(name).has_value();
    });
    const auto sets = plain_info(*file.index).labelled_sets;
    old_sets_.insert(sets.begin(), sets.end());
  }
  if (options.reverse) changing_option_ = option("reverse");
  if (options.undirected) changing_option_ = option("undirected");
  if (!options.where.empty()) changing_option_ = option("where");
  save_findings(file, saved_);
  ++files_;
  return role == Role::added ? file.index : nullptr;
}

InputOptions BuildInputs::options_for_aliases() const {
  if (!has_edge_file_) return last_options_;
  InputOptions options;
  options.strict = last_options_.strict;
  options.skip_bad_lines = last_options_.skip_bad_lines;
  return options;
}

void BuildInputs::expect_aliases(const std::filesystem::path& path) {
  expect({&path, 1});
  claim_standard_input(path, Role::aliases);
}

void BuildInputs::add_aliases(const FileFindings& table) {
  if (!last_options_.undirected) changing_option_.reset();  // The option was meant for the table.
  save_findings(table, saved_);
  ++files_;
}

void BuildInputs::finish_reading(EdgeReader& reader) {
  std::ranges::move(reader.finish(), std::back_inserter(link_warnings_));
}

void BuildInputs::settle() {
  Writer<char> settled(workspace_);
  for (Reader<char> in = saved_.finish().read(); !in.empty();) {
    FileFindings file = load_findings(in);
    file.settle_doubts(indexes_);
    save_findings(file, settled);
  }
  settled_ = settled.finish();
  indexes_.clear();
  if (!path_lists_.empty()) trim_heap();  // The caller may have freed its paths by now.
  if (!changing_option_ || has_edge_file_) return;
  fail(Error::Kind::argument, *changing_option_, " does not apply to an index, which is taken as ",
       "it is; to change its edges, build from those that 'reach export INDEX edges' prints");
}

void BuildInputs::report(BuildSummary& summary) && {
  const Info& index = summary.index;
  std::vector<InputReport>& reports = summary.inputs;
  reports.reserve(files_);
  for (Reader<char> in = settled_.read(); !in.empty();) reports.push_back(load_findings(in).report);
  std::ranges::move(link_warnings_, std::back_inserter(summary.warnings));
  for (const auto& [place, role] : without_relations_) {
    if (index.relations.empty()) break;
    summary.warnings.push_back(lack_of_relations(reports[place], role == Role::excluded));
  }
  for (const auto& set : index.labelled_sets) old_sets_.erase(set);
  if (!old_sets_.empty()) {
    const auto mention = [](const auto& set) { return option("via", joined(set, ",")); };
    summary.warnings.push_back(
        concat("sets of relations have lost their labels; to keep them, pass ",
               joined(old_sets_, " ", mention)));
  }
}

}  // namespace reach
