// The transitive closure as a hash table of pairs, for graphs where a vertex reaches few others. A
// query reads one cache line, whose address it computes from the two vertices alone. The reading
// half of pair_table_writer.cpp.
#include <algorithm>
#include <cstring>

#include "format/hybrid.hpp"
#include "methods/hybrid/pair_table_chunk.hpp"
#include "methods/hybrid/shortcut.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using layout::Bucket;
using layout::PairHash;

/// Four tags at a time, which every processor can do.
bool holds(const Bucket& bucket, std::uint32_t tag) {
  using Four [[gnu::vector_size(16)]] = std::uint32_t;
  using Two [[gnu::vector_size(16)]] = std::uint64_t;
  Four equal{};
  for (std::size_t first = 0; first < bucket.tags.size(); first += 4) {
    Four tags;
    std::memcpy(&tags, &bucket.tags[first], sizeof tags);
    equal |= tags == tag;
  }
  const auto halves = reinterpret_cast<Two>(equal);
  return (halves[0] | halves[1]) != 0;
}

class PairTable final : public Shortcut {
 public:
  PairTable(IndexFile& file, std::unique_ptr<Answerer> behind)
      : Shortcut(std::move(behind)),
        buckets_(file.array<Bucket>(layout::pair_table)),
        hash_(file.header().vertices, buckets_.size()),
        file_(file) {
    if (buckets_.size() < PairHash::least_buckets(file.header().vertices)) {
      file.damaged(layout::pair_table, " is too short");
    }
  }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    const auto [bucket, tag] = hash_(raw(from), raw(to));
    if (from == to) return true;
    const bool found = holds(buckets_[bucket], tag);
    if (buckets_[bucket].full() && !found) [[unlikely]] {
      return behind().reaches(from, to);
    }
    return found;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    answer_or_pass_on(pairs, answers, [this](std::span<const Pair> some, Cell* verdicts) {
      look_up_pairs(buckets_.data(), hash_, some, verdicts);
    });
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    const auto [bucket, tag] = hash_(raw(from), raw(to));
    if (buckets_[bucket].full() && !holds(buckets_[bucket], tag)) return behind().explain(from, to);
    return {reaches(from, to), "closure table"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    auto all = behind().parts();
    all.push_back({"closure table", buckets_.size_bytes()});
    return all;
  }

  void describe(Vertex vertex, Description& out) const override { behind().describe(vertex, out); }

  void check() const override {
    behind().check();
    file_.scan(buckets_, [&](const Bucket& bucket) {
      const auto* const end = std::find_if(bucket.tags.begin(), bucket.tags.end(),
                                           [](std::uint32_t tag) { return tag < PairHash::used; });
      if (std::any_of(end, bucket.tags.end(), std::identity())) {
        file_.damaged("record ", &bucket - buckets_.data(), " of ", layout::pair_table,
                      " is impossible");
      }
    });
  }

 private:
  std::span<const Bucket> buckets_;
  PairHash hash_;
  const IndexFile& file_;
};

}  // namespace

std::unique_ptr<Answerer> with_pair_table(IndexFile& file, std::unique_ptr<Answerer> behind) {
  if (!file.has(layout::pair_table)) return behind;
  return std::make_unique<PairTable>(file, std::move(behind));
}

}  // namespace reach::hybrid
