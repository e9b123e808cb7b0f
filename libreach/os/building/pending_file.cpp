#include "os/building/pending_file.hpp"

#include <fcntl.h>
#include <linux/limits.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "base/fail.hpp"
#include "os/building/replacement_lock.hpp"
#include "os/links.hpp"
#include "os/pages.hpp"
#include "os/temporary_name.hpp"

namespace reach {
namespace {

namespace fs = std::filesystem;

/// Checks in advance for the reasons why renaming over the file `old` would fail after the build.
void require_replaceable(const std::string& name, const fs::path& target, const FileStatus& old) {
  struct statx details {};
  ::statx(AT_FDCWD, target.c_str(), 0, 0, &details);
  if ((details.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0) {
    fail(Error::Kind::io, name, ": cannot replace: it is a mount point; mount its folder instead");
  }
  if ((details.stx_attributes & (STATX_ATTR_IMMUTABLE | STATX_ATTR_APPEND)) != 0) {
    fail(Error::Kind::io, name, ": cannot replace: it is marked immutable or append-only");
  }
  const uid_t user = ::geteuid();
  const auto folder = status_of(folder_of(target));
  if (folder && (folder->permissions & S_ISVTX) != 0 && user != 0 && user != old.owner &&
      user != folder->owner) {
    fail(Error::Kind::io, name, ": cannot replace: it is another user's, in a sticky folder");
  }
}

fs::path checked_target(const fs::path& path) {
  if (path.empty()) fail(Error::Kind::argument, "the output path is empty");
  if (path == "-") {
    fail(Error::Kind::argument, "the output cannot be standard output; name a file");
  }
  const auto old = status_of(path);
  if (!old && errno != ENOENT) fail_system(path.native(), ": cannot write");
  if ((old && old->kind != FileStatus::Kind::regular) || !path.has_filename()) {
    fail(Error::Kind::io, path.native(), ": is ", old ? old->kind_name() : "a folder",
         "; the output must be a regular file");
  }
  fs::path target = followed(absolute_path(path));
  if (old) require_replaceable(path.native(), target, *old);
  return target;
}

/// With an ACL, the group's permission bits are the ACL's mask. Those bits without the ACL would
/// give the group access, so a failure here is an error. An ACL that the new file has from its
/// folder's default is removed if the old file has none.
void inherit_acl(const File& file, const fs::path& target) {
  constexpr const char* attribute = "system.posix_acl_access";
  std::string acl(XATTR_SIZE_MAX, '\0');
  const ssize_t size = ::getxattr(target.c_str(), attribute, acl.data(), acl.size());
  if (size > 0) {
    acl.resize(static_cast<std::size_t>(size));
    if (::fsetxattr(file.descriptor(), attribute, acl.data(), acl.size(), 0) == 0) return;
  } else if (size == 0 || errno == ENODATA || errno == ENOTSUP || errno == ENOENT) {
    const bool has_acl = ::fgetxattr(file.descriptor(), attribute, nullptr, 0) > 0;
    if (!has_acl || ::fremovexattr(file.descriptor(), attribute) == 0) return;
  }
  fail_system(file.name(), ": cannot keep its ACL");
}

/// Keeps a rebuild from changing who can read the index. Only root may change a file's owner, and
/// some file systems have no owners or modes, so failures to set those two are ignored.
void inherit_permissions(const File& file, const fs::path& target) {
  const auto old = status_of(target);
  if (!old) return;
  [[maybe_unused]] const bool owned = ::fchown(file.descriptor(), old->owner, old->group) == 0 ||
                                      ::fchown(file.descriptor(), -1U, old->group) == 0;
  inherit_acl(file, target);
  ::fchmod(file.descriptor(), old->permissions & ACCESSPERMS);
}

void copy_contents(const File& from, const File& to, const TemporaryName& temporary) {
  const Pages block(std::size_t{2} << 20U);
  const auto size = from.status().size;
  for (std::uint64_t done = 0; done < size; done += block.size()) {
    if (temporary.interrupted()) fail(Error::Kind::io, to.name(), ": interrupted");
    const std::span bytes(block.data(), std::min(block.size(), size - done));
    from.read_at(done, bytes);
    to.write_at(done, bytes);
  }
}

bool are_same_file(const std::optional<FileStatus>& a, const std::optional<FileStatus>& b) {
  return a && b && a->is_same_file(*b);
}

/// `failure` starts the message.
void sync_folder(const fs::path& path, const std::string& failure) {
  const File folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), path);
  if (folder.descriptor() >= 0 && ::fsync(folder.descriptor()) == 0) return;
  // A folder may be writable but not readable, and not every file system syncs folders.
  if (errno == EACCES || errno == EINVAL) return;
  fail_system(failure, ": cannot sync its folder");
}

}  // namespace

