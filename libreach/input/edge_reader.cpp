// From a path to edges: bytes, decompression, decoding, then the reader of the format.
#include "input/edge_reader.hpp"

#include <array>

#include "input/bytes/compression.hpp"
#include "input/document/document.hpp"
#include "input/formats/format_list.hpp"
#include "input/strings.hpp"
#include "input/unsupported.hpp"

namespace reach {
namespace input {
namespace {

/// "csv" for "Edges.CSV.gz".
std::string extension_of(const InputFile& file) {
  std::filesystem::path name = lowered(file.path.filename().native());
  while (is_one_of(name.extension().native(), ".gz .bz2 .xz .zst .txt")) name = name.stem();
  return name.has_extension() ? name.extension().native().substr(1) : "";
}

/// An extension counts as a format's name too. Returns null for an empty name.
const Format* format_named(const std::string& name, const Format* index_format) {
  if (name.empty()) return nullptr;
  if (index_format != nullptr && name == index_format->name) return index_format;
  for (const Format* format : formats) {
    if (name == format->name || is_one_of(name, format->extensions)) return format;
  }
  fail(Error::Kind::argument, "there is no format ", in_quotes(name), "; there are ",
       joined(format_names(index_format), ", "));
}

const Format* binary_format(const std::string& extension) {
  for (const Format* format : formats) {
    if (format->read_bytes != nullptr && is_one_of(extension, format->extensions)) return format;
  }
  return nullptr;
}

/// The first option that is given and means nothing to the format.
std::optional<std::string> stray_option(const Format& format, const InputOptions& options) {
  const std::array<std::pair<std::string_view, bool>, 10> given{{
      {"columns", options.columns.has_value()},
      {"header", options.header.has_value()},
      {"delimiter", options.delimiter.has_value()},
      {"where", !options.where.empty()},
      {"comments", !options.comments},
      {"quotes", !options.quotes},
      {"split", options.split.has_value()},
      {"null", !options.null.empty()},
      {"names", options.names.has_value()},
      {"relation", options.relation.has_value()},
  }};
  for (const auto& [name, is_given] : given) {
    if (!is_given || is_one_of(name, format.options)) continue;
    return is_one_of(name, "comments quotes") ? option(name, false) : option(name);
  }
  return std::nullopt;
}

const Format& text_format(const Text& text, const std::string& extension, bool is_said_to_be_list) {
  return **std::find_if(formats.begin(), formats.end(), [&](const Format* format) {
    return format->recognises != nullptr &&
           format->recognises({text.view(), text.ended(), extension,
                               is_one_of(extension, format->extensions), is_said_to_be_list});
  });
}

void check_options(const Format& format, const ReadContext& context) {
  if (const auto stray = stray_option(format, context.options)) {
    fail(Error::Kind::argument, context.file.name, ": ", *stray, " does not apply to the format ",
         format.name, "; if this is a list of edges, pass ", option("format", "edgelist"));
  }
  const char split = context.options.split.value_or(',');
  if (!is_ascii(split) || is_letter(split) || is_digit(split) || split == 0) {
    fail(Error::Kind::argument, in_quotes({&split, 1}), " cannot separate the vertices of a cell");
  }
}

/// Reads the file in the format that the options give, or else in the format that its content
/// shows. Returns the format.
const Format& read_in_format(InputFile& file, const Format* index_format,
                             const ReadContext& context) {
  const Format* format = format_named(context.options.format, index_format);
  for (const RangeReport& report : context.division.reports) {
    context.edges.note(report.delivered);
    if (report.format != edgelist_format.name) return *format_named(report.format, index_format);
  }
  BufferedSource bytes = decompressed(file, open_file(file, &context.workspace.meter));
  bytes.peek(bytes.capacity());
  if (index_format != nullptr && bytes.view().starts_with(index_format->magic))
    format = index_format;
  refuse_unsupported_bytes(file, bytes);
  const std::string extension = extension_of(file);
  if (format == nullptr) format = binary_format(extension);
  if (format != nullptr && format->read_bytes != nullptr) {
    refuse_placeholder(file, bytes.view());
    check_options(*format, context);
    format->read_bytes(bytes, context);
    return *format;
  }
  Text text(file, std::move(bytes), Text::Buffering::blocks);
  const bool is_given = format != nullptr;
  const bool may_be_document = !is_given || format->document != nullptr;
  const bool may_be_plain = !is_given || format->read != nullptr;
  if (may_be_document && (!may_be_plain || is_document(text.view()))) {
    format = &read_document(text, format, context);
    check_options(*format, context);
    return *format;
  }
  const InputOptions& options = context.options;
  const bool is_said_to_be_list = options.columns || options.header || options.delimiter;
  if (!is_given) format = &text_format(text, extension, is_said_to_be_list);
  if (!format->allows_zero_bytes) text.forbid_zero_bytes();
  is_given ? refuse_placeholder(file, text.view()) : refuse_unsupported_text(file, text.view());
  if (!is_given && !is_said_to_be_list && format == &edgelist_format) refuse_matrix(text);
  check_options(*format, context);
  format->read(text, context);
  return *format;
}

}  // namespace

std::vector<std::string> format_names(const Format* index_format) {
  std::vector<std::string> names;
  if (index_format != nullptr) names.emplace_back(index_format->name);
  for (const Format* format : formats) names.emplace_back(format->name);
  std::ranges::sort(names);
  return names;
}

}  // namespace input

InputReport EdgeReader::read(const std::filesystem::path& path, const InputOptions& options) {
  input::FileFindings file = read_with_doubts(path, options);
  file.settle_doubts({});
  return file.report;
}

input::FileFindings EdgeReader::read_with_doubts(const std::filesystem::path& path,
                                                 const InputOptions& options,
                                                 input::Division division) {
  input::InputFile file(workspace_.budget, path, options.encoding);
  if (workspace_.threads.free() > 1) file.threads = &workspace_.threads;
  input::Reporter reporter(file, options);
  input::EdgeBatcher edges(workspace_.budget, options, sink_);
  const std::uint64_t links_before = links_.waiting_edges();
  const input::Format& format = input::read_in_format(
      file, index_format_,
      {workspace_, file, options, edges, reporter, blank_nodes_, links_, on_counts_, division});
  blank_nodes_.end_file(++files_, edges);
  edges.flush();
  if (options.reverse && &format != index_format_) reporter.describe("reversed");
  if (options.undirected && &format != index_format_) reporter.describe("taken both ways");
  if (edges.delivered() == input::Delivered::nothing && links_.waiting_edges() == links_before &&
      !reporter.has_warnings()) {
    reporter.add_doubt({input::Doubt::Kind::no_edges, "it holds no edge and no vertex"});
  }
  input::FileFindings findings = reporter.findings(format.name, format.title);
  findings.has_only_plain_edges = edges.delivered() == input::Delivered::plain_edges;
  if (division.report != nullptr) division.report->delivered = edges.delivered();
  return findings;
}

input::RangeReport EdgeReader::read_range(const std::filesystem::path& path,
                                          const InputOptions& options, input::ByteRange range) {
  input::RangeReport report;
  const input::FileFindings file = read_with_doubts(path, options, {range, &report});
  report.format = file.report.format;
  // The other formats may have aliases, or refer to other files.
  const bool stands_alone =
      input::is_one_of(report.format, "adjlist dimacs gra make metis mtx ntriples raw32 raw64") &&
      blank_nodes_.empty() && file.report.warnings.empty() && file.doubts.empty();
  if (stands_alone || report.format == input::edgelist_format.name) return report;
  fail(Error::Kind::input, printable(path.native()), ": is for the caller to read");
}

}  // namespace reach
