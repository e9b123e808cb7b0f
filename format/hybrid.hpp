// The sections of the default method, `hybrid`.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace reach::format::hybrid {

inline constexpr const char* vertices = "hybrid.vertices";
inline constexpr const char* components = "hybrid.components";
inline constexpr const char* labels_forward = "labels.forward";
inline constexpr const char* labels_backward = "labels.backward";
inline constexpr const char* residual_forward = "residual.forward";
inline constexpr const char* residual_backward = "residual.backward";
inline constexpr const char* signatures = "residual.signatures";

/// Places in `Header::parameters`. They describe the index; no answer depends on them.
enum Parameter : std::size_t {
  near_seeds,
  near_supportive,
  far_seeds,
  far_supportive,
  hubs,
};

/// Near landmarks have their bits in tier 1, and far ones in tier 2.
inline constexpr unsigned near_landmarks = 15;
inline constexpr unsigned far_landmarks = 64;
inline constexpr std::uint16_t near_mask = 0x7FFF;
inline constexpr std::uint16_t has_neighbour = 0x8000;

/// Tier 1, for each vertex.
struct VertexRecord {
  std::uint32_t component;
  std::uint16_t forward;   ///< The near landmarks that it reaches, and whether it has a successor.
  std::uint16_t backward;  ///< Those that reach it, and whether it has a predecessor.
};

/// What a component reaches by going one way, itself included.
struct Side {
  std::uint32_t position;  ///< In the preorder of a spanning forest that grows this way.
  std::uint32_t subtree;   ///< It reaches this many positions, starting with its own.
  std::uint16_t low;       ///< Bounds on all the positions that it reaches, scaled to 16 bits.
  std::uint16_t high;
  std::uint32_t level;      ///< The length of its longest path.
  std::uint64_t landmarks;  ///< The far landmarks that it reaches.
  std::uint64_t bloom;      ///< One bit for each run of positions that it reaches.
};

/// Tier 2, for each component.
struct alignas(64) ComponentRecord {
  Side forward;
  Side backward;
};

/// A Bloom filter of the components reached in the residual graph.
using Bloom = std::array<std::uint64_t, 4>;

/// Tier 4, for each component.
struct alignas(64) Signature {
  Bloom forward;
  Bloom backward;
};

static_assert(sizeof(VertexRecord) == 8 && sizeof(ComponentRecord) == 64 &&
              sizeof(Signature) == 64);

}  // namespace reach::format::hybrid
