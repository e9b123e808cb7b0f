#include "store/building/index_writer.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

#include "base/fail.hpp"
#include "format/format_version.hpp"

namespace reach {

IndexWriter::IndexWriter(const std::filesystem::path& path, unsigned threads)
    : output_(path), writes_behind_(threads > 1) {}

void IndexWriter::set_method(std::string_view name) {
  assert(name.size() < header().method.size());
  name.copy(header().method.data(), name.size());
}

void IndexWriter::begin_group(std::string_view name) {
  assert(group_ == format::main_group && !name.empty());
  if (groups_ == std::numeric_limits<std::uint16_t>::max()) {
    fail(Error::Kind::argument, "an index holds at most ", groups_, " named groups");
  }
  group_ = ++groups_;
  format::copy_group_fields(header_, main_);
  format::copy_group_fields(format::GroupHeader{}, header_);
  write<char>(format::group_name, name);
}

void IndexWriter::end_group() {
  assert(group_ != format::main_group);
  format::GroupHeader own{};
  format::copy_group_fields(header_, own);
  write<format::GroupHeader>(format::group_header, {&own, 1});
  format::copy_group_fields(main_, header_);
  group_ = format::main_group;
}

void IndexWriter::write_nested(std::string_view prefix, VisitorRef<> write_sections) {
  const format::Header outer = std::exchange(header_, {});
  prefix_ = prefix;
  write_sections();
  write<format::Header>(format::nested_header, {&header_, 1});
  prefix_ = {};
  header_ = outer;
}

void IndexWriter::remove_nested(std::string_view prefix) {
  while (std::string_view(sections_.back().name.data()).starts_with(prefix)) sections_.pop_back();
  const std::uint64_t old_size =
      std::exchange(size_, sections_.back().offset + sections_.back().bytes);
  const std::uint64_t block_start = size_ / block_bytes * block_bytes;
  if (old_size < block_start + block_bytes) return;  // The last block is still in memory.
  if (writing_.valid()) writing_.get();
  output_.file().read_at(block_start, {block_.data(), block_bytes});
  output_.file().truncate(block_start);
}

std::span<const format::Section> IndexWriter::last_entries() const {
  return std::span(sections_).subspan(std::min(sections_.size(), format::sections_in_first_page));
}

void IndexWriter::align() {
  static constexpr std::array<std::byte, format::section_alignment> zeros{};
  put(std::span(zeros).first(padded(size_) - size_));
}

void IndexWriter::begin(std::string_view section, std::uint32_t record_bytes, Need need) {
  align();
  format::Section& entry = sections_.emplace_back();
  entry.group = group_;
  const std::string name = concat(prefix_, section);
  assert(name.size() < entry.name.size());
  name.copy(entry.name.data(), name.size());
  entry.offset = size_;
  entry.record_bytes = record_bytes;
  entry.flags = need == Need::required && prefix_.empty() ? format::section_required : 0;
}

void IndexWriter::append(std::span<const std::byte> bytes) {
  if (bytes.empty()) return;
  checksum_.add(bytes);
  put(bytes);
}

void IndexWriter::end() {
  format::Section& entry = sections_.back();
  entry.bytes = size_ - entry.offset;
  entry.checksum = checksum_.finish();
}

void IndexWriter::put(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const std::size_t filled = size_ % block_bytes;
    const std::size_t count = std::min(bytes.size(), block_bytes - filled);
    std::copy_n(bytes.data(), count, block_.data() + filled);
    bytes = bytes.subspan(count);
    size_ += count;
    if (size_ % block_bytes == 0) write_block();
  }
}

void IndexWriter::write_block() {
  const auto write = [this, offset = size_ - block_bytes](const Pages* block) {
    output_.file().write_at(offset, {block->data(), block_bytes});
    output_.file().start_sync(offset, block_bytes);
  };
  if (!writes_behind_) return write(&block_);
  if (writing_.valid()) writing_.get();
  std::swap(block_, full_block_);
  // If the system refuses a thread, `get` does the work.
  writing_ = std::async(std::launch::async | std::launch::deferred, write, &full_block_);
  sync_behind();
}

// A disk may cache all that it is sent, and then take long over the last sync.
void IndexWriter::sync_behind() {
  constexpr std::uint64_t bytes_between_syncs = std::uint64_t{32} << 20U;
  if (size_ % bytes_between_syncs != 0) return;
  if (syncing_.valid()) {
    if (syncing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    syncing_.get();
  }
  syncing_ =
      std::async(std::launch::async | std::launch::deferred, [this] { output_.file().sync(); });
}

void IndexWriter::publish() {
  assert(group_ == format::main_group);
  if (const auto last = std::as_bytes(last_entries()); !last.empty()) {
    align();
    put(last);
    header_.last_entries_checksum = checksum_of(last);
  }
  if (writing_.valid()) writing_.get();
  const std::size_t rest = size_ % block_bytes;
  output_.file().write_at(size_ - rest, {block_.data(), rest});

  header_.magic = format::magic;
  header_.version = format::version;
  header_.section_count = static_cast<std::uint32_t>(sections_.size());
  header_.file_bytes = size_;
  format::FirstPage page{header_, {}};
  std::copy_n(sections_.begin(), sections_.size() - last_entries().size(), page.sections.begin());
  page.header.checksum = checksum_of(page);
  output_.file().write_at(0, std::as_bytes(std::span(&page, 1)));
  if (syncing_.valid()) syncing_.get();  // The system reports a failed write only once.
  output_.publish();
}

}  // namespace reach
