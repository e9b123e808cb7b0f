// reach/build.h and reach/update.h, on top of reach/builder.hpp and reach/update.hpp.
#include "reach/build.h"

#include <optional>
#include <thread>

#include "api/building/option_table.hpp"
#include "api/c/facts.hpp"
#include "api/c/handle.hpp"
#include "reach/update.h"
#include "reach/version.hpp"

using namespace reach;
using namespace reach::c;

struct reach_builder {
  static constexpr const char* noun = "builder";

  Builder& use() {
    if (!open) fail(Error::Kind::argument, "this builder has finished, or failed earlier");
    caller = std::this_thread::get_id();
    return *open;
  }

  std::thread::id caller = std::this_thread::get_id();  ///< The thread of the running call.
  std::optional<Builder> open;                          ///< Empty once finished or failed.
  std::optional<Facts> summary;
};

struct reach_changes {
  static constexpr const char* noun = "changes";

  Changes& use() const {
    if (!open) fail(Error::Kind::argument, "listing these changes failed earlier");
    return *open;
  }

  mutable std::optional<Changes> open;  ///< Empty once failed.
};

namespace {

/// `target` is a builder or changes. Any failure ends it, since it may hold half of a batch.
template <class Target, class Step>
reach_status attempt(Target* target, const Step& step) {
  const reach_status status = guarded([&] { step(required(target, Target::noun)->use()); });
  if (status != REACH_OK && target != nullptr) target->open.reset();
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

constexpr auto add_edge = [](auto& open, auto... edge) { open.add_edge(edge...); };

template <class Target, class Name, class Take = decltype(add_edge)>
reach_status give_edges(Target* target, const Name* from, const Name* to,
                        const reach_text* relations, std::size_t count, Take take = {}) {
  return attempt(target, [&](auto& open) {
    required(from, count, "from");
    required(to, count, "to");
    for (std::size_t i = 0; i < count; ++i) {
      const std::string_view relation =
          relations == nullptr ? "" : required(relations[i], "relation");
      std::invoke(take, open, name_of(from[i]), name_of(to[i]), relation);
    }
  });
}

template <class Target, class Name>
reach_status add_vertices(Target* target, const Name* names, std::size_t count) {
  return attempt(target, [&](auto& open) {
    for (const Name name : required(names, count, "names")) open.add_vertex(name_of(name));
  });
}

template <class Target, class Read>
reach_status give_file(Target* target, const char* path, const char* const* options, Read read) {
  return attempt(target, [&](auto& open) {
    (open.*read)(required(path, "path"), options_of(options, OptionGroups::input).input);
  });
}

template <class Add>
reach_status give_names(reach_builder* builder, const reach_text* vertices, const reach_text* names,
                        std::size_t count, Add add) {
  return attempt(builder, [&](Builder& open) {
    required(vertices, count, "vertices");
    required(names, count, "names");
    for (std::size_t i = 0; i < count; ++i) (open.*add)(name_of(vertices[i]), name_of(names[i]));
  });
}

/// Updates, and gives `receive` the facts. `where` is what `reach::update` takes after the changes.
template <class Source, class... Where>
Index apply_changes(const Source& source, const reach_changes* changes, unsigned flags,
                    reach_fact_receiver receive, void* context, const Where&... where) {
  require_known_flags(flags, REACH_UPDATE_STRICT);
  const UpdateResult result = update(source, required(changes, "changes")->use(), where...,
                                     {.strict = (flags & REACH_UPDATE_STRICT) != 0});
  Facts facts;
  facts.add(result.layer);
  facts.add("should_fold", std::uint64_t{result.should_fold});
  facts.add(result.inputs, result.warnings);
  if (receive != nullptr) facts.give(receive, context);
  return result.index;
}

Facts facts_of(const BuildSummary& summary) {
  Facts facts(summary.index, summary.index.shape.has_value());
  facts.add("memory", summary.memory);
  facts.add("scans", summary.scans);
  facts.add("contraction_rounds", summary.contraction_rounds);
  facts.add("spilled_bytes", summary.spilled_bytes);
  facts.add("scratch_bytes", summary.scratch_bytes);
  facts.add(summary.inputs, summary.warnings);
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
    BuildOptions chosen = options_of(options, OptionGroups::build | OptionGroups::tables).build;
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
  return give_file(builder, path, options, &Builder::add_file);
}

reach_status reach_builder_exclude_file(reach_builder* builder, const char* path,
                                        const char* const* options) {
  return give_file(builder, path, options, &Builder::exclude_file);
}

reach_status reach_builder_add_edge(reach_builder* builder, const char* from, size_t from_length,
                                    const char* to, size_t to_length, const char* relation,
                                    size_t relation_length) {
  const reach_text start{from, from_length};
  const reach_text end{to, to_length};
  const reach_text kind{relation, relation_length};
  return give_edges(builder, &start, &end, &kind, 1);
}

reach_status reach_builder_add_id_edge(reach_builder* builder, uint64_t from, uint64_t to,
                                       const char* relation, size_t relation_length) {
  const reach_text kind{relation, relation_length};
  return give_edges(builder, &from, &to, &kind, 1);
}

reach_status reach_builder_add_edges(reach_builder* builder, const reach_text* from,
                                     const reach_text* to, const reach_text* relations,
                                     size_t count) {
  return give_edges(builder, from, to, relations, count);
}

reach_status reach_builder_add_id_edges(reach_builder* builder, const uint64_t* from,
                                        const uint64_t* to, const reach_text* relations,
                                        size_t count) {
  return give_edges(builder, from, to, relations, count);
}

reach_status reach_builder_add_vertices(reach_builder* builder, const reach_text* names,
                                        size_t count) {
  return add_vertices(builder, names, count);
}

reach_status reach_builder_add_id_vertices(reach_builder* builder, const uint64_t* ids,
                                           size_t count) {
  return add_vertices(builder, ids, count);
}

reach_status reach_builder_add_aliases(reach_builder* builder, const reach_text* vertices,
                                       const reach_text* names, size_t count) {
  return give_names(builder, vertices, names, count, &Builder::add_alias);
}

reach_status reach_builder_add_labels(reach_builder* builder, const reach_text* vertices,
                                      const reach_text* names, size_t count) {
  return give_names(builder, vertices, names, count, &Builder::add_label);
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

reach_status reach_changes_open(reach_changes** changes) {
  return guarded([&] {
    *required(changes, "changes") = nullptr;
    set_option_wording(as_text);
    *changes = new reach_changes{Changes()};
  });
}

void reach_changes_close(reach_changes* changes) { delete changes; }

reach_status reach_changes_add_edges(reach_changes* changes, const reach_text* from,
                                     const reach_text* to, const reach_text* relations,
                                     size_t count) {
  return give_edges(changes, from, to, relations, count);
}

reach_status reach_changes_remove_edges(reach_changes* changes, const reach_text* from,
                                        const reach_text* to, const reach_text* relations,
                                        size_t count) {
  return give_edges(changes, from, to, relations, count, &Changes::remove_edge);
}

reach_status reach_changes_add_vertices(reach_changes* changes, const reach_text* names,
                                        size_t count) {
  return add_vertices(changes, names, count);
}

reach_status reach_changes_add_file(reach_changes* changes, const char* path,
                                    const char* const* options) {
  return give_file(changes, path, options, &Changes::add_file);
}

reach_status reach_changes_remove_file(reach_changes* changes, const char* path,
                                       const char* const* options) {
  return give_file(changes, path, options, &Changes::remove_file);
}

reach_status reach_update(const char* path, const reach_changes* changes, const char* output,
                          unsigned flags, reach_fact_receiver receive, void* context) {
  return guarded([&] {
    apply_changes(std::filesystem::path(required(path, "path")), changes, flags, receive, context,
                  required(output, "output"));
  });
}

reach_status reach_update_in_memory(const reach_index* index, const reach_changes* changes,
                                    unsigned flags, reach_fact_receiver receive, void* context,
                                    reach_index** changed) {
  return guarded([&] {
    *required(changed, "changed") = nullptr;
    // An index passes between the two shared libraries, which must agree on its layout.
    if (std::string_view(reach_version()) != version()) {
      fail(Error::Kind::unsupported, "libreach.so is of release ", reach_version(),
           ", and libreach-c-builder.so of ", version(), "; install both from one release");
    }
    *changed = new reach_index(apply_changes(index_of(index), changes, flags, receive, context));
  });
}
