#include "tools/common/index_output.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <utility>

#include "format/aliases.hpp"
#include "reach/text.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"

namespace reach::tool {
namespace {

/// Names the largest parts of an index that outgrew its input files. A pipe counts as empty.
void print_largest_parts(const BuildSummary& summary) {
  constexpr std::uint64_t small_index = std::uint64_t{64} << 10U;
  if (summary.inputs.empty()) return;
  std::uint64_t input_bytes = 0;
  for (const InputReport& input : summary.inputs) {
    std::error_code no_size;
    const std::uint64_t bytes = std::filesystem::file_size(input.file, no_size);
    if (!no_size) input_bytes += bytes;
  }
  if (summary.index.file_bytes <= std::max(input_bytes, small_index)) return;

  std::vector<Info::Part> parts = summary.index.parts;
  Info::Part& sets = parts.emplace_back(Info::Part{"the labels of --via"});
  Info::Part aliases{"aliases"};
  for (const Info::Section& section : summary.index.sections) {
    if (section.name.find('/') != std::string::npos) sets.bytes += section.bytes;
    if (section.name.starts_with(format::aliases::prefix)) aliases.bytes += section.bytes;
  }
  parts.push_back(aliases);
  Info::Part rest{"names and edges", summary.index.file_bytes};
  for (const Info::Part& part : parts) rest.bytes -= std::min(rest.bytes, part.bytes);
  parts.push_back(rest);
  std::ranges::stable_sort(parts, std::greater(), &Info::Part::bytes);
  const char* before = "  most of the room went to ";
  for (std::size_t i = 0; i < std::min<std::size_t>(3, parts.size()); ++i) {
    std::cerr << std::exchange(before, ", ") << parts[i].name << " (" << format_size(parts[i].bytes)
              << ")";
  }
  std::cerr << '\n';
}

/// Prints the most frequent relations first.
void print_relations(const Info& index) {
  constexpr std::size_t few = 12;
  std::vector<Info::Relation> relations = index.relations;
  if (relations.empty()) return;
  std::ranges::stable_sort(relations, std::greater(), &Info::Relation::edges);
  const char* before = "  relations: ";
  for (std::size_t i = 0; i < std::min(few, relations.size()); ++i) {
    std::cerr << std::exchange(before, ", ") << printable(relations[i].name) << " ("
              << grouped(relations[i].edges) << ")";
  }
  if (relations.size() > few) std::cerr << " and " << grouped(relations.size() - few) << " more";
  std::cerr << '\n';
}

}  // namespace

void declare_output_and_resources(CommandLine& line) {
  line.option("output,o", "INDEX", "the index to write; a file there is replaced in one step");
  declare_options(line, OptionGroups::resources);
}

std::string output_of(const CommandLine& line) {
  const auto output = line.value("output");
  if (!output) line.refuse("say where the index goes with -o INDEX");
  return *output;
}

std::string describe_layer(const LayerInfo& layer) {
  return counted(layer.added_edges, "edge", "edges") + " added, " + grouped(layer.removed_edges) +
         " removed, " + counted(layer.added_vertices, "new vertex", "new vertices") + ", over " +
         layer.base;
}

void print_summary(const std::string& output, const BuildSummary& summary,
                   std::chrono::steady_clock::time_point start) {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  for (const InputReport& input : summary.inputs) print_report(input);
  const Info& index = summary.index;
  std::cerr << printable(output) << ": " << counted(index.vertices, "vertex", "vertices") << ", "
            << counted(index.edges, "edge", "edges") << ", "
            << counted(index.components, "component", "components") << "; "
            << format_size(index.file_bytes) << " in " << fixed(elapsed.count(), 2) << " s\n";
  if (summary.spilled_bytes > 0) {
    std::cerr << "  within " << format_size(summary.memory) << ": "
              << counted(summary.scans, "scan", "scans") << ", "
              << counted(summary.contraction_rounds, "contraction round", "contraction rounds")
              << ", " << format_size(summary.spilled_bytes) << " spilled, "
              << format_size(summary.scratch_bytes) << " of scratch space\n";
  }
  if (index.aliases > 0) std::cerr << "  " << counted(index.aliases, "alias", "aliases") << '\n';
  print_relations(index);
  print_largest_parts(summary);
  for (const std::string& note : index.notes) std::cerr << "  " << note << '\n';
  for (const std::string& warning : summary.warnings) print_warning(warning);
}

}  // namespace reach::tool
