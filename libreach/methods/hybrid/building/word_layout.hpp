#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "format/hybrid.hpp"
#include "methods/hybrid/building/profiles.hpp"

namespace reach::hybrid {

using format::hybrid::Field;

/// A field, and how it is made from a profile.
struct Feature {
  Field::Kind kind;
  Direction side;
  unsigned width = 1;
  unsigned bit = 0;  ///< For a landmark or a Bloom bit: its index in the summary.
  /// A field is the number minus `least`, shifted right by `shift`, and capped at the largest value
  /// of `width` bits.
  std::uint32_t least = 0;
  unsigned shift = 0;
  /// If this is not 0, the feature counts the landmarks of path `bit`, which has so many. Such a
  /// count is stored as a level.
  std::uint32_t path_length = 0;

  [[nodiscard]] bool is_path() const { return path_length > 0; }
  /// Whether the feature comes with a twin for the other direction, with which it can prove a path.
  [[nodiscard]] bool is_paired() const { return is_landmark() || is_path(); }
  /// For a path: the sum of a forward and a backward value from which on they share a landmark.
  [[nodiscard]] std::uint32_t least_sum() const { return (path_length >> shift) + 1; }
  [[nodiscard]] bool is_landmark() const { return kind <= Field::Kind::supportive; }
  [[nodiscard]] bool is_bit() const { return kind <= Field::Kind::bloom; }

  /// The untruncated value. It is at least the value of any node that this node reaches in
  /// direction `side`.
  [[nodiscard]] std::uint32_t number(const Profile& profile) const {
    const Summary& summary = profile.summary[side];
    if (is_bit()) return summary.has(bit) ? 1 : 0;
    if (is_path()) return profile.paths[side].of[bit];
    if (kind == Field::Kind::level) return profile.level[side];
    if (kind == Field::Kind::order) return profile.node;
    return kind == Field::Kind::low ? ~summary.low : summary.high;
  }

  /// The value as stored. Backward numbers increase along the edges, so their bits are inverted.
  [[nodiscard]] std::uint32_t value(const Profile& profile) const {
    const auto most = static_cast<std::uint32_t>(format::low_bits(width));
    const std::uint32_t fitted = std::min((number(profile) - least) >> shift, most);
    return side == Direction::forward ? fitted : most - fitted;
  }
};

/// The features of one word, from its lowest bits up.
using WordLayout = std::vector<Feature>;

unsigned width_of(const WordLayout& layout);
/// Packs the fields of `layout` for each node: `words[i]` gets those of the node of `profiles[i]`.
void make_words(const WordLayout& layout, std::span<const Profile> profiles,
                std::span<std::uint64_t> words);

/// The records of the sections that describe these words.
std::vector<Field> fields_of(std::span<const WordLayout> words);
std::vector<format::hybrid::PathFields> paths_of(std::span<const WordLayout> words);

}  // namespace reach::hybrid
