#include "trust/damage.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "base/ids.hpp"
#include "reach/sets.hpp"
#include "view/layer.hpp"

namespace reach::test {
namespace {

/// The bytes of each entry of the table, as far as the header puts them inside the file.
std::vector<std::span<char>> entries_of(std::span<char> file) {
  constexpr std::size_t size = sizeof(format::Section);
  const std::size_t count = first_page_of(file).header.section_count;
  std::vector<std::span<char>> entries;
  entries.reserve(format::sections_in_first_page);
  for (std::size_t i = 0; i < std::min(count, format::sections_in_first_page); ++i) {
    entries.push_back(file.subspan(sizeof(format::Header) + i * size, size));
  }
  for (auto rest = last_entries_of(file); !rest.empty(); rest = rest.subspan(size)) {
    entries.push_back(rest.first(size));
  }
  return entries;
}

format::Section section_in(std::span<const char> entry) {
  format::Section section;
  std::memcpy(&section, entry.data(), sizeof section);
  return section;
}

template <class Call>
void attempt(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a refusal is as good as an answer.
  }
}

void require(bool promise) {
  if (!promise) throw std::logic_error("an answer is out of bounds");
}

/// Calls every function that takes vertices, on a few chosen vertices.
class Questions {
 public:
  explicit Questions(const Index& index) : index_(index) {
    const std::uint64_t count = std::min<std::uint64_t>(index.vertex_count(), 48);
    for (std::uint64_t i = 0; i < count; ++i) {
      vertices_.push_back(static_cast<Vertex>(i * index.vertex_count() / count));
    }
  }

  void about_names() const {
    std::vector<std::string> names{"0", "7", "x", "18446744073709551615"};
    for (const Vertex vertex : vertices_) attempt([&] { names.push_back(index_.name(vertex)); });
    const AliasTable* const aliases = index_.state().aliases.get();
    for (std::uint32_t i = 0; aliases != nullptr && i < std::min(aliases->size(), 200U); ++i) {
      attempt([&] { names.push_back(aliases->text(AliasId{i})); });
    }
    for (const Vertex vertex : vertices_) attempt([&] { return index_.label(vertex); });
    for (const std::string& name : names) {
      attempt([&] { check(index_.resolve(name)); });
      attempt([&] { check(index_.resolve_all(name)); });
      attempt([&] { return index_.why_unresolved(name); });
    }
    for (std::uint64_t id = 0; id < 16; ++id) attempt([&] { check(index_.find(id * id)); });
    std::vector<std::optional<Vertex>> found(names.size());
    attempt([&] { index_.find(std::vector<std::string_view>(names.begin(), names.end()), found); });
    for (const auto vertex : found) check(vertex);
    attempt([&] {
      const std::array<std::uint64_t, 9> ids{1, 2, 3, 4, 5, 6, 7, 8, 0};
      std::array<Pair, ids.size()> pairs{};
      const std::size_t count = index_.find(ids, ids, pairs);
      for (const Pair pair : std::span(pairs).first(count)) check(std::array{pair.from, pair.to});
    });
  }

  // A call that throws hides the rest of its group, so the groups are small.
  void about_pairs() const {
    std::vector<Pair> pairs(vertices_.size());
    std::vector<std::uint8_t> answers(pairs.size());
    for (const Vertex from : vertices_) {
      for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {from, vertices_[i]};
      attempt([&] {
        index_.reaches(pairs, answers);
        for (const std::uint8_t answer : answers) require(answer <= 1);
      });
      attempt([&] {
        for (std::size_t i = raw(from) % 3; i < pairs.size(); i += 3) {
          static_cast<void>(index_.reaches(from, pairs[i].to));
          static_cast<void>(index_.explain(from, pairs[i].to));
        }
      });
    }
  }

  void about_groups() const {
    std::vector<IndexFile> groups;
    attempt([&] { groups = index_.state().file.named_groups(); });
    for (IndexFile& group : groups) {
      attempt([&] {
        const auto method = open_method(group);
        for (const Vertex from : first(8)) {
          require(raw(method->component(from)) < group.header().components);
          for (const Vertex to : vertices_) static_cast<void>(method->reaches(from, to));
        }
      });
    }
  }

  void about_the_graph() const {
    const Receiver<Vertex> take = [this](std::span<const Vertex> some) { return check(some); };
    attempt([&] { components(index_, take); });
    attempt([&] { check(descendants_among(index_, first(2), vertices_)); });
    attempt([&] { check(ancestors_among(index_, first(2), vertices_)); });
    for (const Vertex vertex : vertices_) attempt([&] { return component_of(index_, vertex); });
    for (const Vertex vertex : first(8)) attempt([&] { return describe(index_, vertex); });
    if (!has_edges(index_)) return;

    const Receiver<Pair> take_edges = [this](std::span<const Pair> edges) {
      for (const Pair& edge : edges) check(std::array{edge.from, edge.to});
      return true;
    };
    attempt([&] { cyclic_components(index_, take); });
    attempt([&] { dag_edges(index_, take_edges); });
    for (std::size_t i = 0; i < vertices_.size(); i += 5) {
      const Vertex vertex = vertices_[i];
      const Vertex other = vertices_[(i * 7 + 3) % vertices_.size()];
      attempt([&] { check(successors(index_, vertex)); });
      attempt([&] {
        for (const RelatedEdge& edge : edges_from(index_, vertex)) check(edge.to);
      });
      attempt([&] { check(predecessors(index_, vertex)); });
      attempt([&] { check(descendants(index_, vertex)); });
      attempt([&] { check(ancestors(index_, vertex)); });
      attempt([&] { check(component_members(index_, vertex)); });
      attempt([&] { check(shortest_cycle(index_, vertex)); });
      attempt([&] { check(shortest_path(index_, vertex, other)); });
      attempt([&] { between(index_, vertex, other, take_edges); });
    }
    for (const char* const text : {"first(from($a) - to($a))", "last(to($a) | from($a))"}) {
      attempt([&] { check(select(index_, text, {{{"a", VertexSet(index_, first(3))}}}).list()); });
    }
    attempt([&] {
      check(common(index_, first(4), std::span(vertices_).last(first(4).size())).vertices);
    });
    attempt([&] {
      check(nearest(index_, first(4), VertexSet(index_, first(2)), {.reverse = true}).vertices);
    });
  }

