// The subcommands that measure an index. Each prints lines of KEY=VALUE.
#include <algorithm>
#include <iostream>

#include "commands.hpp"
#include "fail.hpp"
#include "reach/explore.hpp"
#include "timing.hpp"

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
  const auto modes = {std::pair("single_ns", round_timer("single", words[0])),
                      std::pair("batch_ns", round_timer("batch", words[0]))};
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
  const RoundTimer answer = round_timer(words[0], words[1], words.size() > 2 ? words[2] : "");
  std::cout << "ready=1" << std::endl;
  for (std::string path; std::getline(std::cin, path);) {
    Round round(read_questions(path));
    const double time = answer(round);
    std::cout << "query_ns=" << per_pair(time, round) << " wrong=" << round.wrong() << std::endl;
  }
}

void time_names(Words words) {
  const Index index = Index::open(words[0]);
  const CacheReset reset(words[0]);
  const std::vector<std::string> names = read_names(words[1]);

  std::vector<Vertex> vertices(names.size());
  const double finding = time_after(reset, [&] {
    for (std::size_t i = 0; i < names.size(); ++i) vertices[i] = vertex_of(index, names[i]);
  });
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (index.name(vertices[i]) != names[i]) fail("answers are wrong for the name ", names[i]);
  }

  // Where to stop depends only on the graph, so that two releases list the same vertices.
  constexpr std::size_t enough = 500'000;
  std::size_t calls = 0;
  std::size_t listed = 0;
  const double listing = time_after(reset, [&] {
    while (calls < vertices.size() && listed < enough) {
      listed += descendants(index, vertices[calls++]).size();
    }
  });
  std::cout << "find_ns=" << finding / static_cast<double>(names.size())
            << " descendants_ns=" << listing / static_cast<double>(calls) << " listed=" << listed
            << '\n';
}

void print_label_bytes(Words words) {
  std::uint64_t bytes = 0;
  for (const Info::Part& part : Index::open(words[0]).info().parts) bytes += part.bytes;
  std::cout << "label_bytes=" << bytes << '\n';
}

void time_each_query(Words words) {
  const Index index = Index::open(words[0]);
  Round round(read_questions(words[1]));
  std::vector<double> times(round.pairs.size());
  for (double& time : times) time = nanoseconds([] {});
  std::cout << "clock_ns=" << percentile(times, 0.5);
  const CacheReset reset(words[0]);
  reset();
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
  Index::open(path).verify();  // This reads the file into the page cache.
  std::cout << " warm_ns=" << median(501, false) << '\n';
}

}  // namespace reach::bench
