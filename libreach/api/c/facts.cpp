#include "api/c/facts.hpp"

#include "base/fail.hpp"

namespace reach::c {

Facts::Facts(const Info& info, bool has_edges) {
  add("format_version", info.format_version);
  add("checksum", info.checksum);
  add("file_bytes", info.file_bytes);
  add("vertices", info.vertices);
  add("edges", info.edges);
  add("components", info.components);
  add("dag_edges", info.dag_edges);
  add("levels", info.levels);
  add("aliases", info.aliases);
  add("has_edges", std::uint64_t{has_edges});
  if (info.shape) {
    add("distinct_edges", info.shape->distinct_edges);
    add("self_loops", info.shape->self_loops);
    add("sources", info.shape->sources);
    add("sinks", info.shape->sinks);
    add("cyclic_components", info.shape->cyclic_components);
    for (std::size_t bar = 0; bar < info.shape->histogram.size(); ++bar) {
      add("levels_from", concat(bar * info.shape->levels_per_bar), info.shape->histogram[bar]);
    }
  }
  add("method", info.method);
  add("names", info.names);
  for (const auto& note : info.notes) add("note", note);
  for (const auto& set : info.labelled_sets) add("labelled_set", joined(set, ","));
  for (const auto& [name, value] : info.options) add("option", name, value);
  for (const auto& relation : info.relations) add("relation", relation.name, relation.edges);
  for (const auto& section : info.sections) add("section", section.name, section.bytes);
  for (const auto& part : info.parts) add("part", part.name, part.bytes);
}

void Facts::add(const char* key, std::string name, std::uint64_t number) {
  facts_.push_back({key, std::move(name), {}, number, true});
}

void Facts::add(const char* key, std::string name, std::string text) {
  facts_.push_back({key, std::move(name), std::move(text), 0, false});
}

void Facts::add(const LayerInfo& layer) {
  add("base", layer.base);
  add("base_checksum", layer.base_checksum);
  add("added_edges", layer.added_edges);
  add("removed_edges", layer.removed_edges);
  add("added_vertices", layer.added_vertices);
}

void Facts::add(const std::vector<InputReport>& inputs, const std::vector<std::string>& warnings) {
  for (const InputReport& input : inputs) {
    add("input_format", input.file, input.format);
    add("input_description", input.file, input.description);
    add("skipped_lines", input.file, input.skipped_lines);
    for (const std::string& warning : input.warnings) add("warning", input.file, warning);
  }
  for (const std::string& warning : warnings) add("warning", warning);
}

void Facts::give(reach_fact_receiver receive, void* context) const {
  for (const Fact& fact : facts_) {
    const reach_fact given{fact.key,
                           {fact.name.c_str(), fact.name.size()},
                           {fact.text.c_str(), fact.text.size()},
                           fact.number};
    if (receive(context, &given) != 0) return;
  }
}

std::uint64_t Facts::number(std::string_view key) const {
  std::vector<std::string_view> keys;
  for (const Fact& fact : facts_) {
    if (!fact.is_number || !fact.name.empty()) continue;
    if (fact.key == key) return fact.number;
    keys.emplace_back(fact.key);
  }
  fail(Error::Kind::argument, "there is no number ", in_quotes(key), "; there are ",
       joined(keys, ", "));
}

}  // namespace reach::c
