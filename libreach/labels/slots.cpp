#include "labels/slots.hpp"

namespace reach::labels {

Slots::Slots(IndexFile& file)
    : components_(file.array<Component>(format::common::components, file.header().vertices)),
      count_(file.header().components),
      are_vertices_(slots_are_vertices(file.header())),
      file_(file) {}

void Slots::refuse(Component component) const {
  file_.damaged("a vertex is in component ", raw(component), ", which does not exist");
}

void Slots::check() const {
  file_.scan(components_, [&](Component component) {
    if (raw(component) >= count_) refuse(component);
  });
}

std::uint32_t parameter(const IndexFile& file, std::size_t place, std::uint32_t most) {
  const std::uint64_t value = file.header().parameters[place];
  if (value > most) file.damaged("parameter ", place, " of the method cannot be ", value);
  return static_cast<std::uint32_t>(value);
}

Records::Records(IndexFile& file, std::uint32_t words)
    : first_(file.array<std::uint32_t>(format::common::records, file.header().components * words)
                 .data()),
      words_(words),
      file_(file) {}

void Records::check_numbers(std::uint32_t first, std::uint32_t end) const {
  const std::uint64_t count = file_.header().components;
  IndexFile::Pass pass(file_);
  for (std::uint32_t slot = 0; slot < count; ++slot) {
    const Record record = (*this)[Slot{slot}];
    if (std::any_of(record + first, record + end, [&](auto word) { return word >= count; })) {
      file_.damaged("record ", slot, " of ", format::common::records, " is impossible");
    }
    pass.advance(words_ * sizeof(std::uint32_t));
  }
}

void SlotLists::check() const {
  StoredRows::check([&](std::uint64_t /*row*/, Slot slot) { return raw(slot) < size(); });
}

}  // namespace reach::labels
