#include "store/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "fail.hpp"

namespace reach {

PendingFile::PendingFile(const std::filesystem::path& path)
    : path_(path), file_(File::unnamed(folder_of(path), path.native())) {}

void PendingFile::publish() {
  file_.sync();
  // A link cannot replace a file, so the file takes another name on its way.
  const std::string self = concat("/proc/self/fd/", file_.descriptor());
  const std::string interim = concat(path_.native(), ".", ::gettid(), ".new");
  if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, interim.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    fail_system(file_.name(), ": cannot link");
  }
  if (std::rename(interim.c_str(), path_.c_str()) != 0) {
    const int cause = errno;
    ::unlink(interim.c_str());
    errno = cause;
    fail_system(file_.name(), ": cannot replace");
  }
  File::open(folder_of(path_), O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace reach
