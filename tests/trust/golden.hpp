// The index files that earlier versions wrote.
#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace reach::test {

/// A lean index of a short path, with groups enough to have more than 60 sections.
inline constexpr const char* file_with_groups = "trust/groups.reach";

/// Has patterns, phrases, hidden nodes and cycles, which need a larger graph than the golden one.
/// independent_graph_test.py has its edges.
inline constexpr const char* packed_file = "trust/packed.reach";

/// The default method with hidden nodes and their words, and with long lists along the edges.
/// independent_reader_test.py has their edges.
inline constexpr const char* file_with_hidden_nodes = "trust/hidden_nodes.reach";
inline constexpr const char* file_with_long_lists = "trust/long_lists.reach";
/// The same file has the edges of this one, whose words have landmark paths.
inline constexpr const char* file_with_paths = "trust/paths.reach";
/// It also has those of this one, whose edges are numbered by component.
inline constexpr const char* file_by_component = "trust/by_component.reach";

/// And of this one, which has places and lists in both directions.
inline constexpr const char* file_with_places = "trust/places.reach";

/// Has aliases, labels and obsolete terms. independent_aliases_test.py has its ontology.
inline constexpr const char* file_with_aliases = "trust/aliases.reach";

inline std::vector<std::filesystem::path> golden_files() {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("golden")) {
    if (entry.path().extension() == ".reach") files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

inline std::string content_of(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

}  // namespace reach::test
