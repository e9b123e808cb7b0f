#include "store/frame.hpp"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <numeric>
#include <span>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "format/format_version.hpp"

namespace reach {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view magic(format::magic.data(), format::magic.size());

template <class... Parts>
[[noreturn]] void damaged(const FrameSource& file, const Parts&... parts) {
  fail(Error::Kind::damaged, file.name, ": damaged: ", parts...);
}

bool checksum_holds(const format::FirstPage& page) {
  return page.header.checksum == checksum_of(page);
}

bool is_text(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) {
    return byte >= ' ' || byte == '\t' || byte == '\n' || byte == '\r';
  });
}

/// For a file whose first bytes, `start`, do not begin with the magic number.
[[noreturn]] void refuse_other_file(const FrameSource& file, std::string_view start,
                                    format::FirstPage page) {
  page.header.magic = format::magic;
  if (checksum_holds(page)) {
    // Counted in `start`, since GCC 14.2 miscompiles a distance from a constant address here.
    const auto changed = std::ranges::mismatch(start, magic).in1;
    damaged(file, "byte ", changed - start.begin(), ", in the magic number, has changed");
  }
  if (start.starts_with(magic.substr(0, magic.find('\r')))) {
    damaged(file, "bytes 6 to 7 have changed, as in a transfer that took the file for text");
  }

  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> compressors{{
      {"\x1F\x8B", "gzip"},
      {"BZh", "bzip2"},
      {"\xFD\x37zXZ\0"sv, "xz"},
      {"\x28\xB5\x2F\xFD", "zstd"},
      {"\x04\x22\x4D\x18", "lz4"},
      {"PK\x03\x04", "zip"},
  }};
  for (const auto& [signature, compressor] : compressors) {
    if (!start.starts_with(signature)) continue;
    fail(Error::Kind::not_index, file.name, ": compressed with ", compressor,
         "; if it is an index, decompress it first, and if it holds edges, run 'reach build'");
  }
  fail(Error::Kind::not_index, file.name, ": not a reach index",
       is_text(start) ? ", but text; to make an index from edges, run 'reach build'" : "");
}

/// Every version of the format keeps the magic number, the version and the checksum of the first
/// page at the same offsets. So a newer file can be told from a damaged file.
void check_version(const FrameSource& file, const format::FirstPage& page) {
  const std::uint32_t version = page.header.version;
  const std::string newer =
      concat("format version ", version,
             " needs a newer release of reach; this one reads up to version ", format::version);
  if (!checksum_holds(page)) {
    damaged(file, "the header, bytes 0 to ", sizeof page - 1, ", fails its checksum",
            version > format::version ? "; besides, " + newer : "");
  }
  if (version > format::version) fail(Error::Kind::unsupported, file.name, ": ", newer);
  if (version == 0) damaged(file, "there is no format version 0");
}

auto key_of(const format::Section& section) {
  return std::pair(section.group, text_of(section.name));
}

void read_table(const FrameSource& file, Frame& frame) {
  const format::Header& header = frame.first_page.header;
  const auto first =
      std::span(frame.first_page.sections)
          .first(std::min<std::size_t>(header.section_count, format::sections_in_first_page));
  const std::uint64_t last_bytes = (header.section_count - first.size()) * sizeof(format::Section);
  if (last_bytes > (header.version == 1 ? 0 : header.file_bytes - sizeof frame.first_page)) {
    damaged(file, "there cannot be ", header.section_count, " sections");
  }
  frame.sections_end = header.file_bytes - last_bytes;
  frame.sections.assign(first.begin(), first.end());
  if (header.version == 1) {  // Format 1 has no groups, and ignores the bytes that now name them.
    for (format::Section& section : frame.sections) section.group = format::main_group;
  }
  if (last_bytes == 0) return;

  frame.sections.resize(header.section_count);
  const auto last = std::as_writable_bytes(std::span(frame.sections).subspan(first.size()));
  file.read_at(frame.sections_end, last);
  if (checksum_of(last) != header.last_entries_checksum) {
    damaged(file, "the end of the table, bytes ", frame.sections_end, " to ", header.file_bytes - 1,
            ", fails its checksum");
  }
}

void check_offsets(const FrameSource& file, const Frame& frame) {
  const std::uint64_t size = frame.sections_end;
  std::uint64_t end = sizeof frame.first_page;
  for (const format::Section& section : frame.sections) {
    if (section.offset < end || section.offset % format::section_alignment != 0 ||
        section.offset > size || section.bytes > size - section.offset ||
        section.record_bytes == 0 || section.bytes % section.record_bytes != 0) {
      damaged(file, "section ", text_of(section.name), " is out of place");
    }
    end = section.offset + section.bytes;
  }
}

void sort_by_name(const FrameSource& file, Frame& frame) {
  const auto key = [&](std::uint32_t index) { return key_of(frame.sections[index]); };
  frame.by_name.resize(frame.sections.size());
  std::iota(frame.by_name.begin(), frame.by_name.end(), 0);
  std::ranges::sort(frame.by_name, {}, key);
  if (const auto twice = std::ranges::adjacent_find(frame.by_name, {}, key);
      twice != frame.by_name.end()) {
    damaged(file, "there are two sections named ", key(*twice).second);
  }
}

}  // namespace

const format::Section* Frame::find(std::uint16_t group, std::string_view name) const {
  const auto key = [&](std::uint32_t index) { return key_of(sections[index]); };
  const auto found = std::ranges::lower_bound(by_name, std::pair(group, name), {}, key);
  return found != by_name.end() && key(*found) == std::pair(group, name) ? &sections[*found]
                                                                         : nullptr;
}

std::string checksum_text(std::uint64_t checksum) {
  std::array<char, 17> digits{};
  std::snprintf(digits.data(), digits.size(), "%016" PRIx64, checksum);
  return digits.data();
}

bool has_possible_counts(const format::Header& header) {
  return header.vertices <= format::max_vertices && header.components <= header.vertices &&
         header.levels <= header.components && (header.levels > 0 || header.vertices == 0) &&
         header.dag_edges <= header.edges;
}

Frame read_frame(const FrameSource& file) {
  const std::uint64_t size = file.size;
  if (size == 0) {
    fail(Error::Kind::not_index, file.name, ": the file is empty (0 bytes), so it is no index");
  }
  format::FirstPage page{};
  const auto bytes = std::as_writable_bytes(std::span(&page, 1)).first(std::min(size, sizeof page));
  file.read_at(0, bytes);

  const std::string_view start(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  if (!magic.starts_with(start.substr(0, magic.size()))) refuse_other_file(file, start, page);
  if (size < sizeof page) damaged(file, "cut short at byte ", size, ", in the header");
  check_version(file, page);

  const std::uint64_t written = page.header.file_bytes;
  if (size < written) damaged(file, "cut short at byte ", size, " of ", written);
  if (size > written) damaged(file, "bytes ", written, " to ", size - 1, " lie past its end");
  if (!has_possible_counts(page.header)) damaged(file, "the counts in the header are impossible");

  Frame frame{page, {}, {}, 0};
  read_table(file, frame);
  check_offsets(file, frame);
  sort_by_name(file, frame);
  return frame;
}

}  // namespace reach
