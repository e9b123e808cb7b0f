// The frame of an index file: its header and its table of sections. README.md has the prose.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace reach::format {

static_assert(std::endian::native == std::endian::little, "records are read in place");

/// The high bit and the line ends expose a transfer that took the file for text.
inline constexpr std::array<char, 8> magic{'\x89', 'R', 'E', 'A', 'C', 'H', '\r', '\n'};
inline constexpr std::uint32_t version = 1;

inline constexpr std::size_t section_alignment = 64;
inline constexpr std::size_t max_sections = 60;
inline constexpr std::uint64_t max_vertices = 0xFFFF'FFFE;

/// How vertex names are stored: see names.hpp.
enum class NameKind : std::uint32_t { dense = 0, bitmap = 1, sorted = 2, text = 3 };

struct Header {
  std::array<char, 8> magic;
  std::uint32_t version;
  std::uint32_t section_count;
  std::uint64_t file_bytes;
  std::uint64_t checksum;  ///< XXH3 of the whole Front, with this field zero.
  std::uint64_t vertices;
  std::uint64_t edges;  ///< As read: repeats and self-loops count.
  std::uint64_t components;
  std::uint64_t dag_edges;  ///< Distinct edges between components.
  std::uint64_t lowest_id;
  std::uint64_t highest_id;
  NameKind name_kind;
  std::uint32_t directory_shift;
  std::uint64_t levels;  ///< Components on the longest path.
  std::array<char, 32> method;
  std::array<std::uint64_t, 8> parameters;  ///< The method says what they mean.
  std::array<std::uint64_t, 8> reserved;
};

/// A reader that does not know a section with this flag must refuse the file.
inline constexpr std::uint32_t section_required = 1;

struct Section {
  std::array<char, 32> name;  ///< ASCII, padded with zeros.
  std::uint64_t offset;
  std::uint64_t bytes;
  std::uint64_t checksum;  ///< XXH3 of those bytes.
  std::uint32_t record_bytes;
  std::uint32_t flags;
};

/// The first page of the file, and all that opening it reads.
struct Front {
  Header header;
  std::array<Section, max_sections> sections;
};

static_assert(sizeof(Header) == 256 && sizeof(Section) == 64 && sizeof(Front) == 4096);

/// Lines of text about the build, in optional sections.
inline constexpr const char* options_section = "about.options";
inline constexpr const char* notes_section = "about.notes";

/// Rows of unequal length take two sections, the name of the rows and these endings.
inline constexpr const char* row_starts = ".starts";
inline constexpr const char* row_items = ".items";

}  // namespace reach::format
