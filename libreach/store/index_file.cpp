#include "store/index_file.hpp"

#include <cstring>

#include "base/checksum.hpp"
#include "base/meter.hpp"
#include "reach/text.hpp"

namespace reach {
namespace {

FileStatus status_of_regular(const File& file) {
  const FileStatus status = file.status();
  if (status.kind != FileStatus::Kind::regular) {
    fail(Error::Kind::io, file.name(), ": is ", status.kind_name(),
         "; an index must be a regular file");
  }
  return status;
}

bool same_content(const FileStatus& a, const FileStatus& b) {
  return a.is_same_file(b) && a.size == b.size && a.modified == b.modified;
}

}  // namespace

IndexFile::IndexFile(const std::filesystem::path& path, const OpenOptions& options)
    : IndexFile(File::open(path), options) {}

IndexFile::IndexFile(const File& file, const OpenOptions& options)
    : name_(file.name()),
      path_(absolute_path(name_)),
      status_(status_of_regular(file)),
      front_(read_front(file, status_.size)),
      mapping_(file, front_.header.file_bytes, options) {
  if (options.prefault) fetch(mapping_.bytes());
  if (options.private_copy && !same_content(status_, file.status())) {
    fail(Error::Kind::io, name_, ": the file changed while it was being read; open it again");
  }
}

// The time of the last change of status counts too, since `cp -p` and rsync set all the rest.
bool IndexFile::replaced() const {
  const auto now = status_of(path_);
  return now && (!same_content(status_, *now) || status_.changed != now->changed);
}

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

void IndexFile::fetch(std::span<const std::byte> part) const {
  if (mapping_.fetch(part)) return;
  const auto first = static_cast<std::uint64_t>(part.data() - mapping_.bytes().data());
  fail(Error::Kind::io, name_, ": cannot read bytes ", first, " to ", first + part.size() - 1,
       ": the disk failed, or the file was cut short after it was opened");
}

void IndexFile::verify_checksums(const ProgressHandler& on_progress) const {
  const auto bytes = mapping_.bytes();
  Meter meter(on_progress);
  meter.start("checking checksums", bytes.size(), "bytes");
  fetch(bytes.first(sizeof front_));
  if (std::memcmp(bytes.data(), &front_, sizeof front_) != 0) {
    damaged("the header, bytes 0 to ", sizeof front_ - 1, ", was overwritten after it was opened");
  }

  Pass pass(*this);
  std::uint64_t at = sizeof front_;
  const auto read_up_to = [&](std::uint64_t end, const auto& take) {
    constexpr std::uint64_t piece_bytes = std::uint64_t{2} << 20U;
    while (at < end) {
      const auto piece = bytes.subspan(at, std::min(piece_bytes, end - at));
      fetch(piece);
      take(piece);
      pass.advance(piece.size());
      meter.advance(piece.size());
      at += piece.size();
    }
  };
  const auto check_padding = [&](std::span<const std::byte> piece) {
    for (std::size_t i = 0; i < piece.size(); ++i) {
      if (piece[i] != std::byte{0}) damaged("byte ", at + i, ", in the padding, is not zero");
    }
  };

  Checksum checksum;
  for (const format::Section& section : sections()) {
    read_up_to(section.offset, check_padding);
    read_up_to(section.offset + section.bytes, [&](auto piece) { checksum.add(piece); });
    if (checksum.finish() != section.checksum) {
      damaged("section ", printable(text_of(section.name)), ", bytes ", section.offset, " to ",
              at - 1, ", fails its checksum");
    }
  }
  read_up_to(bytes.size(), check_padding);
}

}  // namespace reach
