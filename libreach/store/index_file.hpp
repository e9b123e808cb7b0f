#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "fail.hpp"
#include "format/file.hpp"
#include "reach/open_options.hpp"
#include "store/mapping.hpp"

namespace reach {

/// The text of a field that is padded with zeros.
template <std::size_t Size>
std::string_view text_of(const std::array<char, Size>& field) {
  const std::string_view text(field.data(), Size);
  return text.substr(0, text.find('\0'));
}

/// A mapped index file, as a header and named arrays. The reading half of IndexWriter.
///
/// Opening checks the first page and touches no other, so what the arrays hold may be anything:
/// whoever uses an id or an offset from one must check it first.
class IndexFile {
 public:
  IndexFile(const std::filesystem::path& path, const OpenOptions& options);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const format::Header& header() const { return front_.header; }
  [[nodiscard]] std::span<const format::Section> sections() const {
    return std::span(front_.sections).first(header().section_count);
  }

  /// The section of that name, or null.
  [[nodiscard]] const format::Section* find(std::string_view section) const;
  [[nodiscard]] bool has(std::string_view section) const { return find(section) != nullptr; }

  /// The records of a section that must exist. It now counts as understood.
  template <class T>
  std::span<const T> array(std::string_view section) {
    const auto bytes = claim(section, sizeof(T));
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  }

  /// The same, for a section that must have `count` records.
  template <class T>
  std::span<const T> array(std::string_view section, std::uint64_t count) {
    const auto records = array<T>(section);
    if (records.size() != count) {
      damaged("section ", section, " has ", records.size(), " records, not ", count);
    }
    return records;
  }

  /// Refuses the file if it has a required section that nobody has asked for.
  void refuse_unknown_sections() const;

  /// Checks every byte after the first page against the checksums.
  void verify_checksums() const;

  template <class... Parts>
  [[noreturn]] void damaged(const Parts&... parts) const {
    fail(Error::Kind::damaged, name_, ": damaged: ", parts...);
  }

 private:
  explicit IndexFile(const File& file);
  std::span<const std::byte> claim(std::string_view section, std::size_t record_bytes);

  std::string name_;
  format::Front front_;
  Mapping mapping_;
  std::bitset<format::max_sections> claimed_;
};

}  // namespace reach
