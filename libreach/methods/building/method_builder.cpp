#include "methods/building/method_builder.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/fail.hpp"
#include "external/allowance.hpp"
#include "methods/table.hpp"
#include "store/frame.hpp"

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

}  // namespace

std::string_view Settings::word(std::string_view name) const {
  for (const auto& [each, value] : values_) {
    if (each == name) return value;
  }
  throw std::logic_error(concat("the method has no option ", name));
}

std::uint64_t Settings::number(std::string_view name) const {
  return integer_id(word(name)).value();
}

std::optional<std::uint64_t> ChosenMethod::memory_bound(GraphSize size) const {
  return builder.memory_bound == nullptr ? 0 : builder.memory_bound(size, settings);
}

void ChosenMethod::write(const Job& job) const {
  try {
    builder.write(job);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::memory || error.code() || builder.memory_bound == nullptr)
      throw;
    const auto bound = memory_bound({job.dag.components, job.dag.edges()});
    fail(Error::Kind::memory, "method ", text_of(job.file.header().method),
         " keeps the condensed graph (", job.dag.components, " components, ", job.dag.edges(),
         " edges) and its labels in memory, and they do not fit; ",
         bound ? concat("pass ", memory_flag_for(*bound), ", or")
               : "their size is not known beforehand, so",
         " use ", option("method", BuildOptions().method), ", which spills to disk");
  }
}

ChosenMethod choose_method(const BuildOptions& options) {
  const auto all = builders();
  for (const NamedBuilder& method : all) {
    if (method.name != options.method) continue;
    if (options.max_size && !method.builder.heeds_max_size) {
      fail(Error::Kind::argument, option("max_size"), " is no option of method ", method.name,
           "; use ", all.front().name);
    }
    return {method.builder, checked_settings(method, options.method_options)};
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
