#include <iostream>

#include "command_line.hpp"
#include "reach/index.hpp"
#include "reach/text.hpp"

namespace reach::tool {

Exit verify(Words words) {
  CommandLine line(
      {"verify", "reach verify INDEX",
       "Reads the whole index. Exits with 0 if it is sound, with 1 if it is damaged or\n"
       "no index, and with 2 if it cannot be read.",
       "reach verify graph.reach"});
  line.parse(words);
  const std::string path = line.operands(1)[0];
  try {
    Index::open(path).verify();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::damaged && error.kind() != Error::Kind::not_index) throw;
    std::cerr << "reach: " << error.what() << '\n';
    return Exit::no;
  }
  std::cout << printable(path) << ": sound\n";
  return Exit::done;
}

}  // namespace reach::tool
