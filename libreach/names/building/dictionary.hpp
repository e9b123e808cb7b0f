#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "base/checksum.hpp"
#include "input/edge_sink.hpp"
#include "names/building/name_log.hpp"
#include "names/building/vertex_names.hpp"

namespace reach {

/// What the names of a Dictionary are: all texts, or all integers within known bounds.
struct NameKeys {
  static NameKeys of_texts(NameHash hash = hash_of) { return {hash, 0, ~std::uint64_t{0}}; }
  static NameKeys of_ids(std::uint64_t lowest, std::uint64_t highest) {
    return {nullptr, lowest, highest};
  }

  NameHash hash;  ///< Null for integers, which are their own keys.
  std::uint64_t lowest;
  std::uint64_t highest;
};

/// Numbers names in ascending order, however many there are, on all threads.
///
/// Ranges of keys divide the names into *shards*. Each name first gets a *provisional number*,
/// which consists of its shard and an *entry* of that shard. Neighbouring shards share a hash
/// *table*, which any thread may read, but only one thread at a time adds to. Until the table is
/// full, its distinct names are the entries. After that, a name that the table lacks becomes a new
/// entry every time, and is appended to the shard's log. If later names differ from earlier names,
/// it pays to end the *segment*: the tables are appended to the logs too and are emptied, and the
/// entries count from 0 again.
///
/// At the end each shard is sorted on its own, which gives the vertex of each entry. So a name is
/// written at most as often as it was given, unless the distinct names of one shard outgrow memory.
/// Holds at most half the budget: the other half is for the reader that supplies the names.
class Dictionary {
 public:
  /// The open logs of this many shards take an eighth of the budget.
  static constexpr std::uint32_t most_shards = 32;

  /// The provisional numbers of the two ends of an edge.
  using Ends = std::array<std::uint32_t, 2>;

  /// Lists the entries of one segment, shard after shard.
  struct EntryPositions {
    /// `entries` has the count of each shard.
    explicit EntryPositions(std::span<const std::uint32_t> entries);

    [[nodiscard]] std::uint32_t of(std::uint32_t provisional) const {
      return starts[provisional % most_shards] + provisional / most_shards;
    }

    std::array<std::uint32_t, most_shards + 1> starts{};
  };

  /// From the provisional numbers of one segment to vertices.
  struct Translation {
    Vertex operator()(std::uint32_t provisional) const {
      return vertices[positions.of(provisional)];
    }

    EntryPositions positions;
    Buffer<Vertex> vertices;
  };

  Dictionary(Workspace& workspace, NameKeys keys, std::size_t threads);
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary();

  /// Adds the names of NameEdges or of IdEdges, and passes the edges' provisional numbers to `take`
  /// in order. These numbers belong to the segment that `segment()` gives during that call.
  template <class AnyEdge>
  void add_edges(EdgeParts<AnyEdge> parts, VisitorRef<std::span<const Ends>> take);
  void add_vertex(std::string_view name) { add_vertex(keyed(name)); }
  void add_vertex(std::uint64_t id) { add_vertex(keyed(id)); }

  /// The number of segments that have ended.
  [[nodiscard]] std::size_t segment() const { return segments_.size(); }

  /// Which of `names` have been added. Takes a pass over the logs.
  [[nodiscard]] std::vector<bool> contains(std::span<const std::string_view> names);

  /// Ends the segment if it holds much memory.
  void release_memory();

  /// Ends the last segment, and sorts the names.
  VertexNames finish();

  /// The entries of all segments that have ended.
  [[nodiscard]] std::uint64_t entries() const;

  /// After `finish`, call this for each segment in order.
  Translation translation(std::size_t segment);

 private:
  struct Shard;
  struct Table;
  struct Batch;
  /// How many names a segment has looked up, and how many of them became entries.
  struct Tally {
    std::uint64_t names = 0;
    std::uint64_t entries = 0;
  };

  [[nodiscard]] KeyedName keyed(std::string_view text) const { return {keys_.hash(text), text}; }
  static KeyedName keyed(std::uint64_t id) { return {id, {}}; }
  [[nodiscard]] std::size_t shard_of(std::uint64_t key) const {
    return (key - keys_.lowest) >> shift_ & last_shard_;
  }
  Table& table_of(const KeyedName& name);

  [[nodiscard]] Slice shards_of(std::size_t table) const;
  void log_names(Table& table);
  void add_vertex(const KeyedName& name);
  template <class AnyEdge>
  void add_batches(EdgeParts<AnyEdge> parts, VisitorRef<std::span<const Ends>> take);
  template <class AnyEdge>
  void find_known(std::span<const AnyEdge> edges, Batch& batch);
  void number(std::span<const KeyedName> names, std::uint32_t* numbers);
  std::uint32_t add_entry(const KeyedName& name);
  bool grow(NameSet& set, const KeyedName& name);

  void count_names(std::uint64_t count);
  void record_segment();
  void end_segment();
  void close_segment();
  void keep_batches(std::size_t count);

  Workspace& workspace_;
  NameKeys keys_;
  std::size_t threads_;
  unsigned shift_ = 0;  ///< From a key to its shard.
  std::size_t last_shard_ = 0;
  unsigned table_shift_ = 0;  ///< From a shard to its table.
  std::vector<Shard> shards_;
  std::vector<Table> tables_;
  std::mutex growing_;  ///< Only one table at a time may claim spare memory.
  std::vector<Batch> batches_;
  Reservation batches_charge_;
  std::vector<std::vector<std::uint32_t>> segments_;  ///< The count of entries in each shard.
  Stream<std::uint32_t> ranks_;  ///< After `finish`, of the entries of one shard after another.

  std::uint64_t names_ = 0;
  std::atomic<std::uint64_t> entries_ = 0;
  std::atomic<bool> has_full_table_ = false;
  Tally until_full_;
};

}  // namespace reach
