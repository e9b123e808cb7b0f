#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>

#include "base/fail.hpp"
#include "reach/explore.hpp"
#include "reach/text.hpp"
#include "store/frame.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/index_output.hpp"
#include "tools/common/json.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

/// The number of edges on the longest path of the condensed graph.
std::uint64_t depth_of(const Info& info) { return std::max<std::uint64_t>(info.levels, 1) - 1; }

double share_of(const PairSample& sample) {
  return static_cast<double>(sample.reachable) /
         static_cast<double>(std::max<std::uint64_t>(sample.pairs, 1));
}

/// The first and the last level that one bar of the histogram covers.
std::pair<std::uint64_t, std::uint64_t> levels_of(const Info& info, const Info::Shape& shape,
                                                  std::size_t bar) {
  const std::uint64_t first = bar * shape.levels_per_bar;
  return {first, std::min(first + shape.levels_per_bar - 1, depth_of(info))};
}

Json name_of(const Index& index, Vertex vertex) { return json_name(index.name(vertex)); }

void print(const Json& json) {
  std::cout << json.dump(2, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace) << '\n';
}

void add_shape(Json& json, const Index& index, const Info& info, const Info::Shape& shape) {
  json["distinct_edges"] = shape.distinct_edges;
  json["self_loops"] = shape.self_loops;
  json["sources"] = shape.sources;
  json["sinks"] = shape.sinks;
  json["cyclic_components"] = shape.cyclic_components;
  Json& largest = json["largest_components"] = Json::array();
  for (const auto& [vertices, representative] : shape.largest) {
    largest.push_back({{"size", vertices}, {"representative", name_of(index, representative)}});
  }
  Json& histogram = json["level_histogram"] = Json::array();
  for (const std::uint64_t components : shape.histogram) {
    const auto [first, last] = levels_of(info, shape, histogram.size());
    histogram.push_back({{"first", first}, {"last", last}, {"components", components}});
  }
}

void print_json(const Index& index) {
  const Info info = index.info();
  const PairSample sample = sample_pairs(index);
  Json json{{"format_version", info.format_version},
            {"method", info.method},
            {"names", info.names},
            {"vertices", info.vertices},
            {"aliases", info.aliases},
            {"edges", info.edges},
            {"components", info.components},
            {"dag_edges", info.dag_edges},
            {"levels", info.levels},
            {"depth", depth_of(info)},
            {"reachable_pairs",
             {{"share", share_of(sample)}, {"asked", sample.pairs}, {"exact", sample.exact}}},
            {"file_bytes", info.file_bytes},
            {"checksum", checksum_text(info.checksum)},
            {"options", Json::object()},
            {"notes", info.notes},
            {"sections", Json::array()},
            {"parts", Json::array()}};
  for (const auto& [name, value] : info.options) json["options"][name] = value;
  for (const Info::Section& section : info.sections) {
    json["sections"].push_back(
        {{"name", section.name},
         {"offset", section.offset},
         {"bytes", section.bytes},
         {"share", static_cast<double>(section.bytes) / static_cast<double>(info.file_bytes)},
         {"required", section.required}});
  }
  for (const Info::Part& part : info.parts) {
    json["parts"].push_back({{"name", part.name}, {"bytes", part.bytes}});
  }
  Json& relations = json["relations"] = Json::array();
  for (const auto& [name, edges] : info.relations) {
    relations.push_back({{"name", json_name(name)}, {"edges", edges}});
  }
  json["labelled_sets"] = info.labelled_sets;
  if (const auto layer = layer_of(index)) {
    json["layer"] = {{"base", json_name(layer->base)},
                     {"base_checksum", checksum_text(layer->base_checksum)},
                     {"added_edges", layer->added_edges},
                     {"removed_edges", layer->removed_edges},
                     {"added_vertices", layer->added_vertices}};
  }
  if (info.shape) add_shape(json, index, info, *info.shape);
  print(json);
}

void print_field(const std::string& name, const std::string& value, int width = 16) {
  std::cout << std::left << std::setw(width - 1) << name << ' ' << printable(value) << '\n';
}