PendingFile::PendingFile(const fs::path& path)
    : target_(checked_target(path)), file_(File::unnamed(folder(), path.native())) {
  TemporaryName::remove_abandoned(folder());
}

PendingFile::PendingFile(const InMemory& memory)
    : file_(::memfd_create("reach", MFD_CLOEXEC), memory.name) {
  if (file_.descriptor() < 0) fail_system(memory.name, ": cannot create a file in memory");
}

bool PendingFile::is_in_folder_of(const fs::path& other) const {
  return are_same_file(status_of(folder_of(other)), status_of(folder()));
}

// Names are compared too, since another writer may replace the file between two calls of `stat`.
bool PendingFile::replaces(const fs::path& input) const {
  if (are_same_file(status_of_input(input), status_of(target_))) return true;
  const fs::path source = followed(absolute_path(input));
  return input != "-" && source.filename() == target_.filename() && is_in_folder_of(source);
}

void PendingFile::set_original(File original) {
  if (is_update()) return;
  original_status_ = original.status();
  original_ = std::move(original);
}

void PendingFile::link_beside(const fs::path& existing, const fs::path& name) const {
  ::unlink(name.c_str());
  if (::linkat(AT_FDCWD, existing.c_str(), AT_FDCWD, name.c_str(), 0) != 0) {
    fail_system(existing.native(), ": cannot link as ", name.native());
  }
  sync_folder(folder(), name);
}

// `link` cannot replace a file, so the new file gets a temporary name and is then renamed. If the
// system cannot link an unnamed file, the file is copied. The copy costs a pass, but a process that
// is killed before the copy leaves no file behind.
void PendingFile::publish() {
  if (target_.empty()) return;
  inherit_permissions(file_, target_);
  file_.sync();
  {
    TemporaryName temporary(folder());
    if (!temporary.link(file_)) {
      File named = temporary.create(file_.name());
      inherit_permissions(named, target_);
      copy_contents(file_, named, temporary);
      named.sync();
      file_ = std::move(named);
    }
    if (!replace_target(temporary.path()) && !(on_conflict && on_conflict(temporary.path()))) {
      fail(Error::Kind::io, file_.name(),
           ": was changed by another process during this update, which was not applied; run the "
           "update again");
    }
  }
  make_durable();
}

void PendingFile::make_durable() const {
  sync_folder(folder(), file_.name() + ": is in place, but may not survive a power cut");
}

bool PendingFile::replace_target(const fs::path& finished) const {
  using enum ReplacementLock::Mode;
  const ReplacementLock lock(target_, file_.name(),
                             is_update() || before_rename ? exclusive : shared);
  if (original_status_) {
    const auto current = status_of(target_);
    if (!current || !current->has_same_content(*original_status_)) return false;
  }
  const fs::path obsolete = before_rename ? before_rename() : fs::path();
  // The next writer locks the new file, and may want the obsolete name again.
  std::optional<ReplacementLock> next;
  if (!obsolete.empty()) next.emplace(finished, file_.name(), exclusive);
  if (std::rename(finished.c_str(), target_.c_str()) != 0) {
    fail_system(file_.name(), ": cannot replace");
  }
  if (!obsolete.empty()) {
    make_durable();
    ::unlink(obsolete.c_str());
  }
  return true;
}

}  // namespace reach
