// The methods, the default first.
//
// `METHOD(name, id)` stands for two functions, one in each of the two libraries:
//
//     std::unique_ptr<Answerer> open_<id>(IndexFile& file);
//     Recipe recipe_<id>();
#pragma once

#define REACH_METHODS(METHOD) METHOD("hybrid", hybrid)
