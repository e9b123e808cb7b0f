#pragma once

#include <pybind11/pybind11.h>

#include <chrono>

#include "reach/progress.hpp"

namespace reach::python {

namespace py = pybind11;

template <class Call>
auto without_gil(const Call& call) {
  const py::gil_scoped_release released;
  return call();
}

/// Lets Python's signal handlers run during a call that has released the GIL, and throws what they
/// raise. Taking the GIL from a busy thread costs milliseconds, so checks are 100 ms apart.
class Interrupts {
 public:
  /// Returns whether a check was due.
  bool poll() {
    if (Clock::now() < next_) return false;
    const py::gil_scoped_acquire gil;
    check();
    next_ = Clock::now() + period;
    return true;
  }

  /// As a ProgressHandler.
  void operator()(const Progress& /*progress*/) { poll(); }

  /// For a caller that holds the GIL.
  static void check() {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds period{100};

  Clock::time_point next_ = Clock::now() + period;
};

}  // namespace reach::python
