#include "methods/building/method_builder.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/fail.hpp"
#include "external/allowance.hpp"
#include "methods/method_list.hpp"
#include "reach/text.hpp"

namespace reach {

#define REACH_DECLARE(name, id) MethodBuilder builder_##id();
REACH_METHODS(REACH_DECLARE)

namespace {

struct NamedBuilder {
  std::string_view name;
  MethodBuilder builder;
};

std::vector<NamedBuilder> builders() {
#define REACH_LIST(name, id) {name, builder_##id()},
  return {REACH_METHODS(REACH_LIST)};
}

void check_value(const OptionRule& rule, std::string_view value) {
  if (std::find(rule.words.begin(), rule.words.end(), value) != rule.words.end()) return;
  const auto number = integer_id(value);
  if (rule.most > 0 && number && *number >= rule.least && *number <= rule.most) return;

  std::string allowed = joined(rule.words, ", ");
  if (rule.most > 0) {
    allowed +=
        concat(allowed.empty() ? "" : ", or ", "a number from ", rule.least, " to ", rule.most);
  }
  fail(Error::Kind::argument, option("method_options", rule.name), " cannot be ", in_quotes(value),
       "; it takes ", allowed);
}

Settings checked_settings(const NamedBuilder& method, std::map<std::string, std::string> given) {
  Settings::Values values;
  for (const OptionRule& rule : method.builder.options) {
    const auto entry = given.extract(std::string(rule.name));
    values.emplace_back(rule.name, entry ? entry.mapped() : rule.default_value);
    check_value(rule, values.back().second);
  }
  if (!given.empty()) {
    const std::string own = joined(method.builder.options, ", ", [](const OptionRule& rule) {
      return option("method_options", rule.name);
    });
    fail(Error::Kind::argument, option("method_options", given.begin()->first),
         " is no option of method ", method.name, ", which takes ", own.empty() ? "none" : own);
  }
  return Settings(std::move(values));
}

/// The advice that ends a message about too little memory.
std::string memory_advice(MemoryNeed need) {
  return concat(need.most ? concat("pass ", memory_flag_for(*need.most), ", or")
                          : concat("they take at least ", format_size(need.least),
                                   ", and how much more is not known beforehand, so"),
                " use ", option("method", BuildOptions().method), ", which spills to disk");
}

}  // namespace

std::string_view Settings::word(std::string_view name) const {
  for (const auto& [each, value] : values_) {
    if (each == name) return value;
  }
  throw std::logic_error(concat("the method has no option ", name));
}

std::uint32_t Settings::number(std::string_view name) const {
  return static_cast<std::uint32_t>(integer_id(word(name)).value());
}

MemoryNeed ChosenMethod::memory_need(GraphSize size) const {
  return builder.memory_need == nullptr ? MemoryNeed() : builder.memory_need(size, settings);
}

std::optional<std::string> ChosenMethod::warning(const Budget& budget, std::uint64_t vertices,
                                                 std::optional<std::uint64_t> edges) const {
  // An input's header may declare any counts. Clamp them, so that no arithmetic overflows.
  const GraphSize size{std::min(vertices, std::uint64_t{format::max_vertices}),
                       std::min(edges.value_or(0), std::uint64_t{1} << 56U)};
  if (!outgrows(budget, size)) return std::nullopt;
  MemoryNeed need = memory_need(size);
  if (!edges) need.most.reset();
  return concat("method ", name, " keeps the graph (", vertices, " vertices",
                edges ? concat(", ", *edges, " edges") : "",
                ") and its labels in memory, and they will not fit unless cycles shrink it; ",
                memory_advice(need));
}

void ChosenMethod::refuse(GraphSize least, GraphSize most) const {
  const bool known = least.components == most.components;
  fail(Error::Kind::memory, "method ", name, " keeps the condensed graph (",
       known ? concat(least.components, " components, ", least.edges, " edges")
             : concat("at least ", least.components, " components"),
       ") and its labels in memory, and they do not fit; ",
       memory_advice({memory_need(least).least, memory_need(most).most}));
}

void ChosenMethod::write(const Job& job) const {
  try {
    builder.write(job);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::memory || error.code() || builder.memory_need == nullptr)
      throw;
    const GraphSize size{job.dag.components, job.dag.edges()};
    refuse(size, size);
  }
}

ChosenMethod choose_method(const BuildOptions& options) {
  const auto all = builders();
  for (const NamedBuilder& method : all) {
    if (method.name != options.method) continue;
    if (options.max_size && !method.builder.supports_max_size) {
      fail(Error::Kind::argument, option("max_size"), " is no option of method ", method.name,
           "; use ", all.front().name);
    }
    return {method.name, method.builder, checked_settings(method, options.method_options)};
  }
  fail(Error::Kind::argument, "there is no method ", in_quotes(options.method), "; there are ",
       joined(all, ", ", &NamedBuilder::name));
}

std::vector<MethodInfo> methods() {
  std::vector<MethodInfo> infos;
  for (const NamedBuilder& method : builders()) {
    MethodInfo& info = infos.emplace_back(MethodInfo{std::string(method.name), {}});
    for (const OptionRule& rule : method.builder.options) {
      info.options.push_back(
          {std::string(rule.name), std::string(rule.default_value), std::string(rule.help)});
    }
  }
  return infos;
}

}  // namespace reach
