#include "store/index_writer.hpp"

#include <algorithm>
#include <cassert>

namespace reach {

IndexWriter::IndexWriter(const std::filesystem::path& path) : output_(path) {}

void IndexWriter::set_method(std::string_view name) {
  assert(name.size() < header().method.size());
  name.copy(header().method.data(), name.size());
}

void IndexWriter::begin(std::string_view section, std::uint32_t record_bytes, Need need) {
  static constexpr std::array<std::byte, format::section_alignment> zeros{};
  put(std::span(zeros).first(size() - size_));

  format::Section& entry = front_.sections.at(header().section_count);
  assert(section.size() < entry.name.size());
  section.copy(entry.name.data(), section.size());
  entry.offset = size_;
  entry.record_bytes = record_bytes;
  entry.flags = need == Need::required ? format::section_required : 0;
}

void IndexWriter::append(std::span<const std::byte> bytes) {
  checksum_.add(bytes);
  put(bytes);
}

void IndexWriter::end() {
  format::Section& entry = front_.sections[header().section_count++];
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
    if (size_ % block_bytes == 0) {
      output_.file().write_at(size_ - block_bytes, {block_.data(), block_bytes});
    }
  }
}

void IndexWriter::publish() {
  const std::size_t rest = size_ % block_bytes;
  output_.file().write_at(size_ - rest, {block_.data(), rest});

  header().magic = format::magic;
  header().version = format::version;
  header().file_bytes = size_;
  header().checksum = checksum_of(front_);
  output_.file().write_at(0, std::as_bytes(std::span(&front_, 1)));
  output_.publish();
}

}  // namespace reach
