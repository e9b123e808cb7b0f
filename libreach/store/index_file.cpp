#include "store/index_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>

#include "reach/text.hpp"
#include "store/checksum.hpp"

namespace reach {
namespace {

template <class... Parts>
[[noreturn]] void refuse_damaged(const File& file, const Parts&... parts) {
  fail(Error::Kind::damaged, file.name(), ": damaged: ", parts...);
}

void check_table(const File& file, const format::Front& front) {
  const format::Header& header = front.header;
  if (header.section_count > format::max_sections || header.vertices > format::max_vertices ||
      header.components > header.vertices) {
    refuse_damaged(file, "the counts in the header are impossible");
  }
  std::uint64_t end = sizeof front;
  for (const format::Section& section : std::span(front.sections).first(header.section_count)) {
    if (section.offset < end || section.offset % format::section_alignment != 0 ||
        section.offset > header.file_bytes || section.bytes > header.file_bytes - section.offset ||
        section.record_bytes == 0 || section.bytes % section.record_bytes != 0) {
      refuse_damaged(file, "section ", printable(text_of(section.name)), " is out of place");
    }
    end = section.offset + section.bytes;
  }
}

format::Front read_front(const File& file) {
  struct stat status {};
  if (::fstat(file.descriptor(), &status) != 0) fail_system(file.name(), ": cannot read");
  if (!S_ISREG(status.st_mode)) {
    fail(Error::Kind::io, file.name(), ": cannot map: not a regular file");
  }
  const auto size = static_cast<std::uint64_t>(status.st_size);

  format::Front front{};
  file.read_at(0, std::as_writable_bytes(std::span(&front, 1)).first(std::min(size, sizeof front)));
  const format::Header& header = front.header;
  if (header.magic != format::magic) {
    fail(Error::Kind::not_index, file.name(), ": not a reach index");
  }
  if (size < sizeof front) refuse_damaged(file, "the file ends at byte ", size, ", in its header");
  if (header.checksum != checksum_of(front)) {
    refuse_damaged(file, "the header, bytes 0 to ", sizeof front - 1, ", fails its checksum");
  }
  if (header.version != format::version) {
    fail(Error::Kind::unsupported, file.name(), ": format version ", header.version,
         " needs a newer release of reach; this one reads version ", format::version);
  }
  if (header.file_bytes != size) {
    refuse_damaged(file, "the file ends at byte ", size, ", but was written with ",
                   header.file_bytes);
  }
  check_table(file, front);
  return front;
}

}  // namespace

IndexFile::IndexFile(const std::filesystem::path& path, const OpenOptions& /*options*/)
    : IndexFile(File::open(path, O_RDONLY | O_NONBLOCK)) {}

IndexFile::IndexFile(const File& file)
    : name_(file.name()), front_(read_front(file)), mapping_(file, front_.header.file_bytes) {}

const format::Section* IndexFile::find(std::string_view section) const {
  for (const format::Section& candidate : sections()) {
    if (text_of(candidate.name) == section) return &candidate;
  }
  return nullptr;
}

std::span<const std::byte> IndexFile::claim(std::string_view section, std::size_t record_bytes) {
  const format::Section* const found = find(section);
  if (found == nullptr) damaged("section ", section, " is missing");
  if (found->record_bytes != record_bytes) {
    damaged("section ", section, " has records of ", found->record_bytes, " bytes, not ",
            record_bytes);
  }
  claimed_.set(static_cast<std::size_t>(found - front_.sections.data()));
  return mapping_.bytes().subspan(found->offset, found->bytes);
}

void IndexFile::refuse_unknown_sections() const {
  for (std::size_t i = 0; i < sections().size(); ++i) {
    if (!claimed_[i] && (sections()[i].flags & format::section_required) != 0) {
      fail(Error::Kind::unsupported, name_, ": section ", printable(text_of(sections()[i].name)),
           " needs a newer release of reach");
    }
  }
}

void IndexFile::verify_checksums() const {
  const auto bytes = mapping_.bytes();
  std::uint64_t at = sizeof front_;
  const auto check_padding_up_to = [&](std::uint64_t end) {
    for (; at < end; ++at) {
      if (bytes[at] != std::byte{0}) damaged("byte ", at, ", in the padding, is not zero");
    }
  };
  Checksum checksum;
  for (const format::Section& section : sections()) {
    check_padding_up_to(section.offset);
    checksum.add(bytes.subspan(section.offset, section.bytes));
    at += section.bytes;
    if (checksum.finish() != section.checksum) {
      damaged("section ", printable(text_of(section.name)), ", bytes ", section.offset, " to ",
              at - 1, ", fails its checksum");
    }
  }
  check_padding_up_to(bytes.size());
}

}  // namespace reach
