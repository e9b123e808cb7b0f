#include <doctest/doctest.h>

#include <map>
#include <set>

#include "base/checksum.hpp"
#include "names/building/vertex_names.hpp"
#include "names/name_table.hpp"
#include "support/indexes.hpp"
#include "support/names.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using NameOf = std::string (*)(std::uint64_t vertex);

/// The names that differ from `name` in one byte, or have one byte more or less at either end.
std::vector<std::string> near(const std::string& name) {
  std::vector<std::string> others{name + '0', name + '\0', '0' + name, name.substr(1),
                                  name.substr(0, name.size() - 1)};
  for (std::size_t i = 0; i < name.size(); i += 1 + name.size() / 100) {
    for (const char change : {'\x01', '\x10', '\x20'}) others.emplace_back(name)[i] ^= change;
  }
  return others;
}

/// A file that has only names, and the plain table that it is checked against.
class StoredNames {
 public:
  StoredNames(const std::vector<std::string>& names, std::size_t bytes) {
    std::set<std::pair<std::uint64_t, std::string>> ordered;
    for (const std::string& name : names) ordered.emplace(hash_of(name), name);
    Workspace workspace(bytes, box_.folder(), 1);
    Writer<std::uint64_t> keys(workspace);
    RowsWriter<char> texts(workspace);
    for (const auto& [hash, name] : ordered) {
      truth_.emplace(name, static_cast<Vertex>(keys.size()));
      keys.push(hash);
      for (const char byte : name) texts.push(byte);
      texts.end_row();
    }
    IndexWriter writer(box_ / "g");
    VertexNames{keys.finish(), texts.finish()}.write(workspace, writer);
    writer.header().components = writer.header().levels = 1;
    writer.publish();
    CHECK(workspace.budget.available() == bytes);
    file_.emplace(box_ / "g", OpenOptions{});
  }

  [[nodiscard]] double bytes_per_name() const {
    return static_cast<double>(file_->header().file_bytes - sizeof(format::FirstPage)) /
           static_cast<double>(truth_.size());
  }

  void check() {
    const NameTable table(*file_, current_name_readers);
    table.check();
    std::vector<std::string> asked;
    for (const auto& [name, vertex] : truth_) {
      if (table.name(vertex) != name) FAIL("vertex ", raw(vertex), " is not ", name);
      asked.push_back(name);
      if (raw(vertex) % (1 + truth_.size() / 40) != 0) continue;
      for (std::string& other : near(name)) asked.push_back(std::move(other));
    }
    std::vector<std::optional<Vertex>> found(asked.size());
    table.find(std::vector<std::string_view>(asked.begin(), asked.end()), found);
    for (std::size_t i = 0; i < asked.size(); ++i) {
      const auto known = truth_.find(asked[i]);
      const auto expected = known == truth_.end() ? std::nullopt : std::optional(known->second);
      if (found[i] != expected || table.find(asked[i]) != expected) FAIL("looking for ", asked[i]);
    }
  }

  /// A lookup rarely gets as far as comparing a wrong name with a stored name. This looks up
  /// one-byte variants of stored names that do get that far.
  void check_impostors() {
    const NameTable table(*file_, current_name_readers);
    const KeyDirectory directory(*file_);
    std::size_t asked = 0;
    for (const auto& [name, vertex] : truth_) {
      const std::uint8_t tag = format::tag_of(hash_of(name));
      for (std::size_t i = 0; i < name.size(); ++i) {
        for (std::string other = name; ++other[i] != name[i];) {
          const std::uint64_t hash = hash_of(other);
          if (format::tag_of(hash) != tag || truth_.contains(other)) continue;
          const auto [first, last] = directory.bucket_of(hash);
          if (raw(vertex) < first || raw(vertex) >= last) continue;
          ++asked;
          if (table.find(other)) FAIL(other, " is taken for ", name);
        }
      }
    }
    CHECK(asked > 0);
  }

 private:
  Sandbox box_;
  std::map<std::string, Vertex> truth_;
  std::optional<IndexFile> file_;
};

std::vector<std::string> names_of(NameOf name, std::size_t count) {
  std::vector<std::string> names;
  while (names.size() < count) names.push_back(name(names.size()));
  return names;
}

TEST_CASE("names of every shape are found and given back, under any budget") {
  for (const NameOf name : std::initializer_list<NameOf>{
           [](std::uint64_t v) { return hash_name(v); },
           [](std::uint64_t v) { return concat("sha256:", hash_name(v, 16 + v % 3 * 24), ".tar"); },
           [](std::uint64_t v) { return hash_name(v, 250 + v % 10); },
           [](std::uint64_t v) { return concat(v, std::string(254 + v % 3, 'x')); },
           [](std::uint64_t v) { return concat(std::string(v % 9, 'v'), v, '\0'); },
           [](std::uint64_t v) { return std::string(reinterpret_cast<const char*>(&v), 2); },
           term_name, symbol_name, mixed_name}) {
    for (const std::size_t count : {1U, 2U, 70U, 1500U}) {
      for (const std::size_t bytes : {Workspace::least_bytes, std::size_t{90'000}, ample_bytes}) {
        INFO(count, " names like ", name(1), " in ", bytes, " bytes");
        StoredNames(names_of(name, count), bytes).check();
      }
    }
  }
}

TEST_CASE("names of the greatest length are stored among short ones") {
  for (const NameOf name : {term_name, symbol_name}) {
    std::vector<std::string> names = names_of(name, 2000);
    for (const char last : {'1', '2', 'z'}) {
      names.push_back(std::string(format::max_name_bytes - 1, 'x') + last);
    }
    names.push_back(hash_name(0, format::max_name_bytes));
    StoredNames(names, ample_bytes).check();
  }
}

TEST_CASE("a name with the bucket and the tag of a stored one is told from it by any byte") {
  for (const std::string start : {"", "GO:", "https://example.org/"}) {
    for (const std::size_t digits : {3U, 6U, 8U, 21U}) {
      for (const std::string end : {"", ">", " and a suffix"}) {
        std::vector<std::string> names;
        while (names.size() < 48) {
          names.push_back(concat(start, hash_name(names.size(), digits), end));
        }
        StoredNames(names, ample_bytes).check_impostors();
      }
    }
  }
  StoredNames(names_of(symbol_name, 500), ample_bytes).check_impostors();
}

TEST_CASE("names shrink by their structure") {
  const auto bytes = [](NameOf name) {
    return StoredNames(names_of(name, 10'000), ample_bytes).bytes_per_name();
  };
  CHECK(bytes([](std::uint64_t v) { return hash_name(v); }) < 22.1);
  CHECK(bytes(term_name) < 5.5);
  CHECK(bytes(mixed_name) < 8);
  CHECK(bytes(symbol_name) < static_cast<double>(symbol_name(10'000).size()) / 3);
}

}  // namespace
}  // namespace reach::test
