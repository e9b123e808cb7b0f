#pragma once

#include <atomic>
#include <memory>

namespace reach {

/// A value that is computed on first use. If threads race, the first to finish publishes its value
/// by compare-and-swap. So there is no lock, and a fork cannot inherit a held lock.
template <class T>
class Lazy {
 public:
  using Held = T;

  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete held_.load(std::memory_order_acquire); }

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

}  // namespace reach