 private:
  [[nodiscard]] std::span<const Vertex> first(std::size_t count) const {
    return std::span(vertices_).first(std::min(count, vertices_.size()));
  }

  void check(std::optional<Vertex> vertex) const {
    require(!vertex || raw(*vertex) < index_.vertex_count());
  }
  bool check(std::span<const Vertex> some) const {
    for (const Vertex vertex : some) check(vertex);
    return true;
  }

  const Index& index_;
  std::vector<Vertex> vertices_;
};

/// A MemoryFile has no folder, so a layer is given the base of trust/layer.reach.
Index open_with_any_base(const std::filesystem::path& path) {
  const OpenOptions how{.private_copy = true};
  const IndexFile file(path, how);
  if (!Layer::is_format_of(file)) return Index(Index::State::open(file));
  static const auto base = Index::State::open({REACH_TRUST_FOLDER "/aliases.reach", how});
  return Index(std::make_shared<Index::State>(std::make_shared<Layer>(file, base, file)));
}

}  // namespace

format::FirstPage first_page_of(std::span<const char> file) {
  format::FirstPage page;
  std::memcpy(&page, file.data(), sizeof page);
  return page;
}

void set_first_page(std::span<char> file, const format::FirstPage& page) {
  std::memcpy(file.data(), &page, sizeof page);
}

std::span<char> bytes_of(std::span<char> file, const format::Section& section) {
  if (section.offset > file.size() || section.bytes > file.size() - section.offset) return {};
  return file.subspan(section.offset, section.bytes);
}

std::span<char> last_entries_of(std::span<char> file) {
  const std::size_t count = first_page_of(file).header.section_count;
  const std::size_t bytes =
      (count - std::min(count, format::sections_in_first_page)) * sizeof(format::Section);
  return file.last(bytes <= file.size() - sizeof(format::FirstPage) ? bytes : 0);
}

void reseal(std::span<char> file) {
  for (const auto entry : entries_of(file)) {
    format::Section section = section_in(entry);
    section.checksum = checksum_of(std::as_bytes(bytes_of(file, section)));
    std::memcpy(entry.data(), &section, sizeof section);
  }
  format::FirstPage page = first_page_of(file);
  if (const auto last = last_entries_of(file); !last.empty()) {
    page.header.last_entries_checksum = checksum_of(std::as_bytes(last));
  }
  page.header.checksum = checksum_of(page);
  set_first_page(file, page);
}

std::span<char> some_region(std::span<char> file, Random& random) {
  const auto entries = entries_of(file);
  const std::size_t choice = random.below(entries.size() + 2);
  if (choice < entries.size()) return bytes_of(file, section_in(entries[choice]));
  if (choice == entries.size() || entries.empty()) return file.first(sizeof(format::Header));
  return entries[random.below(entries.size())];
}

void change_a_number(std::span<char> region, Random& random) {
  const std::size_t width = std::size_t{1} << random.below(4);
  if (region.size() < width) return;
  const auto some_place = [&] { return &region[random.below(region.size() / width) * width]; };
  char* const place = some_place();
  std::uint64_t old = 0;
  std::uint64_t other = 0;
  std::memcpy(&old, place, width);
  std::memcpy(&other, some_place(), width);
  const std::uint64_t bit = std::uint64_t{1} << random.below(8 * width);
  const std::array<std::uint64_t, 10> choices{
      0,   ~random.below(3), old + 1, old - 1,          old ^ bit,
      bit, bit - 1,          other,   random.below(70), random.next()};
  std::memcpy(place, &choices[random.below(choices.size())], width);
}

MemoryFile::MemoryFile()
    : file_(::memfd_create("test", MFD_CLOEXEC), "memory file"),
      path_(concat("/proc/self/fd/", file_.descriptor())) {}

const std::filesystem::path& MemoryFile::holding(std::span<const char> bytes) {
  if (::ftruncate(file_.descriptor(), static_cast<off_t>(bytes.size())) != 0) {
    fail_system(file_.name());
  }
  file_.write_at(0, std::as_bytes(bytes));
  return path_;
}

bool ask_everything(const std::filesystem::path& path) {
  // A small private copy lies on the heap, where AddressSanitizer sees a read beyond it.
  std::optional<Index> index;
  attempt([&] { index = open_with_any_base(path); });
  if (!index) return false;
  attempt([&] { return index->info(); });
  attempt([&] { index->verify(); });
  const Questions questions(*index);
  questions.about_names();
  questions.about_pairs();
  questions.about_groups();
  questions.about_the_graph();

  std::vector<std::string> names;
  attempt([&] {
    for (const std::string_view name : relations(*index)) names.emplace_back(name);
  });
  // In the file with relations, the first relation has labels of its own and the last has none.
  for (std::size_t i = 0; i < names.size(); i += std::max<std::size_t>(names.size() - 1, 1)) {
    attempt([&] {
      const Index part = index->via({names[i]});
      attempt([&] { return part.info(); });
      Questions(part).about_pairs();
      Questions(part).about_the_graph();
    });
  }
  return true;
}

}  // namespace reach::test
