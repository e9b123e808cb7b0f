// From a path to edges: bytes, decompression, decoding, then the reader of the format.
#include "input/read_edges.hpp"

#include <array>

#include "input/bytes/compression.hpp"
#include "input/foreign.hpp"
#include "input/formats/format.hpp"
#include "input/strings.hpp"

namespace reach {
namespace input {
namespace {

/// In the order in which they are tried: those with the surest marks first.
const std::array formats{&raw32_format, &raw64_format,    &mtx_format,    &gra_format,
                         &dot_format,   &ntriples_format, &dimacs_format, &adjlist_format,
                         &metis_format, &edgelist_format};

/// "csv" for "Edges.CSV.gz".
std::string extension_of(const Origin& origin) {
  std::filesystem::path name = lowered(origin.path.filename().native());
  while (is_one_of(name.extension().native(), ".gz .bz2 .xz .zst .txt")) name = name.stem();
  return name.has_extension() ? name.extension().native().substr(1) : "";
}

/// A format goes by its extensions too. Null for no name.
const Format* format_named(const std::string& name) {
  if (name.empty()) return nullptr;
  for (const Format* format : formats) {
    if (name == format->name || is_one_of(name, format->extensions)) return format;
  }
  fail(Error::Kind::argument, "there is no format ", shown(name), "; there are ",
       joined(input_formats(), ", "));
}

const Format* binary_format(const std::string& extension) {
  for (const Format* format : formats) {
    if (format->read_bytes != nullptr && is_one_of(extension, format->extensions)) return format;
  }
  return nullptr;
}

/// The first option that is given and means nothing to the format.
std::optional<std::string_view> stray_option(const Format& format, const InputOptions& options) {
  const std::array<std::pair<std::string_view, bool>, 4> given{{
      {"columns", options.columns.has_value()},
      {"header", options.header.has_value()},
      {"delimiter", options.delimiter.has_value()},
      {"where", !options.where.empty()},
  }};
  for (const auto& [name, is_given] : given) {
    if (is_given && !is_one_of(name, format.options)) return name;
  }
  return std::nullopt;
}

const Format& text_format(const Text& text, const std::string& extension) {
  return **std::find_if(formats.begin(), formats.end(), [&](const Format* format) {
    return format->recognises != nullptr &&
           format->recognises(
               {text.view(), text.ended(), extension, is_one_of(extension, format->extensions)});
  });
}

void check_options(const Format& format, const Job& job) {
  if (const auto option = stray_option(format, job.options)) {
    fail(Error::Kind::argument, job.origin.name, ": --", *option, " does not apply to the format ",
         format.name, "; if this is a list of edges, pass --format edgelist");
  }
}

/// Reads the file in `format`, or if that is null in the one it has. Returns which that was.
const Format& read(Origin& origin, const Format* format, const Job& job) {
  Window bytes = decompressed(origin, open_file(origin, &job.workspace.meter));
  bytes.peek(bytes.capacity());
  refuse_foreign_bytes(origin, bytes);
  const std::string extension = extension_of(origin);
  if (format == nullptr) format = binary_format(extension);
  if (format != nullptr && format->read_bytes != nullptr) {
    refuse_stand_in(origin, bytes.view());
    check_options(*format, job);
    format->read_bytes(bytes, job);
    return *format;
  }
  Text text(origin, std::move(bytes), Text::Pace::blocks);
  if (format == nullptr) {
    refuse_foreign_text(origin, text.view());
    format = &text_format(text, extension);
  } else {
    refuse_stand_in(origin, text.view());
  }
  check_options(*format, job);
  format->read(text, job);
  return *format;
}

}  // namespace
}  // namespace input

std::vector<std::string> input_formats() {
  std::vector<std::string> names;
  names.reserve(input::formats.size());
  for (const input::Format* format : input::formats) names.emplace_back(format->name);
  std::sort(names.begin(), names.end());
  return names;
}

InputReport read_edges(Workspace& workspace, const std::filesystem::path& path,
                       const InputOptions& options, EdgeSink& sink) {
  input::Origin origin(workspace.budget, path);
  input::Findings findings(origin, options);
  input::Edges edges(workspace.budget, options, sink);
  const input::Format& format = input::read(origin, input::format_named(options.format),
                                            {workspace, origin, options, edges, findings});
  edges.flush();
  return findings.report(format.name, format.title);
}

}  // namespace reach
