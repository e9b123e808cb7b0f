#include "api/building/given_aliases.hpp"

#include "input/bytes/compression.hpp"
#include "input/strings.hpp"
#include "input/table/header_words.hpp"
#include "input/table/row_reader.hpp"
#include "input/unsupported.hpp"

namespace reach {

using input::RowKind;

GivenAliases::GivenAliases(Workspace& workspace)
    : workspace_(workspace), sources_{{"graph files"}, {"the given aliases"}} {
  while (spools_.size() < sources_.size()) spools_.emplace_back(workspace);
}

input::FileFindings GivenAliases::read_table(const std::filesystem::path& path,
                                             const InputOptions& options, Alias::Kind kind) {
  input::InputFile file(workspace_.budget, path, options.encoding);
  input::Reporter reporter(file, options);
  input::BufferedSource bytes = decompressed(file, open_file(file, &workspace_.meter));
  refuse_unsupported_bytes(file, bytes);
  input::Text text(file, std::move(bytes), input::Text::Buffering::blocks);
  text.forbid_zero_bytes();
  refuse_unsupported_text(file, text.lines());

  input::Layout layout = find_alias_layout(text, options, reporter);
  if (options.reverse) {
    std::swap(layout.from, layout.to);
    reporter.describe("reversed");
  }
  Source& source = sources_.emplace_back(Source{file.name});
  if (!options.header && layout.header.empty() && !layout.first_rows.empty()) {
    const std::string_view heading = layout.first_rows[0][layout.to];
    if (input::may_name_aliases(heading) || input::may_name_ids(heading)) {
      source.header = layout.first_rows[0][layout.from];
    }
  }

  input::EdgeSpool& spool = spools_.emplace_back(workspace_);
  input::RowReader rows(text, layout, reporter);
  const auto add = [&](std::string_view alias) {
    if (std::ranges::count(options.null, alias) == 0) spool.add_alias({rows.from(), alias, kind});
  };
  std::uint64_t kept = 0;
  std::uint64_t dropped = 0;
  for (RowKind row{}; (row = rows.next()) != RowKind::end;) {
    dropped += row == RowKind::dropped ? 1 : 0;
    if (row != RowKind::pair) continue;
    ++kept;
    options.split ? input::for_each_part(rows.to(), *options.split, add) : add(rows.to());
  }
  if (!layout.filter.empty()) describe_filtering(reporter, kept, dropped);
  if (spool.size() == 0 && !reporter.has_warnings()) reporter.warn("it holds no alias");
  spool.close();
  return reporter.findings("edgelist", kind == Alias::Kind::label ? "labels" : "aliases");
}

NumberedAliases GivenAliases::numbered(Collector& files, const VertexNames& vertices,
                                       bool is_strict, std::vector<std::string>& warnings) {
  if (files.aliases) spools_[of_graph_files] = std::move(*files.aliases);
  const auto count_unknown = [&](std::size_t spool, std::string_view name) {
    Source& source = sources_[spool];
    if (spool == of_graph_files || (!name.empty() && name == source.header)) return;
    if (source.unknown++ == 0) source.first_unknown = name;
  };
  NumberedAliases aliases(workspace_, spools_, vertices, count_unknown);
  for (const Source& source : sources_) {
    if (source.unknown == 0) continue;
    const std::string warning =
        concat(source.unknown, source.unknown == 1 ? " alias is" : " aliases are",
               " left out, for an ", "unknown vertex such as ", in_quotes(source.first_unknown),
               &source == &sources_[of_calls]
                   ? ""
                   : concat("; if the columns are not the vertex and then its alias, pass ",
                            option("columns")));
    if (is_strict) input::refuse_under_strict(source.name, warning);
    warnings.push_back(concat(printable(source.name), ": ", warning));
  }
  return aliases;
}

}  // namespace reach
