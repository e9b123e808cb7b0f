#include "reach/index.hpp"

#include <algorithm>

#include "index_state.hpp"

namespace reach {
namespace {

std::span<const char> text_if_any(IndexFile& file, std::string_view section) {
  return file.has(section) ? file.array<char>(section) : std::span<const char>();
}

std::vector<std::string> lines_of(std::span<const char> text) {
  std::vector<std::string> lines;
  for (auto first = text.begin(); first != text.end();) {
    const auto last = std::find(first, text.end(), '\n');
    lines.emplace_back(first, last);
    first = last == text.end() ? last : last + 1;
  }
  return lines;
}

void require_same_length(std::size_t questions, std::size_t answers) {
  if (questions != answers) {
    fail(Error::Kind::argument, "a batch of ", questions, " was given room for ", answers,
         " results");
  }
}

}  // namespace

Index::State::State(const std::filesystem::path& path)
    : file(path),
      names(file),
      method(open_method(file)),
      options(text_if_any(file, format::options_section)),
      notes(text_if_any(file, format::notes_section)) {
  file.refuse_unknown_sections();
}

void Index::State::refuse(Vertex vertex) const {
  fail(Error::Kind::argument, file.name(), ": has ", file.header().vertices, " vertices, so ",
       raw(vertex), " is no handle of one");
}

Index::Index(std::shared_ptr<const State> state) : state_(std::move(state)) {
  if (state_->names.kind() == format::NameKind::dense) {
    lowest_id_ = state_->file.header().lowest_id;
    dense_ids_ = vertex_count();
  }
}

Index Index::open(const std::filesystem::path& path) {
  return Index(std::make_shared<const State>(path));
}

std::optional<Vertex> Index::find(std::string_view name) const { return state_->names.find(name); }

std::uint64_t Index::look_up(std::uint64_t id) const {
  const auto vertex = state_->names.find(id);
  return vertex ? raw(*vertex) : absent;
}

void Index::find(std::span<const std::string_view> names,
                 std::span<std::optional<Vertex>> vertices) const {
  require_same_length(names.size(), vertices.size());
  state_->names.find(names, vertices);
}

std::string Index::name(Vertex vertex) const {
  state_->require(vertex);
  return state_->names.name(vertex);
}

bool Index::reaches(Vertex from, Vertex to) const {
  state_->require(std::max(from, to));
  return state_->method->reaches(from, to);
}

void Index::reaches(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const {
  require_same_length(pairs.size(), answers.size());
  // In pieces, so that the method finds in the cache what the check has just read.
  constexpr std::size_t piece = 2048;
  for (std::size_t done = 0; done < pairs.size(); done += piece) {
    const auto some = pairs.subspan(done, std::min(piece, pairs.size() - done));
    std::uint32_t highest = 0;
    for (const Pair& pair : some) highest = std::max({highest, raw(pair.from), raw(pair.to)});
    state_->require(Vertex{highest});
    state_->method->reaches_all(some, answers.subspan(done, some.size()));
  }
}

Explanation Index::explain(Vertex from, Vertex to) const {
  state_->require(std::max(from, to));
  return state_->method->explain(from, to);
}

std::uint64_t Index::vertex_count() const { return state_->file.header().vertices; }

Info Index::info() const {
  const format::Header& header = state_->file.header();
  Info info;
  info.format_version = header.version;
  info.method = text_of(header.method);
  info.names = state_->names.kind_name();
  info.vertices = header.vertices;
  info.edges = header.edges;
  info.components = header.components;
  info.dag_edges = header.dag_edges;
  info.levels = header.levels;
  info.file_bytes = header.file_bytes;
  info.checksum = header.checksum;
  for (const std::string& line : lines_of(state_->options)) {
    const std::size_t equals = std::min(line.find('='), line.size());
    info.options.emplace_back(line.substr(0, equals),
                              line.substr(std::min(equals + 1, line.size())));
  }
  info.notes = lines_of(state_->notes);
  for (const format::Section& section : state_->file.sections()) {
    info.sections.push_back({std::string(text_of(section.name)), section.offset, section.bytes,
                             (section.flags & format::section_required) != 0});
  }
  info.parts = state_->method->parts();
  return info;
}

void Index::verify() const {
  state_->file.verify_checksums();
  state_->names.check();
  state_->method->check();
}

}  // namespace reach
