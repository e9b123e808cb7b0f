#pragma once

#include <cstdint>
#include <span>

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/word_layout.hpp"
#include "store/building/index_writer.hpp"

namespace reach::hybrid {

enum class FarWordOrder : bool { by_vertex, by_node };

/// The bytes that `write_words` adds to the file.
std::uint64_t words_bytes(std::span<const WordLayout> words, std::uint64_t vertices);

/// Writes the sections that WordFilter reads. `node_of` has the node of each vertex. A node whose
/// entry in `counts` is 0 gets the top bit of its first word: its interval list is empty, or it has
/// no residual edge.
void write_words(Workspace& workspace, const Profiles& profiles, std::span<const WordLayout> words,
                 const Stream<Component>& node_of, const ComponentValues<std::uint32_t>* counts,
                 IndexWriter& file, FarWordOrder far_order = FarWordOrder::by_vertex);

/// Writes the first words of `nodes` in the same way, for the search.
void write_search_words(Workspace& workspace, const Profiles& profiles, const WordLayout& first,
                        const Stream<Component>& nodes,
                        const ComponentValues<std::uint32_t>* counts, IndexWriter& file);

/// The component of each vertex, for an index whose first words do not have it.
std::uint64_t component_bytes(const Dag& dag);
void write_components(Workspace& workspace, const Dag& dag, IndexWriter& file);

/// For each direction and node, the landmarks of `words` that the node reaches.
BothWays<Stream<labels::LandmarkBits>> landmarks_of(Workspace& workspace, const Profiles& profiles,
                                                    std::span<const WordLayout> words);

}  // namespace reach::hybrid
