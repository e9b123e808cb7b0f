#pragma once

#include <cstdint>
#include <span>

#include "methods/hybrid/building/word_layout.hpp"

namespace reach::hybrid {

/// The room that `write_words` takes in the file.
std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices);

/// Writes the sections that Words reads. `node_of` has the node of each vertex. With interval
/// lists, `list_starts` says which nodes have exact bounds. Returns the first word of each node.
Stream<std::uint64_t> write_words(Workspace& workspace, const Profiles& profiles,
                                  std::span<const WordLayout> words,
                                  const Stream<Component>& node_of,
                                  const Column<std::uint32_t>* list_starts, IndexWriter& file);

/// For each side and node, the landmarks of `words` that it reaches.
BothWays<Stream<labels::LandmarkBits>> landmarks_of(Workspace& workspace, const Profiles& profiles,
                                                    std::span<const WordLayout> words);

}  // namespace reach::hybrid
