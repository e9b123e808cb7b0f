#include "graph/name_set.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "base/random.hpp"
#include "external/sort.hpp"
#include "format/file.hpp"

namespace reach {
namespace {

constexpr std::uint64_t word_mask = (std::uint64_t{1} << 40U) - 1;

constexpr std::uint64_t tag_of(std::uint64_t hash) { return hash & ~word_mask; }

}  // namespace

NameSet::NameSet(Workspace& workspace)
    : workspace_(workspace), slots_(workspace.budget, 0), arena_(workspace.budget, 0) {}

const NameSet::Record& NameSet::record(std::uint64_t word) const {
  return *reinterpret_cast<const Record*>(&arena_[word]);
}

bool NameSet::reserve(std::span<const KeyedName> names) {
  std::size_t words = words_;
  for (const KeyedName& name : names) words += words_for(name.text.size());
  const std::size_t count = size_ + names.size();
  if (words <= arena_.size() && 2 * count <= slots_.size()) return true;

  const std::size_t room =
      std::min(workspace_.budget.limit() / 2, bytes() + workspace_.spare()) / sizeof(std::uint64_t);
  const std::size_t slots = std::max(slots_.size(), std::bit_ceil(2 * count));
  if (count > format::max_vertices || slots + std::max(words, arena_.size()) > room) return false;

  if (words > arena_.size()) arena_.grow(std::min(words + words / 4, room - slots));
  if (slots > slots_.size()) rehash(slots);
  return true;
}

void NameSet::rehash(std::size_t slots) {
  slots_ = {};
  slots_ = Buffer<std::uint64_t>(workspace_.budget, slots);
  for (std::size_t word = 1; word < words_; word += words_for(record(word).length)) {
    const std::uint64_t hash = scramble(record(word).key);
    std::size_t slot = home(hash);
    while (slots_[slot] != 0) slot = home(slot + 1);
    slots_[slot] = tag_of(hash) | word;
  }
}

void NameSet::number(std::span<const KeyedName> names, std::span<std::uint32_t> numbers) {
  std::array<std::uint64_t, group> hashes;
  for (std::size_t i = 0; i < names.size(); ++i) {
    hashes[i] = scramble(names[i].key);
    __builtin_prefetch(&slots_[home(hashes[i])]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::uint64_t* const likely = &arena_[slots_[home(hashes[i])] & word_mask];
    __builtin_prefetch(likely);
    __builtin_prefetch(likely + 1 + names[i].text.size() / 8);
  }
  for (std::size_t i = 0; i < names.size(); ++i) numbers[i] = find_or_add(names[i], hashes[i]);
}

inline std::size_t NameSet::slot_of(const KeyedName& name, std::uint64_t hash) const {
  std::size_t slot = home(hash);
  for (; slots_[slot] != 0; slot = home(slot + 1)) {
    if (tag_of(slots_[slot]) != tag_of(hash)) continue;
    if (record(slots_[slot] & word_mask).name() == name) break;
  }
  return slot;
}

bool NameSet::contains(const KeyedName& name) const {
  return size_ > 0 && slots_[slot_of(name, scramble(name.key))] != 0;
}

std::uint32_t NameSet::find_or_add(const KeyedName& name, std::uint64_t hash) {
  const std::size_t slot = slot_of(name, hash);
  if (slots_[slot] != 0) return record(slots_[slot] & word_mask).number;
  slots_[slot] = tag_of(hash) | words_;
  auto* const added = reinterpret_cast<Record*>(&arena_[words_]);
  *added = {name.key, size_, static_cast<std::uint32_t>(name.text.size())};
  std::copy(name.text.begin(), name.text.end(), reinterpret_cast<char*>(added + 1));
  words_ += words_for(name.text.size());
  return size_++;
}

NameRun NameSet::drain(std::uint64_t first_number) {
  struct Place {
    std::uint64_t word;
    std::uint64_t key;
  };
  // The table is at most half full, so it has the room to sort in.
  const std::span places(reinterpret_cast<Place*>(slots_.data()), size_);
  std::size_t word = 1;
  for (Place& place : places) {
    place = {word, record(word).key};
    word += words_for(record(word).length);
  }
  sort(workspace_, places);
  for (auto first = places.begin(); first != places.end();) {
    const auto last =
        std::find_if(first, places.end(), [&](Place place) { return place.key != first->key; });
    std::sort(first, last,
              [&](Place a, Place b) { return record(a.word).name() < record(b.word).name(); });
    first = last;
  }

  Writer<NameRun::Entry> entries(workspace_);
  Writer<char> text(workspace_);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i + 16 < places.size()) __builtin_prefetch(&record(places[i + 16].word));
    const Record& found = record(places[i].word);
    entries.push(NameRun::Entry::of(found.name(), first_number + found.number));
    text.append(found.name().text);
  }

  slots_ = Buffer<std::uint64_t>(workspace_.budget, 0);
  arena_ = Buffer<std::uint64_t>(workspace_.budget, 0);
  words_ = 1;
  size_ = 0;
  return {entries.finish(), text.finish()};
}

}  // namespace reach
