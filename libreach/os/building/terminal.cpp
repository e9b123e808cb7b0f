#include "os/building/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>

namespace reach {

// The streams are in the order of their descriptors.
bool is_terminal(StandardStream stream) { return ::isatty(static_cast<int>(stream)) != 0; }

std::size_t terminal_columns(StandardStream stream) {
  winsize size{};
  const bool known = ::ioctl(static_cast<int>(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return known ? size.ws_col : 80;
}

void set_output_signals() {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace reach
