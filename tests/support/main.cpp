#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "reach/wording.hpp"

int main(int argc, char** argv) {
  // Messages name options as flags, so that one test serves both the library and the command.
  reach::set_option_wording(reach::as_flag);
  return doctest::Context(argc, argv).run();
}
