// The reach side of compare.py. `explore_timer INDEX` reads rounds from standard input, one a line:
//
//     path FROM TO FROM TO ...
//     descendants VERTEX VERTEX ...
//
// For each it prints a line: the processor seconds that the round took, then the size of each
// answer.
#include <ctime>
#include <iostream>
#include <iterator>
#include <sstream>

#include "reach/explore.hpp"

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: explore_timer INDEX");
  const reach::Index index = reach::Index::open(argv[1], {.prefault = true});
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    const auto vertex = [&](std::size_t i) { return index.find(words.at(i)).value(); };
    const bool paths = words.at(0) == "path";

    std::vector<std::size_t> sizes;
    const std::clock_t start = std::clock();
    for (std::size_t i = 1; i < words.size(); i += paths ? 2 : 1) {
      sizes.push_back(paths ? reach::shortest_path(index, vertex(i), vertex(i + 1)).size()
                            : reach::descendants(index, vertex(i)).size());
    }
    std::cout << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    for (const std::size_t size : sizes) std::cout << ' ' << size;
    std::cout << std::endl;
  }
} catch (const std::exception& error) {
  std::cerr << "explore_timer: " << error.what() << '\n';
  return 2;
}
