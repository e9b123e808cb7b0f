#include "compat/format1.hpp"

#include "base/checksum.hpp"
#include "format/v1/names_v1.hpp"
#include "names/key_directory.hpp"

namespace reach {
namespace {

namespace names_layout = format::v1;

class PlainNames final : public TextNames {
 public:
  explicit PlainNames(IndexFile& file)
      : file_(file),
        directory_(file),
        entries_(file.array<names_layout::NameEntry>(names_layout::name_entries,
                                                     file.header().vertices + 1)),
        text_(file.array<char>(names_layout::name_text)) {}

  [[nodiscard]] std::uint32_t find(std::string_view name) const override {
    const std::uint64_t hash = hash_of(name);
    const KeyDirectory::Bucket bucket = directory_.bucket_of(hash);
    for (std::uint32_t vertex = bucket.first; vertex < bucket.last; ++vertex) {
      if (entries_[vertex].may_be(hash) && text(vertex) == name) return vertex;
    }
    return absent;
  }

  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const override {
    for (std::size_t i = 0; i < names.size(); ++i) vertices[i] = vertex_if_any(find(names[i]));
  }

  [[nodiscard]] std::string name(std::uint32_t vertex) const override {
    return std::string(text(vertex));
  }

  void check() const override {
    directory_.check();
    if (entries_.front().start() != 0 || entries_.back().start() != text_.size()) {
      file_.damaged(names_layout::name_entries, " leaves out some of ", names_layout::name_text);
    }
  }

 private:
  [[nodiscard]] std::string_view text(std::uint32_t vertex) const {
    const std::uint64_t first = entries_[vertex].start();
    const std::uint64_t last = entries_[vertex + 1].start();
    if (first >= last || last > text_.size() || last - first > format::max_name_bytes) {
      file_.damaged("name ", vertex, " of ", names_layout::name_entries, " is out of bounds");
    }
    return {text_.data() + first, last - first};
  }

  const IndexFile& file_;
  KeyDirectory directory_;
  std::span<const names_layout::NameEntry> entries_;
  std::span<const char> text_;
};

}  // namespace

constexpr NameReaders format1::name_readers{
    [](IndexFile& file) -> std::unique_ptr<TextNames> {
      return std::make_unique<PlainNames>(file);
    },
    [](IndexFile& file) {
      return SortedIds{
          PackedArray(file.array<std::uint64_t>(format::name_ids, file.header().vertices)), 0};
    }};

}  // namespace reach