/// Starts a row of a table with its first two columns. The caller ends the line.
std::ostream& start_row(const std::string& name, const std::string& figure) {
  return std::cout << std::left << std::setw(32) << name << std::right << std::setw(12) << figure;
}

template <class Pieces>
void print_sizes(const std::string& title, const Pieces& pieces, std::uint64_t file_bytes) {
  std::cout << '\n';
  start_row(title, "size") << std::setw(8) << "share" << '\n';
  for (const auto& piece : pieces) {
    start_row("  " + printable(piece.name), format_size(piece.bytes))
        << std::setw(8) << percent(piece.bytes, file_bytes) << '\n';
  }
}

/// The share of reachable pairs, with as many digits as the size of the sample justifies.
std::string share_text(const PairSample& sample) {
  const auto percentage = [](double share, int digits) {
    const int whole =
        share > 0 ? static_cast<int>(std::floor(std::log10(100 * share))) + 1 : digits;
    return fixed(100 * share, std::max(digits - whole, 0)) + '%';
  };
  const std::string counts = grouped(sample.reachable) + " of " + grouped(sample.pairs);
  if (sample.exact) return percentage(share_of(sample), 3) + " (" + counts + ")";
  const std::string basis = " (" + counts + " random pairs)";
  // With no reachable pair, 3 / (sample size) bounds the share at 95% confidence.
  if (sample.reachable == 0) return "under " + percentage(share_of({sample.pairs, 3}), 1) + basis;
  return "about " + percentage(share_of(sample), sample.reachable < 100 ? 1 : 2) + basis;
}

void print_histogram(const Info& info, const Info::Shape& shape) {
  constexpr std::uint64_t width = 32;
  const auto& bars = shape.histogram;
  if (bars.empty()) return;
  const auto tallest = std::max<std::uint64_t>(*std::max_element(bars.begin(), bars.end()), 1);
  std::cout << '\n';
  start_row("levels", "components") << '\n';
  for (std::size_t bar = 0; bar < bars.size(); ++bar) {
    const auto [first, last] = levels_of(info, shape, bar);
    const std::string range = grouped(first) + (first == last ? "" : " to " + grouped(last));
    start_row("  " + range, grouped(bars[bar]))
        << "  " << std::string((bars[bar] * width + tallest - 1) / tallest, '#') << '\n';
  }
}

void print_shape(const Index& index, const Info& info, const Info::Shape& shape) {
  print_field("sources", counted(shape.sources, "component", "components"));
  print_field("sinks", counted(shape.sinks, "component", "components"));
  print_field("cycles", shape.cyclic_components == 0
                            ? "none"
                            : "in " + counted(shape.cyclic_components, "component", "components"));
  for (const Info::Shape::Component& component : shape.largest) {
    const bool first = &component == shape.largest.data();
    if (component.vertices == 1) break;
    print_field(first ? "largest" : "", grouped(component.vertices) + " vertices (" +
                                            percent(component.vertices, info.vertices) +
                                            "), with " + index.name(component.representative));
  }
  print_histogram(info, shape);
}

void print_relation_table(const Info& info) {
  if (info.relations.empty()) return;
  std::cout << '\n';
  start_row("relations", "edges") << '\n';
  for (const auto& [name, edges] : info.relations) {
    start_row("  " + printable(name), grouped(edges)) << '\n';
  }
  for (const auto& set : info.labelled_sets) print_field("labelled set", joined(set, ","));
}

