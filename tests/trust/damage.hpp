// Damaging an index, and then running every query on it. The tests and the fuzzer share this.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

#include "base/random.hpp"
#include "format/file.hpp"
#include "os/file_descriptor.hpp"

namespace reach::test {

/// The first page of `file`, which must have one.
format::FirstPage first_page_of(std::span<const char> file);
void set_first_page(std::span<char> file, const format::FirstPage& page);

/// The bytes of a section; empty if the table puts it outside the file.
std::span<char> bytes_of(std::span<char> file, const format::Section& section);

/// The table entries at the end of the file; empty if there are none, or the file is too short.
std::span<char> last_entries_of(std::span<char> file);

/// Recomputes every checksum.
void reseal(std::span<char> file);

/// The header, an entry of the table, or a section: each equally likely, whatever its size.
std::span<char> some_region(std::span<char> file, Random& random);

/// Changes a number in `region` to a value that is likely to be just or far out of bounds.
void change_a_number(std::span<char> region, Random& random);

/// A file in memory that has a path, to be opened thousands of times a second.
class MemoryFile {
 public:
  MemoryFile();
  const std::filesystem::path& holding(std::span<const char> bytes);

 private:
  File file_;
  std::filesystem::path path_;
};

/// Opens the file and calls all that a reader can call, ignoring each Error. Throws
/// std::logic_error if a call returns a vertex that the index does not have, or too many. Returns
/// whether the file could be opened.
bool ask_everything(const std::filesystem::path& path);

}  // namespace reach::test
