#include "methods/hybrid/interval_lists.hpp"

#include <string>

namespace reach::hybrid {

namespace layout = format::hybrid;

IntervalLists::IntervalLists(IndexFile& file, const WordFilter& words)
    : owner_shift_(words.first().test.proving_to == 0 ? 0 : 32),
      first_(words.first()),
      file_(file) {
  const std::uint64_t components = file.header().components;
  if (layout::has_wide_lists(components)) {
    wide_ = file.array<std::uint32_t>(layout::lists);
  } else {
    narrow_ = file.array<std::uint16_t>(layout::lists);
  }
  const std::uint64_t entries = wide_.size() + narrow_.size();
  if (entries < layout::empty_list_entries + layout::fanout) refuse(0);
  end_ = entries - layout::fanout;
  search_ = choose_search(is_wide());
  starts_ = {file, layout::list_starts, first_.count, layout::start_width(entries)};
  positions_ = {file, layout::positions, first_.count, layout::position_width(entries, components)};
}

void IntervalLists::refuse(std::uint64_t place) const {
  file_.damaged("the list at entry ", place, " of ", layout::lists, " is impossible");
}

std::uint32_t IntervalLists::entry(std::uint64_t place) const {
  return is_wide() ? *node<std::uint32_t>(place) : *node<std::uint16_t>(place);
}

std::uint64_t IntervalLists::boundaries_at(std::uint64_t start) const {
  std::uint64_t place = start + 1;
  for (std::uint32_t above = entry(start); (above /= layout::fanout) > 0;) place += above + 1;
  return place;
}

std::uint64_t IntervalLists::interval_bytes() const {
  return wide_.size_bytes() + narrow_.size_bytes() +
         std::uint64_t{first_.count} * (starts_.width() + positions_.width()) / 8;
}

void IntervalLists::describe(Vertex vertex, Description& out) const {
  if (positions_.width() > 0) out.add("position", positions_[raw(vertex)]);
  const std::uint64_t start = starts_[raw(vertex)];
  std::vector<std::string> gaps;
  for (std::uint64_t first = boundaries_at(start), i = 0; i < entry(start); i += 2) {
    gaps.push_back(concat(entry(first + i), " to ", entry(first + i + 1) - 1));
  }
  out.add_list(owner_shift_ == 0 ? "forward gaps" : "backward gaps", gaps, std::identity());
}

void IntervalLists::check_list(std::uint64_t start) const {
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

void IntervalLists::check() const {
  IndexFile::Pass pass(file_);
  for (std::uint64_t start = 0; start < end_;) {
    check_list(start);
    const std::uint64_t next = boundaries_at(start) + entry(start) + 1;
    pass.advance(sizeof(std::uint32_t) * (next - start));
    start = next;
  }
  if (entry(0) != 0) refuse(0);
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
