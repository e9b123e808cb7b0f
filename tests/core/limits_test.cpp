// Reading the memory and processor limits of the machine and its containers.
#include "os/building/limits.hpp"

#include <doctest/doctest.h>
#include <pthread.h>

#include <algorithm>
#include <thread>
#include <vector>

#include "os/building/thread_pool.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// The files of /proc and /sys that a process would see.
struct Machine : Sandbox {
  void set(const std::string& path, std::string_view content) {
    std::filesystem::create_directories((*this / path).parent_path());
    write(path, content);
  }
  [[nodiscard]] ContainerLimits limits() const { return container_limits(folder()); }
};

TEST_CASE_FIXTURE(Machine, "in cgroup v2, the tightest limit of a group and its ancestors counts") {
  CHECK(limits().memory == ContainerLimits().memory);
  set("proc/self/cgroup", "0::/pod/job\n");
  set("proc/self/mountinfo",
      "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
      "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  set("sys/fs/cgroup/pod/job/memory.max", "max\n");
  set("sys/fs/cgroup/pod/job/memory.high", "max\n");
  set("sys/fs/cgroup/pod/job/cpu.max", "max 100000\n");
  set("sys/fs/cgroup/other/memory.max", "1\n");
  CHECK(limits().memory == ContainerLimits().memory);
  CHECK(limits().processors == ContainerLimits().processors);

  set("sys/fs/cgroup/pod/job/memory.max", "9000000000\n");
  set("sys/fs/cgroup/pod/job/cpu.max", "400000 100000\n");
  CHECK(limits().memory == 9'000'000'000);
  CHECK(limits().processors == 4);
  set("sys/fs/cgroup/pod/memory.high", "5000\n");
  set("sys/fs/cgroup/pod/cpu.max", "75000 50000\n");
  CHECK(limits().memory == 5000);
  CHECK(limits().processors == 2);
  set("sys/fs/cgroup/cpu.max", "1000 100000\n");
  CHECK(limits().processors == 1);
}

TEST_CASE_FIXTURE(Machine,
                  "in cgroup v1, a container may see only its own part of each hierarchy") {
  set("proc/self/cgroup", "5:cpuset:/\n4:memory:/box/1/job\n3:cpu,cpuacct:/box/1\n0::/\n");
  set("proc/self/mountinfo",
      "31 22 0:27 /box/1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
      "32 22 0:28 /box/1 /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
      "33 22 0:27 /box/2 /elsewhere ro - cgroup cgroup rw,memory\n");
  set("elsewhere/memory.limit_in_bytes", "1\n");
  set("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  set("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  set("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  set("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  CHECK(limits().memory == 7000);
  CHECK(limits().processors == ContainerLimits().processors);
  set("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "250000\n");
  CHECK(limits().processors == 3);
}

TEST_CASE("when no thread can start, the caller does all the work") {
  pthread_attr_t usual;
  pthread_attr_t impossible;
  ::pthread_getattr_default_np(&usual);
  ::pthread_attr_init(&impossible);
  ::pthread_attr_setstacksize(&impossible, std::size_t{1} << 60U);
  REQUIRE(::pthread_setattr_default_np(&impossible) == 0);
  std::vector<std::thread::id> workers(100);
  CHECK_THROWS_AS(std::jthread([] {}), std::system_error);
  CHECK_NOTHROW(ThreadPool(8).run(workers.size(), 8,
                                  [&](std::size_t i) { workers[i] = std::this_thread::get_id(); }));
  ::pthread_setattr_default_np(&usual);
  CHECK(std::ranges::count(workers, std::this_thread::get_id()) == 100);
}

}  // namespace
}  // namespace reach::test
