#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "methods/building/method_builder.hpp"

namespace reach::hybrid {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// The bytes that the method's sections and the stored edges may take together. Without a limit
/// from the user, the limit is the default size, which the option `hubs` lifts.
struct SizeLimit {
  explicit SizeLimit(const Job& job)
      : reserved(job.file.size() + job.file.bytes_for_entries(most_sections) + notes_bytes),
        whole(job.max_size.value_or(job.settings.word("hubs") == "auto" ? job.default_size
                                                                        : unlimited)),
        available(whole - std::min(whole, reserved)) {
    if (job.edges == nullptr) return;
    constexpr std::uint64_t most_field_bytes = 320;
    const std::uint64_t first_words =
        most_field_bytes + IndexWriter::padded(job.dag.component_of.size() * sizeof(std::uint64_t));
    if (!job.max_size || fits(job.edges->bytes() + first_words)) kept_edges = job.edges->bytes();
  }

  bool fits(std::uint64_t bytes) {
    least = std::min(least, bytes);
    return bytes <= available;
  }
  [[nodiscard]] std::uint64_t left_after(std::uint64_t bytes) const {
    return available - std::min(available, bytes);
  }

  static constexpr std::size_t most_sections = 24;

  std::uint64_t reserved;  ///< For the rest of the file.
  std::uint64_t whole;
  std::uint64_t available;
  /// The bytes that every form must leave for the stored edges: all of them if a search of those
  /// edges would fit, so that a larger limit never loses the edges.
  std::uint64_t kept_edges = 0;
  std::uint64_t least = unlimited;  ///< The fewest bytes that `fits` was asked about.
};

}  // namespace reach::hybrid
