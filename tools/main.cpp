#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

#include "os/building/terminal.hpp"
#include "reach/text.hpp"
#include "reach/version.hpp"
#include "reach/wording.hpp"
#include "tools/commands/commands.hpp"
#include "tools/common/command_line.hpp"
#include "tools/common/messages.hpp"

namespace reach::tool {
namespace {

struct Command {
  std::string_view name;
  Exit (*run)(Arguments);
  std::string_view summary;
};

constexpr std::array commands{
    Command{"build", build, "make an index from edge files"},
    Command{"update", update, "add and remove edges at once, in a layer over an index"},
    Command{"query", query, "say whether a path leads from one vertex to another"},
    Command{"path", path, "show a shortest path from one vertex to another"},
    Command{"between", between, "list the edges on any path from one vertex to another"},
    Command{"select", select, "list a set, such as from(a) - from(b)"},
    Command{"descendants", descendants, "list what some vertices reach"},
    Command{"ancestors", ancestors, "list what reaches some vertices"},
    Command{"cycles", cycles, "list the components that hold a cycle"},
    Command{"export", export_table,
            "write components, edges, counts, the closure or the reduction"},
    Command{"inspect", inspect, "show what an index holds, and the shape of its graph"},
    Command{"verify", verify, "check an index for damage"},
    Command{"upgrade", upgrade, "rewrite an index in the format of this release"},
};

void print_usage(std::ostream& out) {
  out << "Usage: reach COMMAND [ARGUMENTS]\n\n";
  for (const Command& command : commands) {
    out << "  " << std::left << std::setw(13) << command.name << command.summary << '\n';
  }
  out << "\n'reach COMMAND --help' says more, and 'reach --version' which release this is.\n"
         "Exit status: 0 yes or done, 1 no, 2 error.\n";
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

/// Names the command that `typed` is most likely a misspelling of, if any command is close.
std::string advice_on(std::string_view typed) {
  std::string advice = "see 'reach --help'";
  std::size_t least = 3;
  for (const Command& command : commands) {
    const bool cut_short = typed.size() >= 3 && command.name.starts_with(typed);
    const std::size_t distance = cut_short ? 1 : edit_distance(typed, command.name);
    if (distance < least) advice = "did you mean " + in_quotes(command.name) + '?';
    least = std::min(least, distance);
  }
  return advice;
}

Exit dispatch(Arguments arguments) {
  if (arguments.empty()) {
    print_usage(std::cerr);
    return Exit::error;
  }
  if (arguments[0] == "--help" || arguments[0] == "-h" || arguments[0] == "help") {
    print_usage(std::cout);
    return Exit::done;
  }
  if (arguments[0] == "--version") {
    std::cout << "reach " << version() << " (index format " << format_version() << ")\n";
    return Exit::done;
  }
  for (const Command& command : commands) {
    if (arguments[0] == command.name) return command.run(arguments.subspan(1));
  }
  throw Error(Error::Kind::argument,
              "there is no command " + in_quotes(arguments[0]) + "; " + advice_on(arguments[0]));
}

Exit run(Arguments arguments) {
  try {
    const Exit status = dispatch(arguments);
    if (!std::cout.flush()) throw Error(Error::Kind::io, "cannot write to standard output");
    return status;
  } catch (const HelpShown&) {
    return Exit::done;
  } catch (const UsageError& error) {
    print_error(error.what());
    std::cerr << error.usage;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return Exit::error;
}

}  // namespace
}  // namespace reach::tool

int main(int argc, char** argv) {
  reach::set_output_signals();
  reach::set_option_wording(reach::as_flag);
  std::ios::sync_with_stdio(false);
  const std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  return static_cast<int>(reach::tool::run(arguments));
}
