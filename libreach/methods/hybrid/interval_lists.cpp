#include "methods/hybrid/interval_lists.hpp"

#include <string>

namespace reach::hybrid {

namespace layout = format::hybrid;

GapLists::GapLists(IndexFile& file, const char* lists_section, const char* starts_section)
    : file_(file), section_(lists_section) {
  if (layout::has_wide_lists(file.header().components)) {
    wide_ = file.array<std::uint32_t>(section_);
  } else {
    narrow_ = file.array<std::uint16_t>(section_);
  }
  const std::uint64_t entries = wide_.size() + narrow_.size();
  if (entries < layout::empty_list_entries + layout::fanout) refuse(0);
  end_ = entries - layout::fanout;
  starts_ = {file, starts_section, file.header().vertices, layout::start_width(entries)};
}

void GapLists::refuse(std::uint64_t place) const {
  file_.damaged("the list at entry ", place, " of ", section_, " is impossible");
}

std::uint32_t GapLists::entry(std::uint64_t place) const {
  return is_wide() ? *node<std::uint32_t>(place) : *node<std::uint16_t>(place);
}

std::uint64_t GapLists::boundaries_at(std::uint64_t start) const {
  std::uint64_t place = start + 1;
  for (std::uint32_t above = entry(start); (above /= layout::fanout) > 0;) place += above + 1;
  return place;
}

std::uint64_t GapLists::bytes() const {
  return wide_.size_bytes() + narrow_.size_bytes() + starts_.size() * starts_.width() / 8;
}

void GapLists::check_list(std::uint64_t start) const {
  const std::uint32_t count = entry(start);
  const std::uint64_t first = boundaries_at(start);
  const std::uint32_t last = is_wide() ? 0xFFFF'FFFF : 0xFFFF;
  bool sound = count % 2 == 0 && entry(first + count) == last;
  for (std::uint64_t i = 0; i < count; ++i) {
    sound &= entry(first + i) > (i == 0 ? 0 : entry(first + i - 1)) &&
             entry(first + i) < file_.header().components;
  }
  std::uint64_t place = start + 1;
  for (unsigned shift = layout::top_shift(count); shift > 0; shift -= layout::fanout_bits) {
    for (std::uint64_t i = 1; i <= count >> shift; ++i) {
      sound &= entry(place++) == entry(first + (i << shift) - 1);
    }
    sound &= entry(place++) == last;
  }
  if (!sound) refuse(start);
}

void GapLists::check_lists() const {
  IndexFile::Pass pass(file_);
  for (std::uint64_t start = 0; start < end_;) {
    check_list(start);
    const std::uint64_t next = boundaries_at(start) + entry(start) + 1;
    pass.advance(sizeof(std::uint32_t) * (next - start));
    start = next;
  }
  if (entry(0) != 0) refuse(0);
}

IntervalLists::IntervalLists(IndexFile& file, const WordFilter& words)
    : GapLists(file, layout::lists, layout::list_starts),
      positions_(file, layout::positions, starts_.size(),
                 layout::position_width(end_ + layout::fanout, file.header().components)),
      search_(choose_search(is_wide())),
      owner_shift_(words.first().test.proving_to == 0 ? 0 : 32),
      first_(words.first()) {}

std::uint64_t IntervalLists::interval_bytes() const {
  return bytes() + positions_.size() * positions_.width() / 8;
}

void IntervalLists::describe(Vertex vertex, Description& out) const {
  if (positions_.width() > 0) out.add("position", positions_[raw(vertex)]);
  std::vector<std::string> gaps;
  with_gaps(vertex, [&](auto boundaries) {
    for (std::size_t i = 0; i < boundaries.size(); i += 2) {
      gaps.push_back(concat(boundaries[i], " to ", boundaries[i + 1] - 1));
    }
  });
  out.add_list(owner_shift_ == 0 ? "forward gaps" : "backward gaps", gaps, std::identity());
}

void IntervalLists::check() const {
  check_lists();
  IndexFile::Pass pass(file_);
  for (std::uint32_t vertex = 0; vertex < first_.count; ++vertex) {
    const std::uint64_t start = starts_[vertex];
    const bool exact = first_.words[vertex] >> layout::exact_bit != 0;
    if (start >= end_ || exact != (start == 0) || positions_[vertex] >= file_.header().components) {
      file_.damaged("the intervals of vertex ", vertex, " are impossible");
    }
    pass.advance(2 * sizeof(std::uint64_t));
  }
}

}  // namespace reach::hybrid
