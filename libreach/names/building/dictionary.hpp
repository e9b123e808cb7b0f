#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "base/checksum.hpp"
#include "graph/building/edge_sorter.hpp"
#include "input/edge_sink.hpp"
#include "names/building/name_log.hpp"
#include "names/building/vertex_names.hpp"

namespace reach {

/// Numbers names in ascending order, however many there are, on all threads. The names are all
/// texts, or all integers.
///
/// Ranges of keys divide the names into *shards*, and an end of an edge is kept as its shard and an
/// *entry* of that. Neighbouring shards share a *table*, on which one thread works at a time. While
/// it has room, the entries are its distinct names. Once it is full, a name that it lacks becomes a
/// new entry every time, and goes to the shard's log. Where later edges have other names than
/// earlier ones, it pays to end the *segment*: the tables go to the logs too, and start afresh.
///
/// At the end each shard is sorted on its own, which gives the vertex of each entry, and one pass
/// translates the edges. So an edge is written once, as 8 bytes, and a name at most as often as it
/// was given, unless the distinct names of one shard outgrow memory. Holds at most half the budget:
/// the other half is for the reader that feeds it.
class Dictionary {
 public:
  explicit Dictionary(Workspace& workspace, NameHash hash = hash_of);
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary();

  /// Must come before the first integer.
  void expect_ids(std::uint64_t lowest, std::uint64_t highest);

  /// Takes a NameEdge, an IdEdge, an `Edge<std::uint32_t>` or a NumberedEdge.
  template <class AnyEdge>
  void add_edges(EdgeParts<AnyEdge> parts);
  void add_vertex(std::string_view name) { add_vertex(keyed(name)); }
  void add_vertex(std::uint64_t id) { add_vertex(keyed(id)); }

  /// Which of `names` have been added. Takes a pass over the logs.
  [[nodiscard]] std::vector<bool> contains(std::span<const std::string_view> names);

  /// Ends the segment if it holds much memory.
  void release_memory();

  /// The relations have no names yet.
  NamedGraph finish();

 private:
  struct Shard;
  struct Table;
  struct Batch;
  struct Segment {
    std::vector<std::uint32_t> entries;  ///< Of each shard.
    Stream<Edge<std::uint32_t>> edges;
    Stream<Triple> triples;  ///< Between entries too.
  };
  /// How many names a segment has looked up, and how many of those became entries.
  struct Tally {
    std::uint64_t names = 0;
    std::uint64_t entries = 0;
  };

  [[nodiscard]] KeyedName keyed(std::string_view text) const { return {hash_(text), text}; }
  static KeyedName keyed(std::uint64_t id) { return {id, {}}; }
  [[nodiscard]] std::size_t shard_of(std::uint64_t key) const {
    return (key - lowest_) >> shift_ & last_shard_;
  }
  Table& table_of(const KeyedName& name);

  void make_shards();
  [[nodiscard]] Slice shards_of(std::size_t table) const;
  void log_names(Table& table);
  void add_vertex(const KeyedName& name);
  template <class AnyEdge>
  void add_batches(EdgeParts<AnyEdge> parts);
  template <class AnyEdge>
  void group(std::span<const AnyEdge> edges, Batch& batch) const;
  void number(std::span<const KeyedName> names, std::uint32_t* numbers);
  std::uint32_t add_entry(const KeyedName& name);
  bool grow(NameSet& set, const KeyedName& name);

  void count_names(std::uint64_t count);
  void note_segment();
  void end_segment();
  void close_segment();
  Stream<Triple> translate(const Stream<std::uint32_t>& ranks,
                           std::span<const std::uint32_t> first_vertices,
                           EdgeSorter<Vertex>& sorter);

  Workspace& workspace_;
  NameHash hash_;
  std::size_t threads_;
  std::uint64_t lowest_ = 0;
  unsigned key_bits_ = 64;
  unsigned shift_ = 0;
  std::size_t last_shard_ = 0;
  unsigned table_shift_ = 0;  ///< From a shard to its table.
  std::vector<Shard> shards_;
  std::vector<Table> tables_;
  std::mutex growing_;  ///< Tables take turns with the spare memory.
  std::vector<Batch> batches_;
  Reservation batches_charge_;
  Writer<Edge<std::uint32_t>> edges_;
  Writer<Triple> triples_;
  std::vector<Segment> segments_;

  std::uint64_t names_ = 0;
  std::atomic<std::uint64_t> entries_ = 0;
  std::atomic<bool> has_full_table_ = false;
  Tally until_full_;
};

}  // namespace reach
