#include "methods/answerer.hpp"

#include "methods/method_list.hpp"
#include "reach/text.hpp"

namespace reach {

#define REACH_DECLARE(name, id) std::unique_ptr<Answerer> open_##id(IndexFile& file);
REACH_METHODS(REACH_DECLARE)

std::unique_ptr<Answerer> open_method(IndexFile& file) {
  const std::string_view method = text_of(file.header().method);
#define REACH_OPEN(name, id) \
  if (method == (name)) return open_##id(file);
  REACH_METHODS(REACH_OPEN)
  fail(Error::Kind::unsupported, file.name(), ": method ", in_quotes(method),
       " needs a newer release of reach");
}

}  // namespace reach
