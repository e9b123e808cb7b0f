#include "store/index_file.hpp"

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

}  // namespace

IndexFile::IndexFile(const std::filesystem::path& path, const OpenOptions& options)
    : IndexFile(File::open(path), options) {}

IndexFile::Opened::Opened(const File& file, const OpenOptions& options)
    : name(file.name()),
      path(absolute_path(name)),
      status(status_of_regular(file)),
      frame(read_frame({name, status.size, std::bind_front(&File::read_at, &file)})),
      mapping(file, status.size, options) {}

IndexFile::Opened::Opened(std::span<const std::byte> bytes, std::string called,
                          const OpenOptions& options)
    : name(std::move(called)),
      frame(read_frame({name, bytes.size(),
                        [&](std::uint64_t offset, std::span<std::byte> part) {
                          std::ranges::copy(bytes.subspan(offset, part.size()), part.begin());
                        }})),
      mapping(bytes, options) {}

IndexFile::IndexFile(std::span<const std::byte> bytes, std::string name, const OpenOptions& options)
    : opened_(std::make_shared<Opened>(bytes, std::move(name), options)),
      header_(opened_->frame.first_page.header) {}

IndexFile::IndexFile(const File& file, const OpenOptions& options)
    : opened_(std::make_shared<Opened>(file, options)), header_(opened_->frame.first_page.header) {
  if (options.prefault) fetch(opened_->mapping.bytes());
  if (options.private_copy && !opened_->status.has_same_content(file.status())) {
    fail(Error::Kind::io, name(), ": the file changed while it was being read; open it again");
  }
}

IndexFile::IndexFile(std::shared_ptr<const Opened> opened, std::uint16_t group)
    : opened_(std::move(opened)), header_(opened_->frame.first_page.header), group_(group) {
  const auto text = array<char>(format::group_name);
  if (text.empty()) damaged("it has no name");
  group_name_ = {text.data(), text.size()};
  format::copy_group_fields(array<format::GroupHeader>(format::group_header, 1)[0], header_);
  if (!has_possible_counts(header_)) damaged("the counts are impossible");
}

std::vector<IndexFile> IndexFile::named_groups() const {
  std::vector<IndexFile> groups;
  std::uint16_t last = format::main_group;
  for (const std::uint32_t index : opened_->frame.by_name) {
    const std::uint16_t group = sections()[index].group;
    if (std::exchange(last, group) != group) groups.push_back(IndexFile(opened_, group));
  }
  return groups;
}

IndexFile IndexFile::nested(std::string_view prefix) const {
  IndexFile inner = *this;
  inner.prefix_ = prefix;
  inner.header_ = inner.array<format::Header>(format::nested_header, 1)[0];
  if (inner.header_.vertices > format::max_vertices) inner.damaged("the counts are impossible");
  return inner;
}

std::string IndexFile::group_prefix() const {
  if (!prefix_.empty()) return concat("in the sections ", prefix_, "*, ");
  if (group_ == format::main_group) return {};
  return concat("in group ", group_name_.empty() ? concat(group_) : in_quotes(group_name_), ", ");
}

// The ctime is compared too, since `cp -p` and rsync can restore the size and the mtime.
bool IndexFile::replaced() const {
  const auto now = status_of(opened_->path);
  return now &&
         (!opened_->status.has_same_content(*now) || opened_->status.changed != now->changed);
}

std::span<const std::byte> IndexFile::use(std::string_view section, std::size_t record_bytes) {
  const format::Section* const found = find(section);
  if (found == nullptr) damaged("section ", section, " is missing");
  if (found->record_bytes != record_bytes) {
    damaged("section ", section, " has records of ", found->record_bytes, " bytes, not ",
            record_bytes);
  }
  used_.push_back(found);
  return opened_->mapping.bytes().subspan(found->offset, found->bytes);
}

void IndexFile::refuse_unknown_sections() const {
  for (const format::Section& section : sections()) {
    if (section.group == group_ && (section.flags & format::section_required) != 0 &&
        std::ranges::find(used_, &section) == used_.end()) {
      fail(Error::Kind::unsupported, name(), ": ", group_prefix(), "section ",
           text_of(section.name), " needs a newer release of reach");
    }
  }
}

void IndexFile::fetch(std::span<const std::byte> part) const {
  if (opened_->mapping.fetch(part)) return;
  const auto first = static_cast<std::uint64_t>(part.data() - opened_->mapping.bytes().data());
  fail(Error::Kind::io, name(), ": cannot read bytes ", first, " to ", first + part.size() - 1,
       ": the disk failed, or the file was cut short after it was opened");
}

void IndexFile::verify_checksums(const ProgressHandler& on_progress) const {
  const auto bytes = opened_->mapping.bytes();
  Meter meter(on_progress);
  meter.start("checking checksums", bytes.size(), "bytes");
  // Opening has already checked the checksums of the header and the table of sections.
  const Frame& frame = opened_->frame;
  const auto require_unchanged = [&](std::uint64_t offset, std::span<const std::byte> opened) {
    const auto now = bytes.subspan(offset, opened.size());
    fetch(now);
    if (std::ranges::equal(now, opened)) return;
    damaged("the header, bytes ", offset, " to ", offset + now.size() - 1,
            ", was overwritten after it was opened");
  };
  require_unchanged(0, std::as_bytes(std::span(&frame.first_page, 1)));
  require_unchanged(frame.sections_end,
                    std::as_bytes(sections()).last(bytes.size() - frame.sections_end));

  Pass pass(*this);
  std::uint64_t at = sizeof frame.first_page;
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
      damaged("section ", text_of(section.name), ", bytes ", section.offset, " to ", at - 1,
              ", fails its checksum");
    }
  }
  read_up_to(frame.sections_end, check_padding);
}

}  // namespace reach
