// A log is a stream of names in any order, with repeats. Each name is stored as its length in four
// bytes, followed by its text, or by its key if it is an integer.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "external/name_set.hpp"
#include "external/stream.hpp"

namespace reach {

/// The function that gives a text its key.
using NameHash = std::uint64_t (*)(std::string_view);

inline void log_name(Writer<char>& log, const KeyedName& name) {
  const auto length = static_cast<std::uint32_t>(name.text.size());
  for (const char byte : std::bit_cast<std::array<char, sizeof length>>(length)) log.push(byte);
  if (length > 0) return log.append(name.text);
  log.append(std::bit_cast<std::array<char, sizeof name.key>>(name.key));
}

/// Calls `visit(names)` for the names of a log in order, some hundreds at a time.
template <class Visit>
void read_log(Reader<char> log, NameHash hash, const Visit& visit) {
  std::uint32_t length = 0;
  const auto bytes = [&] { return length > 0 ? length : sizeof(std::uint64_t); };
  const auto name_at = [&](const char* at) {
    KeyedName name{0, {at, length}};
    if (length > 0) {
      name.key = hash(name.text);
    } else {
      std::memcpy(&name.key, at, sizeof name.key);
    }
    return name;
  };
  std::array<KeyedName, 512> names;
  for (std::string copy; !log.empty();) {
    std::size_t count = 0;
    const std::span<const char> block = log.peek();
    std::span<const char> rest = block;
    while (count < names.size() && rest.size() >= sizeof length) {
      std::memcpy(&length, rest.data(), sizeof length);
      if (rest.size() < sizeof length + bytes()) break;
      names[count++] = name_at(rest.data() + sizeof length);
      rest = rest.subspan(sizeof length + bytes());
    }
    log.skip(block.size() - rest.size());
    if (count == 0) {  // The name continues in the next block.
      log.take({reinterpret_cast<char*>(&length), sizeof length});
      copy.resize(bytes());
      log.take(copy);
      names[count++] = name_at(copy.data());
    }
    visit(std::span<const KeyedName>(names.data(), count));
  }
}

}  // namespace reach
