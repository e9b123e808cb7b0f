#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/fail.hpp"
#include "format/file.hpp"
#include "os/mapping.hpp"
#include "reach/open_options.hpp"
#include "reach/progress.hpp"
#include "store/frame.hpp"

namespace reach {

/// One group of a mapped index file, as a header and named arrays. The reading half of IndexWriter.
/// Opening a file gives its main group.
///
/// Opening checks the header and the table of sections, and reads nothing else. So the arrays may
/// hold anything, and the caller must check each id or offset from an array before using it.
class IndexFile {
 public:
  /// Keeps the resident set small while a check reads any number of arrays sequentially. The check
  /// reports how many bytes it has read, and the Pass releases the mapped pages at intervals.
  class Pass {
   public:
    explicit Pass(const IndexFile& file) : mapping_(file.opened_->mapping) {
      mapping_.expect_scan();
    }
    Pass(const Pass&) = delete;
    Pass& operator=(const Pass&) = delete;
    ~Pass() {
      if (mapping_.bytes().size() > window_) mapping_.release_pages();
    }

    void advance(std::uint64_t bytes) {
      held_ += bytes;
      if (held_ < window_) return;
      mapping_.release_pages();
      held_ = 0;
    }

   private:
    const Mapping& mapping_;
    /// Releasing walks the page tables, which take up to a 512th of the file.
    std::uint64_t window_ = std::max(std::size_t{4} << 20U, mapping_.bytes().size() / 512);
    std::uint64_t held_ = 0;
  };

  IndexFile(const std::filesystem::path& path, const OpenOptions& options);
  IndexFile(const File& file, const OpenOptions& options);
  /// Borrows `bytes`. Messages call them `name`.
  IndexFile(std::span<const std::byte> bytes, std::string name, const OpenOptions& options);

  /// Whether the path now leads to another file, or the opened file has been written to.
  [[nodiscard]] bool replaced() const;

  [[nodiscard]] const std::string& name() const { return opened_->name; }
  /// Absolute, or empty for borrowed bytes.
  [[nodiscard]] const std::filesystem::path& path() const { return opened_->path; }

  /// The header, with the counts, the method and the parameters of this group.
  [[nodiscard]] const format::Header& header() const { return header_; }

  /// The sections of all groups, in the order of the file.
  [[nodiscard]] std::span<const format::Section> sections() const {
    return opened_->frame.sections;
  }

  /// All groups except the main group. They share this mapping, and keep it alive.
  [[nodiscard]] std::vector<IndexFile> named_groups() const;
  [[nodiscard]] std::uint16_t group_number() const { return group_; }
  /// Empty for the main group.
  [[nodiscard]] std::string_view group_name() const { return group_name_; }

  /// The sections whose names start with `prefix`, as a file of their own with its own header.
  [[nodiscard]] IndexFile nested(std::string_view prefix) const;

  /// The section of that name in this group, or null.
  [[nodiscard]] const format::Section* find(std::string_view section) const {
    return opened_->frame.find(group_, prefix_.empty() ? section : concat(prefix_, section));
  }
  [[nodiscard]] bool has(std::string_view section) const { return find(section) != nullptr; }

  /// The records of a section that must exist. Marks the section as known, for
  /// `refuse_unknown_sections`.
  template <class T>
  std::span<const T> array(std::string_view section) {
    static_assert(alignof(T) <= Mapping::alignment);
    const auto bytes = use(section, sizeof(T));
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  }

  /// As above, for a section that must have `count` records.
  template <class T>
  std::span<const T> array(std::string_view section, std::uint64_t count) {
    const auto records = array<T>(section);
    if (records.size() != count) {
      damaged("section ", section, " has ", records.size(), " records, not ", count);
    }
    return records;
  }

  /// Refuses the file if this group has a required section that `array` has not been asked for.
  void refuse_unknown_sections() const;

  /// Calls `visit(record)` for each record of an array, in one Pass.
  template <class T, class Visit>
  void scan(std::span<const T> records, const Visit& visit) const {
    Pass pass(*this);
    for (const T& record : records) {
      visit(record);
      pass.advance(sizeof(T));
    }
  }

  /// Tells the mapping of about `count` random reads, by which it chooses how much to read ahead.
  void count_lookups(std::size_t count) const { opened_->mapping.count_lookups(count); }

  /// Checks every byte of the file against the checksums.
  void verify_checksums(const ProgressHandler& on_progress) const;

  template <class... Parts>
  [[noreturn]] void damaged(const Parts&... parts) const {
    fail(Error::Kind::damaged, name(), ": damaged: ", group_prefix(), parts...);
  }

 private:
  /// What the groups share.
  struct Opened {
    Opened(const File& file, const OpenOptions& options);
    Opened(std::span<const std::byte> bytes, std::string called, const OpenOptions& options);

    std::string name;
    std::filesystem::path path;  ///< Empty for borrowed bytes, which no file can replace.
    FileStatus status{};
    Frame frame;
    Mapping mapping;
  };

  IndexFile(std::shared_ptr<const Opened> opened, std::uint16_t group);

  /// For messages: "in group 'is_a', ".
  [[nodiscard]] std::string group_prefix() const;
  std::span<const std::byte> use(std::string_view section, std::size_t record_bytes);
  void fetch(std::span<const std::byte> part) const;

  std::shared_ptr<const Opened> opened_;
  format::Header header_;
  std::uint16_t group_ = format::main_group;
  std::string_view group_name_;
  std::string prefix_;
  std::vector<const format::Section*> used_;
};

}  // namespace reach
