#include "methods/building/method_builder.hpp"

#include <algorithm>
#include <stdexcept>

#include "base/fail.hpp"
#include "methods/table.hpp"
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
  fail(Error::Kind::argument, "--", rule.name, " cannot be '", printable(value), "'; it takes ",
       allowed);
}

Settings settle(const NamedBuilder& method, std::map<std::string, std::string> given) {
  Settings::Values values;
  for (const OptionRule& rule : method.builder.options) {
    const auto entry = given.extract(std::string(rule.name));
    values.emplace_back(rule.name, entry ? entry.mapped() : rule.default_value);
    check_value(rule, values.back().second);
  }
  if (!given.empty()) {
    const std::string own = joined(method.builder.options, ", ",
                                   [](const OptionRule& rule) { return concat("--", rule.name); });
    fail(Error::Kind::argument, "--", printable(given.begin()->first), " is no option of method ",
         method.name, ", which takes ", own.empty() ? "none" : own);
  }
  return Settings(std::move(values));
}

}  // namespace

std::string_view Settings::word(std::string_view name) const {
  for (const auto& [option, value] : values_) {
    if (option == name) return value;
  }
  throw std::logic_error(concat("the builder has no option ", name));
}

std::uint64_t Settings::number(std::string_view name) const {
  return integer_id(word(name)).value();
}

ChosenMethod choose_method(const BuildOptions& options) {
  const auto all = builders();
  for (const NamedBuilder& method : all) {
    if (method.name != options.method) continue;
    if (options.max_size && !method.builder.heeds_max_size) {
      fail(Error::Kind::argument, "--max-size is no option of method ", method.name, "; use ",
           all.front().name);
    }
    return {method.builder, settle(method, options.method_options)};
  }
  fail(Error::Kind::argument, "there is no method '", printable(options.method), "'; there are ",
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
