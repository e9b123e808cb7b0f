// The tuning constants of the default method's builder. None of them changes an answer.
#pragma once

#include <cstddef>
#include <cstdint>

namespace reach::hybrid::tuning {

// Landmarks.

/// The number of candidates chosen for high degree. The rest of the 96 candidates are supportive
/// vertices, chosen for their many ancestors and descendants.
inline constexpr std::size_t seed_candidates = 24;

/// In a deep graph the best candidates cluster in the middle, and would all decide the same pairs.
/// So the levels are divided into this many slices, and each slice supplies one candidate.
inline constexpr std::size_t level_slices = 64;

/// Every index has at least this many seeds, and this many supportive vertices, if the graph and
/// the option `landmarks` allow.
inline constexpr unsigned least_landmarks_of_a_kind = 4;

// Words.

/// Fields are chosen on this many sampled pairs, which is enough to tell shares of 0.1% apart.
inline constexpr std::size_t sampled_pairs = 8192;

/// The number of sampled nodes from which the ends of the pairs are drawn.
inline constexpr std::size_t sampled_nodes = 2048;

/// Far words take a cache miss. Beside complete labels, they pay if they decide at least this share
/// of the pairs.
inline constexpr double least_share_for_far_words = 0.01;

/// Labels are pruned by the landmarks of at most this many far words. Later far words can then be
/// given up for longer labels.
inline constexpr std::size_t far_words_that_prune = 2;

/// A shallower graph gets no landmark paths, which would decide few pairs that single landmarks do
/// not.
inline constexpr std::uint32_t least_levels_for_paths = 256;

/// A steady walk takes a random neighbour once in about this many steps.
inline constexpr std::uint64_t steps_between_turns = 32;

/// Nodes that are adjacent in the preorder are mostly reached together, so runs of them share their
/// Bloom bits. A large graph has between half this many runs and this many.
inline constexpr std::uint32_t bloom_runs = 1024;

// Interval lists.

/// Limits on the size of interval lists; beyond them, hub labels are used. Hub labels with their
/// far words seldom take less than `list_bytes_per_component`, and grow with the edges up to about
/// `most_list_bytes_per_component`.
inline constexpr std::uint64_t list_bytes_per_component = 64;
inline constexpr std::uint64_t list_bytes_per_edge = 8;
inline constexpr std::uint64_t most_list_bytes_per_component = 160;

/// The number of intervals that may be merged for each component and edge. An interval that is
/// spilled to the scratch file counts as several.
inline constexpr std::uint64_t list_work = 64;
inline constexpr std::uint64_t work_of_a_spilled_interval = 4;

/// Lists grow from the leaves up, so a merge that is expensive early will exceed its limits. It is
/// abandoned once it has spent `merge_slack` times its proportional share of a limit. That share
/// counts the components merged so far, plus `merge_head_start` of all components, plus
/// `small_graph`.
inline constexpr double merge_slack = 2;
inline constexpr double merge_head_start = 1.0 / 64;

/// Lists are not tried if their estimated size exceeds this many times the limit. The estimate is
/// rough, and ignores the sharing of lists.
inline constexpr std::uint64_t estimate_slack = 2;

/// Lists in the second direction serve only sets, and may double the index. They are kept if a walk
/// would visit this many vertices for each boundary that a list has, as in a history.
inline constexpr std::uint64_t least_pairs_per_boundary = 64;

// Hub labels.

/// The work that labelling may spend for each node and edge. `small_graph` is added
/// to the size of the graph, since a small graph can afford complete labels.
inline constexpr std::uint64_t label_work = 64;
inline constexpr std::uint64_t small_graph = 100'000;

/// On a huge graph every step misses the cache and the TLB. So beyond `ample_label_work`, each node
/// or edge adds only `further_label_work` to the limit.
inline constexpr std::uint64_t ample_label_work = 200'000'000;
inline constexpr std::uint64_t further_label_work = 6;

/// The gain of labels is counted on this many sources, with this many targets each.
inline constexpr std::uint64_t sampled_sources = 256;
inline constexpr std::size_t targets_of_a_source = 32;
/// The work for each node and edge after which no more sources are sampled.
inline constexpr std::uint64_t sample_work = 3;

/// A smaller graph counts as this large, so that one step of labelling has many hubs.
inline constexpr std::uint64_t least_nodes_of_a_step = 16'384;

/// Without a size limit from the user, labels stop once 8 more bytes a node save a smaller share of
/// the searches than this. At that rate, complete labels would take four times the default size.
inline constexpr double least_label_gain = 0.03;

/// A far word that decides some share of the open pairs also prunes about that share of each
/// remaining search, so it gains twice.
inline constexpr double gain_of_a_word = 2;

/// Labels by sweeps need memory for this many blocks. They take at most so many bytes a node, since
/// the sweeps write a label for each edge.
inline constexpr std::size_t least_blocks_for_swept_labels = 48;
inline constexpr std::uint64_t most_swept_label_bytes = 64;

/// In a wide graph, one sweep is work for several threads, given memory for their streams. So the
/// two directions of such a graph are swept at once only if each gets this many blocks.
inline constexpr std::size_t blocks_for_a_wide_sweep = 256;
inline constexpr std::uint32_t least_nodes_of_a_wide_level = 4096;

/// A swept label is the union of the neighbours' labels, so it grows with the degree. Sweeps are
/// skipped unless the limit leaves this many bytes of entries for each edge. With fewer bytes they
/// keep so few hubs that hardly a search is saved, and still double the time of the build.
inline constexpr std::uint64_t least_swept_bytes_per_edge = 4;

/// The landmarks cut a deep graph into about this many slices. No hub's search leaves its slice.
inline constexpr double hub_slices = 64;

/// Hidden nodes make a graph much smaller than its edges, and labels up to the default size would
/// undo that saving. So the labels of such a graph get only this many bytes a node.
inline constexpr std::uint64_t cover_bytes_with_hidden_nodes = 56;

}  // namespace reach::hybrid::tuning
