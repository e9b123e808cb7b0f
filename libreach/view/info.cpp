#include "reach/info.hpp"

#include <algorithm>
#include <map>

#include "reach/explore.hpp"
#include "view/index_state.hpp"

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

Info::Shape shape_of(const Cycles& cycles, std::uint64_t edges, std::uint64_t levels) {
  constexpr std::size_t few = 5;
  const format::graph::Shape& stored = cycles.shape();
  Info::Shape shape;
  shape.distinct_edges = edges;
  shape.self_loops = stored.self_loops;
  shape.sources = stored.sources;
  shape.sinks = stored.sinks;
  shape.cyclic_components = cycles.count();
  for (std::size_t place = 0; place < std::min(few, cycles.count()); ++place) {
    shape.largest.push_back(cycles.summary(place));
  }
  shape.levels_per_bar = stored.levels_per_bar;
  for (const std::uint32_t bar : stored.histogram) {
    if (shape.histogram.size() * shape.levels_per_bar < levels) shape.histogram.push_back(bar);
  }
  return shape;
}

}  // namespace

Info Index::info() const {
  const format::Header& header = state_->labels_header();
  const format::Header& counts = state_->counts();
  Info info;
  info.format_version = header.version;
  info.method = text_of(header.method);
  info.names = state_->names.kind_name();
  info.vertices = vertex_count();
  info.aliases = state_->aliases ? state_->aliases->size() : 0;
  info.edges = counts.edges;
  info.components = counts.components;
  info.dag_edges = counts.dag_edges;
  info.levels = counts.levels;
  info.file_bytes = header.file_bytes + (state_->layer ? state_->file.header().file_bytes : 0);
  info.checksum = state_->file.header().checksum;
  for (const std::string& line : lines_of(state_->options)) {
    const std::size_t equals = std::min(line.find('='), line.size());
    info.options.emplace_back(line.substr(0, equals),
                              line.substr(std::min(equals + 1, line.size())));
  }
  info.notes = lines_of(state_->notes);
  if (state_->layer && state_->graph == nullptr) {
    info.notes.emplace_back("the base has no edges, so these counts lack those of the layer");
  }
  const IndexFile& plain = state_->plain().file;
  std::map<std::uint16_t, std::string> prefixes;
  for (const IndexFile& group : plain.named_groups()) {
    prefixes[group.group_number()] = concat(group.group_name(), "/");
  }
  const auto add_sections = [&](const IndexFile& file) {
    for (const format::Section& section : file.sections()) {
      info.sections.push_back({concat(prefixes[section.group], text_of(section.name)),
                               section.offset, section.bytes,
                               (section.flags & format::section_required) != 0});
    }
  };
  add_sections(plain);
  if (state_->layer) add_sections(state_->file);
  info.parts = state_->method->parts();
  if (const StoredGraph* const graph = state_->graph) {
    const bool is_counted = state_->layer || (state_->whole && graph != state_->whole->graph);
    info.shape =
        shape_of(graph->cycles(), is_counted ? counts.edges : graph->edges(), counts.levels);
  }
  const auto names = state_->relation_names();
  for (std::uint32_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty())
      info.relations.push_back({std::string(names[i]), state_->relations.edges(i)});
  }
  std::ranges::sort(info.relations, {}, &Info::Relation::name);
  for (const RelationSet& set : state_->labelled_sets()) {
    auto& listed = info.labelled_sets.emplace_back();
    for (const std::uint32_t relation : set) listed.emplace_back(state_->relations.name(relation));
  }
  return info;
}

std::vector<std::pair<std::string, std::string>> describe(const Index& index, Vertex vertex) {
  index.state().require(vertex);
  Description description;
  index.state().method->describe(vertex, description);
  return std::move(description).fields();
}

}  // namespace reach
