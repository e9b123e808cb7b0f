#include "api/building/recorded_options.hpp"

#include "compat/format1.hpp"
#include "external/allowance.hpp"
#include "view/layer.hpp"

namespace reach {

Info plain_info(const Index& index) {
  const auto& layer = index.state().layer;
  return (layer ? Index(layer->base()) : index).info();
}

BuildOptions recorded_options(const Info& index) {
  BuildOptions options;
  options.method = index.method;
  options.via = index.labelled_sets;
  for (const auto& [name, value] : index.options) {
    if (name == "memory") {
      if (integer_id(value) <= default_memory()) options.memory = integer_id(value);
    } else if (name == "max-size") {
      options.max_size = integer_id(value);
    } else if (name != "method" && name != "lean") {
      options.method_options[name] = value;
    }
  }
  format1::drop_recorded_defaults(index, options.method_options);
  return options;
}

void inherit_from_base(const Info& base, BuildOptions& options) {
  const BuildOptions recorded = recorded_options(base);
  if (options.via.empty()) options.via = recorded.via;
  if (options.method_is_chosen || options.method != BuildOptions().method ||
      !options.method_options.empty()) {
    return;
  }
  options.method = recorded.method;
  options.method_options = recorded.method_options;
}

}  // namespace reach
