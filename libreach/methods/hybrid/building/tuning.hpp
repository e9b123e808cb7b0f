// The constants that the default method's builder is tuned by. None of them changes an answer.
#pragma once

#include <cstddef>
#include <cstdint>

namespace reach::hybrid::tuning {

// Landmarks.

/// Candidates of high degree. The rest of the 96 are supportive vertices, of high reach.
inline constexpr std::size_t seed_candidates = 24;

/// In a deep graph the best candidates crowd in the middle, and would all decide the same pairs.
/// So each of so many slices of the levels has one.
inline constexpr std::size_t level_slices = 64;

/// Every index has so many seeds, and so many supportive vertices, if the graph does.
inline constexpr unsigned least_landmarks_of_a_kind = 4;

// Words.

/// Fields are chosen by how many of so many pairs they decide. That tells shares of 0.1% apart.
inline constexpr std::size_t sampled_pairs = 8192;

/// The ends of those pairs come from so many nodes.
inline constexpr std::size_t sampled_nodes = 2048;

/// Far words take 32 bytes a vertex and a cache miss. They pay if the first of them spares this
/// share of the pairs a look at the hub labels.
inline constexpr double least_share_for_far_words = 0.01;

/// Under a limit on size, labels are worth more than far words unless the room is so many times
/// theirs.
inline constexpr std::uint64_t size_limit_over_far_words = 4;

/// Ranks take three searches on one thread, and pay on grids and other graphs that are nearly
/// planar. Those have at most about three edges a node.
inline constexpr std::uint64_t most_degree_for_ranks = 4;

/// Neighbours in the preorder are mostly reached together, so runs of them share their Bloom bits.
/// A graph has at least so many runs.
inline constexpr std::uint32_t bloom_runs = 1024;

// Interval lists.

/// Hub labels with their far words seldom take less than the first for each component, and grow
/// with the edges up to about the last. Larger lists are given up for them.
inline constexpr std::uint64_t list_bytes_per_component = 64;
inline constexpr std::uint64_t list_bytes_per_edge = 8;
inline constexpr std::uint64_t most_list_bytes_per_component = 160;

/// Intervals that may be merged, for each component and edge. One that waits in the scratch file
/// counts as several.
inline constexpr std::uint64_t list_work = 64;
inline constexpr std::uint64_t work_of_a_spilled_interval = 4;

/// Lists grow from the leaves up. So a merge is given up when it has spent so many times its turns'
/// part of a limit, with a head start of this part of all turns, and of a small graph.
inline constexpr double merge_slack = 2;
inline constexpr double merge_head_start = 1.0 / 64;

/// Lists are not tried if their estimated size is so many times the limit. The estimate is rough,
/// and knows nothing of lists that are shared.
inline constexpr std::uint64_t estimate_slack = 2;

// Hub labels.

/// What labelling may spend for each node and edge. A small graph counts as larger than it is,
/// since it can afford complete labels.
inline constexpr std::uint64_t label_entries = 12;
inline constexpr std::uint64_t label_work = 40;
inline constexpr std::uint64_t small_graph = 100'000;

/// On a huge graph every step misses the cache and the TLB, so beyond this much work each further
/// node or edge brings only a little more.
inline constexpr std::uint64_t ample_label_work = 200'000'000;
inline constexpr std::uint64_t further_label_work = 6;

/// The landmarks cut a deep graph into about so many slices, and no hub reaches past its own.
inline constexpr double hub_slices = 64;

/// A graph with hidden nodes is stored in a small part of the room of its edges, and heads for all
/// its nodes would undo that. So its labels and residual edges get this much for each node, and a
/// word for each prunes the searches.
inline constexpr std::uint64_t cover_bytes_with_hidden_nodes = 64;

/// Where memory stops the labels, a longest path stands in for them if it has so many nodes. A
/// shorter one decides little that the landmarks do not.
inline constexpr std::uint32_t least_levels_for_path = 256;

/// With fewer residual edges for each node, searches end too soon to repay 128 bytes of heads.
inline constexpr double least_degree_for_heads = 0.75;

}  // namespace reach::hybrid::tuning
