#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "reach/wording.hpp"

int main(int argc, char** argv) {
  // Most tests of a message hold for the library and the command alike.
  reach::set_option_wording(reach::as_flag);
  return doctest::Context(argc, argv).run();
}
