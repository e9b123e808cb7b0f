#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "reach/vertex.hpp"

namespace reach {

/// Decoded lists by a 32-bit key, kept for the calls that return a span for the life of the index.
///
/// A radix tree that only grows. Each pointer in it is set once, by compare-and-swap, to something
/// complete. So threads need no lock, and a fork finds none held.
class ListCache {
 public:
  /// Calls `decode` unless the list is here. Threads that race may each do so, and get one result.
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
  /// Owns what the first call of `get` to finish has made.
  template <class T>
  class Slot {
   public:
    using Held = T;

    Slot() = default;
    Slot(const Slot&) = delete;
    Slot& operator=(const Slot&) = delete;
    ~Slot() { delete held_.load(std::memory_order_acquire); }

    template <class Make>
    const T& get(const Make& make) const {
      T* found = held_.load(std::memory_order_acquire);
      if (found != nullptr) return *found;
      std::unique_ptr<T> made = make();
      return held_.compare_exchange_strong(found, made.get()) ? *made.release() : *found;
    }

   private:
    mutable std::atomic<T*> held_ = nullptr;
  };

  template <class Child>
  using Node = Slot<std::array<Child, 256>>;

  Node<Node<Node<Node<Slot<std::vector<Vertex>>>>>> root_;
};

}  // namespace reach
