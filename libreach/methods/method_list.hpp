// The methods, the default first.
//
// `METHOD(name, id)` stands for two functions, one in each of the two libraries:
//
//     std::unique_ptr<Answerer> open_<id>(IndexFile& file);
//     MethodBuilder builder_<id>();
#pragma once

#define REACH_METHODS(METHOD)         \
  METHOD("hybrid", hybrid)            \
  METHOD("intervals", intervals)      \
  METHOD("ferrari-l", ferrari_local)  \
  METHOD("ferrari-g", ferrari_global) \
  METHOD("grail", grail)              \
  METHOD("oreach", oreach)            \
  METHOD("rdd", rdd)
