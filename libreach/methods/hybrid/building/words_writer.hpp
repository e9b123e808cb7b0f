#pragma once

#include <cstdint>
#include <span>

#include "methods/hybrid/building/word_layout.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

/// The bytes that `write_words` adds to the file.
std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices);

/// Writes the sections that WordFilter reads. `node_of` has the node of each vertex. With interval
/// lists, `list_starts` says which nodes have exact bounds. The number of far words must be 0, 1 or
/// the maximum.
void write_words(Workspace& workspace, const Profiles& profiles, std::span<const WordLayout> words,
                 const Stream<Component>& node_of,
                 const ComponentValues<std::uint32_t>* list_starts, IndexWriter& file);

/// Writes the first word of each node, for the search of the residual graph.
void write_node_words(Workspace& workspace, const Profiles& profiles, const WordLayout& first,
                      IndexWriter& file);

/// For each direction and node, the landmarks of `words` that the node reaches.
BothWays<Stream<labels::LandmarkBits>> landmarks_of(Workspace& workspace, const Profiles& profiles,
                                                    std::span<const WordLayout> words);

}  // namespace reach::hybrid
