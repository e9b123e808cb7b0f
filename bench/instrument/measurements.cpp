// The subcommands that time something. Each prints lines of KEY=VALUE.
#include <algorithm>
#include <iostream>

#include "base/fail.hpp"
#include "commands.hpp"
#include "contestants.hpp"
#include "machine.hpp"

namespace reach::bench {
namespace {

double percentile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values[static_cast<std::size_t>(share * static_cast<double>(values.size()))];
}

double per_pair(double time, const Round& round) {
  return time / static_cast<double>(round.pairs.size());
}

}  // namespace

void time_index(Words words) {
  const auto modes = {std::pair("single_ns", contestant("single", words[0])),
                      std::pair("batch_ns", contestant("batch", words[0]))};
  for (const std::string& path : words.subspan(1)) {
    const auto questions = read_questions(path);
    std::cout << "pairs=" << path;
    for (const auto& [key, answer] : modes) {
      // Five rounds, or what a second allows.
      std::vector<double> times;
      for (double spent = 0; times.size() < 5 && spent < 1e9;) {
        Round round(questions);
        const double time = answer(round);
        round.check();
        times.push_back(per_pair(time, round));
        spent += time;
      }
      std::cout << ' ' << key << '=' << percentile(times, 0.5);
    }
    std::cout << std::endl;
  }
}

void act_as_peer(Words words) {
  const Contestant answer = contestant(words[0], words[1]);
  std::cout << "ready=1" << std::endl;
  for (std::string path; std::getline(std::cin, path);) {
    Round round(read_questions(path));
    const double time = answer(round);
    std::cout << "query_ns=" << per_pair(time, round) << " wrong=" << round.wrong() << std::endl;
  }
}

void time_each_query(Words words) {
  const Index index = open_mapped(words[0]);
  Round round(read_questions(words[1]));
  std::vector<double> times(round.pairs.size());
  for (double& time : times) time = nanoseconds([] {});
  std::cout << "clock_ns=" << percentile(times, 0.5);
  flush_caches();
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = nanoseconds([&] { round.answers[i] = ask(index, round.pairs[i]) ? 1 : 0; });
  }
  round.check();
  std::cout << " p50_ns=" << percentile(times, 0.5) << " p99_ns=" << percentile(times, 0.99)
            << " p999_ns=" << percentile(times, 0.999) << '\n';
}

void time_first_query(Words words) {
  const std::string& path = words[0];
  const auto questions = read_questions(words[1]);
  const auto median = [&](std::size_t tries, bool cold) {
    Round round({questions.data(), std::min(tries, questions.size())});
    std::vector<double> times(round.pairs.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (cold) evict_pages(path);
      std::optional<Index> index;  // Closing is not timed.
      times[i] = nanoseconds([&] {
        index = Index::open(path);
        round.answers[i] = ask(*index, round.pairs[i]) ? 1 : 0;
      });
    }
    round.check();
    return percentile(times, 0.5);
  };
  std::cout << "cold_ns=" << median(15, true);
  open_mapped(path);
  std::cout << " warm_ns=" << median(501, false) << '\n';
}

}  // namespace reach::bench
