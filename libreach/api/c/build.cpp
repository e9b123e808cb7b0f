// reach/build.h, on top of reach/builder.hpp.
#include "reach/build.h"

#include <optional>
#include <thread>

#include "api/building/option_table.hpp"
#include "api/c/boundary.hpp"
#include "api/c/facts.hpp"

using namespace reach;
using namespace reach::c;

struct reach_builder {
  std::thread::id caller = std::this_thread::get_id();  ///< The thread of the running call.
  std::optional<Builder> open;                          ///< Empty once finished or failed.
  std::optional<Facts> summary;
};

namespace {

/// Any failure ends the build, since the builder may hold half of a batch.
template <class Step>
reach_status attempt(reach_builder* builder, const Step& step) {
  const reach_status status = guarded([&] {
    if (!required(builder, "builder")->open) {
      fail(Error::Kind::argument, "this builder has finished, or failed earlier");
    }
    builder->caller = std::this_thread::get_id();
    step(*builder->open);
  });
  if (status != REACH_OK && builder != nullptr) builder->open.reset();
  return status;
}

/// `texts` ends with a null pointer, or is a null pointer.
OptionValues options_of(const char* const* texts, unsigned groups) {
  std::vector<std::string> list;
  for (; texts != nullptr && *texts != nullptr; ++texts) list.emplace_back(*texts);
  return parse_options(list, groups);
}

std::string_view name_of(reach_text name) { return required(name, "name"); }
std::uint64_t name_of(std::uint64_t id) { return id; }

template <class Name>
reach_status add_edges(reach_builder* builder, const Name* from, const Name* to,
                       const reach_text* relations, std::size_t count) {
  return attempt(builder, [&](Builder& open) {
    required(from, count, "from");
    required(to, count, "to");
    for (std::size_t i = 0; i < count; ++i) {
      const std::string_view relation =
          relations == nullptr ? "" : required(relations[i], "relation");
      open.add_edge(name_of(from[i]), name_of(to[i]), relation);
    }
  });
}

template <class Name>
reach_status add_vertices(reach_builder* builder, const Name* names, std::size_t count) {
  return attempt(builder, [&](Builder& open) {
    for (const Name name : required(names, count, "names")) open.add_vertex(name_of(name));
  });
}

Facts facts_of(const BuildSummary& summary) {
  Facts facts(summary.index, summary.index.shape.has_value());
  facts.add("memory", summary.memory);
  facts.add("scans", summary.scans);
  facts.add("contraction_rounds", summary.contraction_rounds);
  facts.add("spilled_bytes", summary.spilled_bytes);
  facts.add("scratch_bytes", summary.scratch_bytes);
  for (const InputReport& input : summary.inputs) {
    facts.add("input_format", input.file, input.format);
    facts.add("input_description", input.file, input.description);
    facts.add("skipped_lines", input.file, input.skipped_lines);
    for (const std::string& warning : input.warnings) facts.add("warning", input.file, warning);
  }
  for (const std::string& warning : summary.warnings) facts.add("warning", warning);
  return facts;
}

const Facts& summary_of(const reach_builder* builder) {
  if (!required(builder, "builder")->summary) {
    fail(Error::Kind::argument, "only a builder that has finished has a summary");
  }
  return *builder->summary;
}

}  // namespace

reach_status reach_builder_open(const char* output, const char* const* options,
                                reach_progress_handler on_progress, void* context,
                                reach_builder** builder) {
  return guarded([&] {
    *required(builder, "builder") = nullptr;
    set_option_wording(as_text);
    auto made = std::make_unique<reach_builder>();
    BuildOptions chosen = options_of(options, OptionGroups::build).build;
    if (on_progress != nullptr) {
      const ProgressCallback tell{on_progress, context};
      // A stage reports on the thread that started it. If that thread has ended since an earlier
      // call, a worker may have its id now.
      chosen.on_progress = [tell, &caller = made->caller](const Progress& progress) {
        if (std::this_thread::get_id() == caller) tell(progress);
      };
      chosen.on_memory_warning = [tell](const std::string& warning) { tell({}, warning.c_str()); };
    }
    made->open.emplace(required(output, "output"), chosen);
    *builder = made.release();
  });
}

void reach_builder_close(reach_builder* builder) { delete builder; }

reach_status reach_builder_add_file(reach_builder* builder, const char* path,
                                    const char* const* options) {
  return attempt(builder, [&](Builder& open) {
    open.add_file(required(path, "path"), options_of(options, OptionGroups::input).input);
  });
}

reach_status reach_builder_exclude_file(reach_builder* builder, const char* path,
                                        const char* const* options) {
  return attempt(builder, [&](Builder& open) {
    open.exclude_file(required(path, "path"), options_of(options, OptionGroups::input).input);
  });
}

reach_status reach_builder_add_edge(reach_builder* builder, const char* from, size_t from_length,
                                    const char* to, size_t to_length, const char* relation,
                                    size_t relation_length) {
  const reach_text start{from, from_length};
  const reach_text end{to, to_length};
  const reach_text kind{relation, relation_length};
  return add_edges(builder, &start, &end, &kind, 1);
}

reach_status reach_builder_add_id_edge(reach_builder* builder, uint64_t from, uint64_t to,
                                       const char* relation, size_t relation_length) {
  const reach_text kind{relation, relation_length};
  return add_edges(builder, &from, &to, &kind, 1);
}

reach_status reach_builder_add_edges(reach_builder* builder, const reach_text* from,
                                     const reach_text* to, const reach_text* relations,
                                     size_t count) {
  return add_edges(builder, from, to, relations, count);
}

reach_status reach_builder_add_id_edges(reach_builder* builder, const uint64_t* from,
                                        const uint64_t* to, const reach_text* relations,
                                        size_t count) {
  return add_edges(builder, from, to, relations, count);
}

reach_status reach_builder_add_vertices(reach_builder* builder, const reach_text* names,
                                        size_t count) {
  return add_vertices(builder, names, count);
}

reach_status reach_builder_add_id_vertices(reach_builder* builder, const uint64_t* ids,
                                           size_t count) {
  return add_vertices(builder, ids, count);
}

reach_status reach_builder_finish(reach_builder* builder) {
  return attempt(builder, [&](Builder& open) {
    builder->summary = facts_of(open.finish());
    builder->open.reset();
  });
}

reach_status reach_builder_summary(const reach_builder* builder, reach_fact_receiver receive,
                                   void* context) {
  return guarded([&] { summary_of(builder).give(required(receive, "receive"), context); });
}

reach_status reach_builder_summary_number(const reach_builder* builder, const char* key,
                                          uint64_t* number) {
  return guarded(
      [&] { *required(number, "number") = summary_of(builder).number(required(key, "key")); });
}

reach_status reach_builder_choices(reach_fact_receiver receive, void* context) {
  return guarded([&] {
    Facts facts;
    for (const std::string& format : input_formats()) facts.add("format", format, "");
    for (const MethodInfo& method : methods()) {
      facts.add("method", method.name, "");
      for (const MethodInfo::Option& own : method.options) {
        facts.add("method_option", own.name, own.default_value);
      }
    }
    facts.give(required(receive, "receive"), context);
  });
}
