#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace reach::test {

/// A temporary folder that is removed with this object, and in which the command can be run.
class Sandbox {
 public:
  struct Result {
    int status;
    std::string out;
    std::string err;
  };

  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return folder_ / name;
  }

  /// Returns the file's path.
  std::filesystem::path write(const std::string& name, std::string_view content);
  [[nodiscard]] std::string read(const std::string& name) const;

  /// Runs a line of bash in the folder, where `reach` is the command under test.
  Result run(const std::string& line);

 private:
  std::filesystem::path folder_;
};

/// The path of the command under test.
std::filesystem::path command_path();

/// The folder of real graphs that REACH_DATA names. Without it, says that the test is skipped.
std::optional<std::filesystem::path> data_folder();

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace reach::test
