#include "trust/damage.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "base/checksum.hpp"
#include "base/fail.hpp"
#include "base/ids.hpp"
#include "reach/explore.hpp"

namespace reach::test {
namespace {

std::span<format::Section> sections_of(format::FirstPage& front) {
  return std::span(front.sections)
      .first(std::min<std::size_t>(front.header.section_count, format::sections_in_first_page));
}

template <class Call>
void attempt(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Error&) {
  }
}

void require(bool promise) {
  if (!promise) throw std::logic_error("an answer is out of bounds");
}

/// Everything that takes vertices is asked about these.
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
    for (const std::string& name : names) attempt([&] { check(index_.find(name)); });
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

  void about_the_graph() const {
    const Receiver<Vertex> take = [this](std::span<const Vertex> some) { return check(some); };
    attempt([&] { components(index_, take); });
    attempt([&] { check(descendants_among(index_, first(2), vertices_)); });
    attempt([&] { check(ancestors_among(index_, first(2), vertices_)); });
    for (const Vertex vertex : vertices_) attempt([&] { return component_of(index_, vertex); });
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
      attempt([&] { check(predecessors(index_, vertex)); });
      attempt([&] { check(descendants(index_, vertex)); });
      attempt([&] { check(ancestors(index_, vertex)); });
      attempt([&] { check(component_members(index_, vertex)); });
      attempt([&] { check(shortest_cycle(index_, vertex)); });
      attempt([&] { check(shortest_path(index_, vertex, other)); });
      attempt([&] { between(index_, vertex, other, take_edges); });
    }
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

}  // namespace

format::FirstPage first_page_of(std::span<const char> file) {
  format::FirstPage front;
  std::memcpy(&front, file.data(), sizeof front);
  return front;
}

void set_first_page(std::span<char> file, const format::FirstPage& front) {
  std::memcpy(file.data(), &front, sizeof front);
}

std::span<char> bytes_of(std::span<char> file, const format::Section& section) {
  if (section.offset > file.size() || section.bytes > file.size() - section.offset) return {};
  return file.subspan(section.offset, section.bytes);
}

void reseal(std::span<char> file) {
  format::FirstPage front = first_page_of(file);
  for (format::Section& section : sections_of(front)) {
    const auto bytes = bytes_of(file, section);
    section.checksum = hash_of({bytes.data(), bytes.size()});
  }
  front.header.checksum = checksum_of(front);
  set_first_page(file, front);
}

std::span<char> some_region(std::span<char> file, Random& random) {
  format::FirstPage front = first_page_of(file);
  const auto sections = sections_of(front);
  const std::size_t choice = random.below(sections.size() + 2);
  if (choice < sections.size()) return bytes_of(file, sections[choice]);
  if (choice == sections.size() || sections.empty()) return file.first(sizeof(format::Header));
  return file.subspan(sizeof(format::Header) + random.below(sections.size()) * sizeof sections[0],
                      sizeof sections[0]);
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
  attempt([&] { index = Index::open(path, {.private_copy = true}); });
  if (!index) return false;
  attempt([&] { return index->info(); });
  attempt([&] { index->verify(); });
  const Questions questions(*index);
  questions.about_names();
  questions.about_pairs();
  questions.about_the_graph();
  return true;
}

}  // namespace reach::test
