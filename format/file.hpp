// The frame of an index file: its header and its table of sections. README.md specifies them.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace reach::format {

static_assert(std::endian::native == std::endian::little, "records are read in place");

/// The high bit and the line ending reveal a transfer that treated the file as text.
inline constexpr std::array<char, 8> magic{'\x89', 'R', 'E', 'A', 'C', 'H', '\r', '\n'};

inline constexpr std::size_t section_alignment = 64;
inline constexpr std::size_t sections_in_first_page = 60;
inline constexpr std::uint64_t max_vertices = 0xFFFF'FFFE;

/// How vertex names are stored: see names.hpp.
enum class NameKind : std::uint32_t { dense = 0, bitmap = 1, sorted = 2, text = 3 };

/// `edges`, `components`, `dag_edges`, `levels`, `method` and `parameters` describe the main group.
struct Header {
  std::array<char, 8> magic;
  std::uint32_t version;
  std::uint32_t section_count;
  std::uint64_t file_bytes;
  std::uint64_t checksum;  ///< XXH3 of the whole FirstPage, with this field zero.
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
  std::array<std::uint64_t, 8> parameters;  ///< Each method defines their meaning.
  std::uint64_t last_entries_checksum;      ///< XXH3 of the entries beyond the first page.
  std::uint32_t coded_names;                ///< The number of text names that have no pattern.
  std::uint32_t name_digits;                ///< The largest number of digits in any pattern.
  std::array<std::uint64_t, 6> reserved;
};

/// A reader that does not know a section with this flag must refuse the file.
inline constexpr std::uint16_t section_required = 1;

struct Section {
  std::array<char, 32> name;  ///< ASCII, padded with zeros.
  std::uint64_t offset;
  std::uint64_t bytes;
  std::uint64_t checksum;  ///< XXH3 of the section's bytes.
  std::uint32_t record_bytes;
  std::uint16_t flags;
  std::uint16_t group;
};

/// Table entries that do not fit in the first page are stored at the end of the file.
struct FirstPage {
  Header header;
  std::array<Section, sections_in_first_page> sections;
};

static_assert(sizeof(Header) == 256 && sizeof(Section) == 64 && sizeof(FirstPage) == 4096);

/// Group 0 is the main group. Every other group also has these sections: a name and a GroupHeader.
inline constexpr std::uint16_t main_group = 0;
inline constexpr const char* group_name = "group.name";
inline constexpr const char* group_header = "group.header";

/// The fields of the header that differ from group to group.
struct GroupHeader {
  std::uint64_t edges;
  std::uint64_t components;
  std::uint64_t dag_edges;
  std::uint64_t levels;
  std::array<char, 32> method;
  std::array<std::uint64_t, 8> parameters;
};

static_assert(sizeof(GroupHeader) == 128);

/// Copies the per-group fields from a Header to a GroupHeader, or the reverse.
template <class From, class To>
constexpr void copy_group_fields(const From& from, To& to) {
  to.edges = from.edges;
  to.components = from.components;
  to.dag_edges = from.dag_edges;
  to.levels = from.levels;
  to.method = from.method;
  to.parameters = from.parameters;
}

/// *Nested* sections share a prefix, and one of them is a Header that stands in for the file's.
inline constexpr const char* nested_header = "header";

/// Lines of text about the build, in optional sections.
inline constexpr const char* options_section = "about.options";
inline constexpr const char* notes_section = "about.notes";

/// Rows of unequal length take two sections, named by appending these suffixes to the rows' name.
inline constexpr const char* row_starts = ".starts";
inline constexpr const char* row_items = ".items";

}  // namespace reach::format
