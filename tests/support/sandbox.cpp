#include "support/sandbox.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>

#include "base/fail.hpp"

namespace reach::test {

Sandbox::Sandbox() {
  std::string name = std::filesystem::temp_directory_path() / "reach-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) fail_system(name, ": cannot create");
  folder_ = name;
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::filesystem::path Sandbox::write(const std::string& name, std::string_view content) {
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return folder_ / name;
}

std::string Sandbox::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return content.str();
}

Sandbox::Result Sandbox::run(const std::string& line) {
  Sandbox aside;  // A second folder, so that this function adds no files to the first.
  aside.write("script", concat("cd '", folder_.native(), "'\nPATH='",
                               command_path().parent_path().native(), "':$PATH\n", line, "\n"));
  // NOLINTNEXTLINE(bugprone-command-processor): these tests are lines of shell.
  const int status = std::system(
      concat("cd '", aside.folder_.native(), "' && bash script </dev/null >out 2>err").c_str());
  return {WEXITSTATUS(status), aside.read("out"), aside.read("err")};
}

std::filesystem::path command_path() { return REACH_COMMAND; }

std::optional<std::filesystem::path> data_folder() {
  if (const char* const folder = std::getenv("REACH_DATA"); folder != nullptr && *folder != 0) {
    return folder;
  }
  std::cout << "SKIPPED: set REACH_DATA to a folder of real graphs\n";
  return std::nullopt;
}

}  // namespace reach::test
