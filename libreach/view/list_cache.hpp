#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "reach/vertex.hpp"
#include "view/lazy.hpp"

namespace reach {

/// Caches decoded lists by a 32-bit key, as spans that stay valid. It is a radix tree that only
/// grows.
class ListCache {
 public:
  /// Calls `decode` unless the list is cached. Racing threads may each call it, but share a result.
  template <class Decode>
  std::span<const Vertex> get(std::uint32_t key, const Decode& decode) const {
    const auto child = [key](const auto& node, unsigned byte) -> auto& {
      return node.get([] {
        return std::make_unique<typename std::decay_t<decltype(node)>::Held>();
      })[key >> 8 * byte & 0xFFU];
    };
    return child(child(child(child(root_, 3), 2), 1), 0).get([&] {
      return std::make_unique<std::vector<Vertex>>(decode());
    });
  }

 private:
  template <class Child>
  using Node = Lazy<std::array<Child, 256>>;

  Node<Node<Node<Node<Lazy<std::vector<Vertex>>>>>> root_;
};

}  // namespace reach