void print_text(const Index& index) {
  const Info info = index.info();
  print_field("format version", std::to_string(info.format_version));
  print_field("method", info.method);
  print_field("vertices", grouped(info.vertices) + " (names: " + info.names + ")");
  if (info.aliases > 0) print_field("aliases", grouped(info.aliases));
  print_field("edges",
              grouped(info.edges) +
                  (info.shape ? " (" + grouped(info.shape->distinct_edges) + " distinct, " +
                                    counted(info.shape->self_loops, "self-loop", "self-loops") + ")"
                              : ""));
  print_field("components", grouped(info.components));
  print_field("edges between", grouped(info.dag_edges));
  std::string size = format_size(info.file_bytes);
  if (info.vertices > 0) {
    size += ", " + grouped(info.file_bytes / info.vertices) + " bytes a vertex";
  }
  print_field("file size", size);
  print_field("checksum", checksum_text(info.checksum));
  if (const auto layer = layer_of(index)) {
    print_field("layer", describe_layer(*layer));
    print_field("base checksum", checksum_text(layer->base_checksum));
  }
  const auto assignment = [](const auto& option) { return option.first + '=' + option.second; };
  print_field("options", joined(info.options, " ", assignment));
  for (const std::string& note : info.notes) print_field("note", note);

  std::cout << '\n';
  print_field("depth",
              grouped(depth_of(info)) + " (" + counted(info.levels, "level", "levels") + ")");
  print_field("reachable pairs", share_text(sample_pairs(index)));
  if (info.shape) {
    print_shape(index, info, *info.shape);
  } else {
    print_field("shape", "left out with the edges: sources, sinks, cycles and levels");
  }
  print_relation_table(info);
  print_sizes("sections", info.sections, info.file_bytes);
  print_sizes("parts of the method", info.parts, info.file_bytes);
}

/// A layer over a lean base has no components.
bool has_components(const Index& index) { return has_edges(index) || !layer_of(index); }

void print_vertex_json(const Index& index, Vertex vertex) {
  Json json{{"vertex", name_of(index, vertex)}, {"handle", static_cast<std::uint32_t>(vertex)}};
  if (has_components(index)) json["rank"] = component_of(index, vertex);
  if (const auto label = index.label(vertex)) json["label"] = json_name(*label);
  if (has_edges(index)) {
    const auto members = list_component(index, vertex);
    json["component"] = name_of(index, members.front());
    json["component_size"] = members.size();
    json["successors"] = json_names(index, list_successors(index, vertex));
    json["predecessors"] = json_names(index, list_predecessors(index, vertex));
  }
  Json& stored = json["stored"] = Json::object();
  for (const auto& [name, value] : describe(index, vertex)) stored[name] = value;
  print(json);
}

/// "12: a, b, c, d, e, f, ..."
std::string some_names(const Index& index, std::span<const Vertex> vertices) {
  constexpr std::size_t few = 6;
  std::string text = grouped(vertices.size());
  for (std::size_t i = 0; i < std::min(few, vertices.size()); ++i) {
    text.append(i == 0 ? ": " : ", ").append(index.name(vertices[i]));
  }
  return vertices.size() > few ? text + ", ..." : text;
}

void print_vertex_text(const Index& index, Vertex vertex) {
  constexpr int width = 28;
  const Info info = index.info();
  print_field("vertex", index.name(vertex), width);
  if (const auto label = index.label(vertex)) print_field("label", *label, width);
  print_field("handle", std::to_string(static_cast<std::uint32_t>(vertex)), width);
  if (has_components(index))
    print_field("rank of its component", std::to_string(component_of(index, vertex)), width);
  if (has_edges(index)) {
    print_field("vertices in its component", some_names(index, list_component(index, vertex)),
                width);
    print_field("successors", some_names(index, list_successors(index, vertex)), width);
    print_field("predecessors", some_names(index, list_predecessors(index, vertex)), width);
  }
  std::cout << "\nstored by " << printable(info.method) << '\n';
  for (const auto& [name, value] : describe(index, vertex)) print_field("  " + name, value, width);
}

}  // namespace

Exit inspect(Arguments arguments) {
  CommandLine line(
      {"inspect", "reach inspect INDEX [--vertex NAME] [--via RELATIONS] [--json]",
       "Shows the counts, the options used, the shape of the graph, and the size of each\n"
       "part of an index.",
       "reach inspect graph.reach"});
  line.option("vertex", "NAME", "show what is stored for this vertex instead");
  line.flag("json", "print JSON");
  declare_via(line);
  line.parse(arguments);
  const Index index = open_index(line, line.operands(1)[0]);
  if (const auto name = line.value("vertex")) {
    (line.has("json") ? print_vertex_json : print_vertex_text)(index, require_vertex(index, *name));
  } else {
    (line.has("json") ? print_json : print_text)(index);
  }
  return Exit::done;
}

}  // namespace reach::tool
