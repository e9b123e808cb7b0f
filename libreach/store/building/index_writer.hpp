#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <future>
#include <span>
#include <string_view>
#include <vector>

#include "base/checksum.hpp"
#include "external/stream.hpp"
#include "format/file.hpp"
#include "os/building/pending_file.hpp"
#include "os/pages.hpp"

namespace reach {

/// Whether a reader that does not know a section must refuse the file.
enum class Need : bool { optional, required };

/// Writes an index file, one section after another. The writing half of IndexFile.
///
/// Holds two blocks of 2 MiB, and writes only whole, aligned blocks. The page cache then keeps the
/// file in huge pages, which make queries faster.
class IndexWriter {
 public:
  /// With more than one thread, blocks are written and synced while the next is filled.
  explicit IndexWriter(const std::filesystem::path& path, unsigned threads = 1);
  explicit IndexWriter(const PendingFile::InMemory& memory) : output_(memory) {}

  [[nodiscard]] PendingFile& output() { return output_; }

  /// For setting the counts and the method's parameters, of the current group if there is one.
  /// `publish` sets the fields that describe the file itself.
  [[nodiscard]] format::Header& header() { return header_; }

  void set_method(std::string_view name);

  /// The sections between these calls form a group, whose header starts with only the vertices and
  /// their names. Groups do not nest. `name` may be any bytes, and must be new and not empty.
  void begin_group(std::string_view name);
  void end_group();

  /// Calls `write_sections`, for `IndexFile::nested`. During the call `header` is a new header, and
  /// every section is optional and gets `prefix` before its name.
  void write_nested(std::string_view prefix, VisitorRef<> write_sections);

  /// Removes the sections whose names start with `prefix`, which must be the last in the file.
  void remove_nested(std::string_view prefix);

  /// The size of the file if it ended now, rounded up to the alignment of a section.
  [[nodiscard]] std::uint64_t size() const { return padded(size_) + last_entries().size_bytes(); }

  /// The bytes by which `count` more sections would lengthen the table at the end of the file.
  [[nodiscard]] std::uint64_t bytes_for_entries(std::size_t count) const {
    const std::size_t free =
        std::max(format::sections_in_first_page, sections_.size()) - sections_.size();
    return (count - std::min(count, free)) * sizeof(format::Section);
  }

  /// The size in the file of a section of `bytes`, with its padding.
  static constexpr std::uint64_t padded(std::uint64_t bytes) {
    return (bytes + format::section_alignment - 1) / format::section_alignment *
           format::section_alignment;
  }

  /// A section that is written piece by piece. No other section may begin before its `finish`.
  template <class T>
  class Section {
   public:
    Section(IndexWriter& file, std::string_view name, Need need = Need::required) : file_(file) {
      file.begin<T>(name, need);
    }

    void push(const T& record) {
      buffered_[count_++] = record;
      if (count_ == buffered_.size()) append({});
    }
    void append(std::span<const T> records) {
      file_.append(std::as_bytes(std::span(buffered_).first(std::exchange(count_, 0))));
      file_.append(std::as_bytes(records));
    }
    void finish() {
      append({});
      file_.end();
    }

   private:
    IndexWriter& file_;
    std::array<T, 16384 / sizeof(T)> buffered_;
    std::size_t count_ = 0;
  };

  template <class T>
  void write(std::string_view section, std::span<const T> records, Need need = Need::required) {
    begin<T>(section, need);
    append(std::as_bytes(records));
    end();
  }

  template <class T>
  void write(std::string_view section, Reader<T> records, Need need = Need::required) {
    begin<T>(section, need);
    while (!records.empty()) append(std::as_bytes(records.take_block()));
    end();
  }

  /// Finishes the file and puts it at its path.
  void publish();

 private:
  static constexpr std::size_t block_bytes = std::size_t{2} << 20U;

  template <class T>
  void begin(std::string_view section, Need need) {
    static_assert(std::has_unique_object_representations_v<T>, "padding would vary between builds");
    begin(section, sizeof(T), need);
  }
  void begin(std::string_view section, std::uint32_t record_bytes, Need need);
  void append(std::span<const std::byte> bytes);
  void end();
  void put(std::span<const std::byte> bytes);
  void align();
  void write_block();
  void sync_behind();

  /// The entries of the table of sections that do not fit in the first page.
  [[nodiscard]] std::span<const format::Section> last_entries() const;

  PendingFile output_;
  format::Header header_{};
  std::vector<format::Section> sections_;
  std::uint16_t group_ = format::main_group;
  std::uint16_t groups_ = 0;    ///< The count of named groups.
  format::GroupHeader main_{};  ///< Set aside while another group is written.
  std::string_view prefix_;     ///< Of the nested sections that are being written.
  Pages block_{block_bytes, Pages::Size::small};
  std::uint64_t size_ = sizeof(format::FirstPage);
  Checksum checksum_;
  bool writes_behind_ = false;
  Pages full_block_{block_bytes, Pages::Size::small};
  // These are declared last, so that they end first.
  std::future<void> writing_;  ///< Writes `full_block_`.
  std::future<void> syncing_;
};

}  // namespace reach
