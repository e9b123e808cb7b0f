#pragma once

namespace reach {

/// A reference to a callable that returns nothing. It lets an ordinary function, compiled once,
/// call back into a template. Unlike `std::function`, it never allocates and is cheap to compile.
/// The callable must outlive it.
template <class... Arguments>
class VisitorRef {
 public:
  template <class Callable>
  VisitorRef(const Callable& callable)
      : callable_(&callable), call_([](const void* erased, Arguments... arguments) {
          (*static_cast<const Callable*>(erased))(arguments...);
        }) {}

  void operator()(Arguments... arguments) const { call_(callable_, arguments...); }

 private:
  const void* callable_;
  void (*call_)(const void*, Arguments...);
};

}  // namespace reach
