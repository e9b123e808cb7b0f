// The sections of `hybrid` in format 1. hybrid.md specifies them.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace reach::format::v1::hybrid {

inline constexpr const char* vertices = "hybrid.vertices";
inline constexpr const char* components = "hybrid.components";
inline constexpr const char* labels_forward = "labels.forward";
inline constexpr const char* labels_backward = "labels.backward";
inline constexpr const char* screen_classes = "screen.classes";
inline constexpr const char* screen_cells = "screen.cells";
inline constexpr const char* pair_table = "pairs.buckets";
inline constexpr const char* matrix_rows = "matrix.rows";
inline constexpr const char* matrix_columns = "matrix.columns";
inline constexpr const char* matrix_words = "matrix.words";

/// Indexes into `Header::parameters`. The parameters describe the index; no answer depends on them.
enum Format1Parameter : std::size_t {
  near_seeds,
  near_supportive,
  far_seeds,
  far_supportive,
  hubs,
};

/// Near landmarks have their bits in VertexRecord, and far landmarks in ComponentRecord.
inline constexpr unsigned near_landmarks = 15;
inline constexpr unsigned far_landmarks = 64;
inline constexpr std::uint16_t near_mask = 0x7FFF;
inline constexpr std::uint16_t has_neighbour = 0x8000;

/// The record of each vertex, which a query reads first.
struct VertexRecord {
  std::uint32_t component;
  /// The near landmarks that the vertex reaches, and `has_neighbour` if it has a successor.
  std::uint16_t forward;
  /// The near landmarks that reach the vertex, and `has_neighbour` if it has a predecessor.
  std::uint16_t backward;
};

/// What a component reaches in one direction, itself included.
struct Side {
  std::uint32_t position;  ///< In the preorder of this direction's spanning forest.
  std::uint32_t subtree;   ///< It reaches this many positions, starting with its own.
  std::uint16_t low;       ///< Bounds on all the positions that it reaches, scaled to 16 bits.
  std::uint16_t high;
  std::uint32_t level;      ///< The length of its longest path.
  std::uint64_t landmarks;  ///< The far landmarks that it reaches.
  std::uint64_t bloom;      ///< One bit for each run of positions that it reaches.
};

/// The record of each component, which a query reads second.
struct ComponentRecord {
  Side forward;
  Side backward;
};

/// The screen puts each vertex in one of this many classes. Each pair of classes has a cell.
inline constexpr std::size_t classes = 256;

/// `yes` if each vertex of one class reaches each other vertex of a second class, `no` if none
/// does, and otherwise `open`.
enum class Cell : std::uint8_t { no, yes, open };

/// Where a vertex's row of the matrix is stored. Only the 32-bit words from the row's first set bit
/// to its last are kept.
struct MatrixRow {
  std::uint32_t start;    ///< An index into `matrix_words`.
  std::uint16_t skipped;  ///< The number of leading zero words that are left out.
  std::uint16_t words;
};

/// One cache line of the pair table: tags, and then zeros. A full bucket may have dropped tags.
struct Bucket {
  std::array<std::uint32_t, 16> tags;

  [[nodiscard]] constexpr bool full() const { return tags.back() != 0; }
};

/// Maps a pair of vertices to its bucket and tag in the pair table. The hash is a bijection, and
/// the bucket and the tag together determine the hash, so two pairs are never confused.
class PairHash {
 public:
  struct Place {
    std::uint32_t bucket;
    std::uint32_t tag;
  };

  /// Set in every tag.
  static constexpr std::uint32_t used = 1U << 31U;

  /// With fewer buckets, more hashes would fall in one bucket than there are distinct tags.
  static constexpr std::uint64_t least_buckets(std::uint64_t vertex_count) {
    return std::uint64_t{1} << (std::max(2 * bits(vertex_count), 31U) - 31);
  }

  constexpr PairHash(std::uint64_t vertex_count, std::uint64_t buckets)
      : spare_bits_(64 - 2 * bits(vertex_count)),
        to_factor_(((golden >> spare_bits_) | 1U) << spare_bits_),
        from_factor_(to_factor_ << bits(vertex_count)),
        buckets_(buckets) {}

  constexpr Place operator()(std::uint32_t from, std::uint32_t to) const {
    const std::uint64_t hash = from * from_factor_ + to * to_factor_;  // In the high bits.
    return {static_cast<std::uint32_t>(static_cast<__uint128_t>(hash) * buckets_ >> 64U),
            static_cast<std::uint32_t>(hash >> spare_bits_) | used};
  }

 private:
  static constexpr std::uint64_t golden = 0x9E37'79B9'7F4A'7C15;

  static constexpr unsigned bits(std::uint64_t vertex_count) {
    return static_cast<unsigned>(std::bit_width(vertex_count | 1U));
  }

  unsigned spare_bits_;
  std::uint64_t to_factor_;
  std::uint64_t from_factor_;
  std::uint64_t buckets_;
};

static_assert(sizeof(VertexRecord) == 8 && sizeof(ComponentRecord) == 64 &&
              sizeof(MatrixRow) == 8 && sizeof(Bucket) == 64);

}  // namespace reach::format::v1::hybrid
