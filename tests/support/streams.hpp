// Between vectors and streams.
#pragma once

#include <vector>

#include "external/stream.hpp"

namespace reach::test {

template <class T>
Stream<T> stream_of(Workspace& workspace, const std::vector<T>& records) {
  Writer<T> writer(workspace);
  writer.append(records);
  return writer.finish();
}

template <class T>
std::vector<T> all_of(const Stream<T>& stream) {
  std::vector<T> records(stream.size());
  stream.read().take(records);
  return records;
}

}  // namespace reach::test
