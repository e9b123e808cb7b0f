#include "reach/info.hpp"

#include <algorithm>
#include <map>

#include "explore/index_state.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

std::vector<std::string> lines_of(std::span<const char> text) {
  std::vector<std::string> lines;
  for (auto first = text.begin(); first != text.end();) {
    const auto last = std::find(first, text.end(), '\n');
    lines.emplace_back(first, last);
    first = last == text.end() ? last : last + 1;
  }
  return lines;
}

Info::Shape shape_of(const StoredGraph& graph, std::uint64_t levels) {
  constexpr std::size_t few = 5;
  const format::graph::Shape& stored = graph.shape();
  Info::Shape shape;
  shape.distinct_edges = graph.edges();
  shape.self_loops = stored.self_loops;
  shape.sources = stored.sources;
  shape.sinks = stored.sinks;
  shape.cyclic_components = graph.cyclic_count();
  for (std::size_t place = 0; place < std::min(few, graph.cyclic_count()); ++place) {
    shape.largest.push_back(graph.summary_of_cyclic(place));
  }
  shape.levels_per_bar = stored.levels_per_bar;
  for (const std::uint32_t bar : stored.histogram) {
    if (shape.histogram.size() * shape.levels_per_bar < levels) shape.histogram.push_back(bar);
  }
  return shape;
}

}  // namespace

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
  std::map<std::uint16_t, std::string> prefixes;
  for (const IndexFile& group : state_->file.named_groups()) {
    prefixes[group.group_number()] = concat(group.group_name(), "/");
  }
  for (const format::Section& section : state_->file.sections()) {
    info.sections.push_back({concat(prefixes[section.group], text_of(section.name)), section.offset,
                             section.bytes, (section.flags & format::section_required) != 0});
  }
  info.parts = state_->method->parts();
  if (state_->graph) info.shape = shape_of(*state_->graph, header.levels);
  return info;
}

std::vector<std::pair<std::string, std::string>> describe(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  Description description;
  index.state().method->describe(vertex, description);
  return std::move(description).fields();
}

}  // namespace reach
