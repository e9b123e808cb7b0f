#include "store/frame.hpp"

#include <algorithm>
#include <span>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "reach/text.hpp"

namespace reach {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view magic(format::magic.data(), format::magic.size());

template <class... Parts>
[[noreturn]] void damaged(const File& file, const Parts&... parts) {
  fail(Error::Kind::damaged, file.name(), ": damaged: ", parts...);
}

bool checksum_holds(const format::Front& front) {
  return front.header.checksum == checksum_of(front);
}

bool is_text(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) {
    return byte >= ' ' || byte == '\t' || byte == '\n' || byte == '\r';
  });
}

/// For a file whose first bytes, `start`, do not begin with the magic number.
[[noreturn]] void refuse_other_file(const File& file, std::string_view start, format::Front front) {
  front.header.magic = format::magic;
  if (checksum_holds(front)) {
    const auto place = std::mismatch(magic.begin(), magic.end(), start.begin()).first;
    damaged(file, "byte ", place - magic.begin(), ", in the magic number, has changed");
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
    fail(Error::Kind::not_index, file.name(), ": compressed with ", compressor,
         "; if it is an index, decompress it first, and if it holds edges, run 'reach build'");
  }
  fail(Error::Kind::not_index, file.name(), ": not a reach index",
       is_text(start) ? ", but text; to make an index from edges, run 'reach build'" : "");
}

/// Every version keeps the magic number, the version and the checksum of the first page as they
/// are, which is what tells a newer file from a damaged one.
void check_version(const File& file, const format::Front& front) {
  const std::uint32_t version = front.header.version;
  const std::string newer =
      concat("format version ", version, " needs a newer release of reach; this one reads version ",
             format::version);
  if (!checksum_holds(front)) {
    damaged(file, "the header, bytes 0 to ", sizeof front - 1, ", fails its checksum",
            version > format::version ? "; besides, " + newer : "");
  }
  if (version > format::version) fail(Error::Kind::unsupported, file.name(), ": ", newer);
  if (version == 0) damaged(file, "there is no format version 0");
}

void check_counts(const File& file, const format::Header& header) {
  if (header.section_count > format::max_sections || header.vertices > format::max_vertices ||
      header.components > header.vertices || header.levels > header.components ||
      (header.levels == 0 && header.vertices > 0) || header.dag_edges > header.edges) {
    damaged(file, "the counts in the header are impossible");
  }
}

void check_table(const File& file, const format::Front& front) {
  const std::uint64_t size = front.header.file_bytes;
  std::uint64_t end = sizeof front;
  for (const auto& section : std::span(front.sections).first(front.header.section_count)) {
    const std::string_view name = text_of(section.name);
    if (section.offset < end || section.offset % format::section_alignment != 0 ||
        section.offset > size || section.bytes > size - section.offset ||
        section.record_bytes == 0 || section.bytes % section.record_bytes != 0) {
      damaged(file, "section ", printable(name), " is out of place");
    }
    if (std::any_of(front.sections.data(), &section,
                    [&](const auto& earlier) { return text_of(earlier.name) == name; })) {
      damaged(file, "there are two sections named ", printable(name));
    }
    end = section.offset + section.bytes;
  }
}

}  // namespace

format::Front read_front(const File& file, std::uint64_t size) {
  if (size == 0) {
    fail(Error::Kind::not_index, file.name(), ": the file is empty (0 bytes), so it is no index");
  }
  format::Front front{};
  const auto bytes =
      std::as_writable_bytes(std::span(&front, 1)).first(std::min(size, sizeof front));
  file.read_at(0, bytes);

  const std::string_view start(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  if (!magic.starts_with(start.substr(0, magic.size()))) refuse_other_file(file, start, front);
  if (size < sizeof front) damaged(file, "cut short at byte ", size, ", in the header");
  check_version(file, front);

  const std::uint64_t written = front.header.file_bytes;
  if (size < written) damaged(file, "cut short at byte ", size, " of ", written);
  if (size > written) damaged(file, "bytes ", written, " to ", size - 1, " lie past its end");
  check_counts(file, front.header);
  check_table(file, front);
  return front;
}

}  // namespace reach
