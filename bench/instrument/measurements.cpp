// The subcommands that time an index. Each subcommand checks the answers that it times.
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <future>
#include <iostream>

#include "base/fail.hpp"
#include "commands.hpp"
#include "machine.hpp"
#include "plain_search.hpp"
#include "reach/sets.hpp"
#include "text_files.hpp"

namespace reach::bench {
namespace {

/// Pairs as a caller holds them, with their true answers and a buffer for the measured answers.
struct Round {
  explicit Round(std::span<const Question> questions) {
    for (const Question& question : questions) {
      pairs.push_back({question.from, question.to});
      from.push_back(question.from);
      to.push_back(question.to);
      truth.push_back(question.answer ? 1 : 0);
      answers.push_back(question.answer ? 0 : 1);  // A pair that is skipped counts as wrong.
    }
  }

  [[nodiscard]] std::size_t wrong() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) count += answers[i] != truth[i] ? 1 : 0;
    return count;
  }

  void check() const {
    if (wrong() > 0) fail(Error::Kind::input, wrong(), " of ", pairs.size(), " answers are wrong");
  }

  std::vector<Edge> pairs;
  std::vector<Id> from;  ///< The pairs again as two columns, which a batch takes.
  std::vector<Id> to;
  std::vector<std::uint8_t> truth;
  std::vector<std::uint8_t> answers;
};

[[noreturn]] void refuse_unknown_vertex() {
  fail(Error::Kind::input, "the index lacks a vertex that was asked for; is it of another graph?");
}

template <class Name>
Vertex vertex_of(const Index& index, const Name& name) {
  auto vertex = index.find(name);  // GCC 12 keeps a const optional in memory.
  if (!vertex) refuse_unknown_vertex();
  return *vertex;
}

inline bool ask(const Index& index, Edge pair) {
  return index.reaches(vertex_of(index, pair.from), vertex_of(index, pair.to));
}

/// Asks in batches of a fixed size, as a caller with a stream of pairs does.
void ask_in_batches(const Index& index, Round& round) {
  std::array<Pair, 2048> buffer;
  for (std::size_t done = 0; done < round.pairs.size(); done += buffer.size()) {
    const std::size_t count = std::min(buffer.size(), round.pairs.size() - done);
    const std::span found(buffer.data(), count);
    if (index.find({&round.from[done], count}, {&round.to[done], count}, found) < count) {
      refuse_unknown_vertex();
    }
    index.reaches(found, {&round.answers[done], count});
  }
}

/// Asks by the call that takes ids, if the release has it.
template <class AnyIndex>
void ask_by_ids(const AnyIndex& index, Round& round) {
  if constexpr (requires { index.reaches(round.from, round.to, round.answers); }) {
    if (index.reaches(round.from, round.to, round.answers) < round.from.size())
      refuse_unknown_vertex();
  } else {
    ask_in_batches(index, round);
  }
}

/// The processor nanoseconds of `work`, after a reset of the caches.
template <class Work>
double time_after_reset(std::span<const char> index, const Work& work) {
  reset_caches(index);
  return time_call(work).processor;
}

/// Times `answer(i)` for all pairs of the round.
template <class Answer>
double one_by_one(std::span<const char> index, Round& round, const Answer& answer) {
  return time_after_reset(index, [&answer, answers = std::span(round.answers)] {
    for (std::size_t i = 0; i < answers.size(); ++i) answers[i] = answer(i) ? 1 : 0;
  });
}

/// Speaks the peers' protocol. `time_round` answers a round and returns its nanoseconds.
void serve(const std::function<double(Round&)>& time_round) {
  std::cout << "ready=1" << std::endl;
  for (std::string path; std::getline(std::cin, path);) {
    Round round(read_questions(path));
    const double time = time_round(round) / static_cast<double>(round.pairs.size());
    std::cout << "query_ns=" << time << " wrong=" << round.wrong() << std::endl;
  }
}

double percentile(std::vector<double> values, double fraction) {
  std::sort(values.begin(), values.end());
  return values[static_cast<std::size_t>(fraction * static_cast<double>(values.size()))];
}

}  // namespace

void act_as_peer(Words words) {
  const std::string& mode = words[0];
  if (mode == "search") {
    PlainSearch search(read_graph(words[1]));
    serve([&](Round& round) {
      return one_by_one({}, round, [&](std::size_t i) { return search.reaches(round.pairs[i]); });
    });
    return;
  }
  const auto start = std::chrono::steady_clock::now();
  Index index = Index::open(words[1]);
  std::cout << "open_ns=" << (std::chrono::steady_clock::now() - start).count() << ' ';
  const std::span file = mapped_pages(words[1]).bytes;
  if (words.size() > 2 && mode != "single-names") index = index.via(words[2]);
  if (mode == "single") {
    serve([&](Round& round) {
      const Edge* const pairs = round.pairs.data();
      return one_by_one(file, round, [&, pairs](std::size_t i) { return ask(index, pairs[i]); });
    });
  } else if (mode == "batch" || mode == "ids") {
    serve([&, ask = mode == "ids" ? ask_by_ids<Index> : ask_in_batches](Round& round) {
      return time_after_reset(file, [&] { ask(index, round); });
    });
  } else if (mode == "single-names" && words.size() > 2) {
    serve([&, name_of = read_names(words[2])](Round& round) {
      std::vector<std::array<std::string, 2>> names;
      names.reserve(round.pairs.size());
      for (const auto [from, to] : round.pairs) names.push_back({name_of.at(from), name_of.at(to)});
      return one_by_one(file, round, [&](std::size_t i) {
        return index.reaches(vertex_of(index, names[i][0]), vertex_of(index, names[i][1]));
      });
    });
  } else {
    fail(Error::Kind::argument, "there is no mode '", mode, "' with these operands");
  }
}

void time_names(Words words) {
  const Index index =
      words.size() > 2 ? Index::open(words[0]).via(words[2]) : Index::open(words[0]);
  const std::span file = mapped_pages(words[0]).bytes;
  const std::vector<std::string> names = read_names(words[1]);

  std::vector<Vertex> vertices(names.size());
  const double finding = time_after_reset(file, [&] {
    for (std::size_t i = 0; i < names.size(); ++i) vertices[i] = vertex_of(index, names[i]);
  });
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (index.name(vertices[i]) != names[i]) {
      fail(Error::Kind::input, "answers are wrong for the name ", names[i]);
    }
  }

  // The loop's end depends only on the graph, so that two releases list the same vertices.
  constexpr std::size_t enough = 500'000;
  std::size_t calls = 0;
  std::size_t listed = 0;
  const double listing = time_after_reset(file, [&] {
    while (calls < vertices.size() && listed < enough) {
      listed += descendants(index, vertices[calls++]).size();
    }
  });
  std::cout << "find_ns=" << finding / static_cast<double>(names.size())
            << " descendants_ns=" << listing / static_cast<double>(calls) << " listed=" << listed
            << '\n';
}

void time_rows(Words words) {
  const Index index = Index::open(words[1]);
  std::array<std::vector<Vertex>, 2> columns;
  std::size_t read = 0;
  for (const std::string& name : read_names(words[2]))
    columns[read++ % 2].push_back(vertex_of(index, name));
  std::int64_t total = 0;
  const Nanoseconds time = time_call([&] {
    const RowOptions alone{.threads = 1};
    if (words[0] == "common") {
      total = std::ssize(common(index, columns[0], columns[1], alone).vertices);
    } else {
      for (const std::int64_t size : count(index, columns[0], columns[1], alone)) total += size;
    }
  });
  std::cout << "row_ns=" << time.processor / static_cast<double>(columns[0].size())
            << " total=" << total << '\n';
}

void time_select(Words words) {
  const Index index = Index::open(words[0]);
  const SelectOptions options{{{"made", select(index, words[1])}},
                              {.limit = std::stoull(words[3])}};
  std::size_t listed = 0;
  const auto list = [&] { listed = select(index, words[2], options).list().size(); };
  std::cout << "select_ns=" << time_after_reset(mapped_pages(words[0]).bytes, list)
            << " listed=" << listed << '\n';
}

void time_each_query(Words words) {
  const Index index = Index::open(words[0]);
  Round round(read_questions(words[1]));
  std::vector<double> times(round.pairs.size());
  for (double& time : times) time = time_call([] {}).elapsed;
  std::cout << "clock_ns=" << percentile(times, 0.5);
  reset_caches(mapped_pages(words[0]).bytes);
  for (std::size_t i = 0; i < times.size(); ++i) {
    times[i] = time_call([&] { round.answers[i] = ask(index, round.pairs[i]) ? 1 : 0; }).elapsed;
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
      const auto open_and_ask = [&] {
        round.answers[i] = ask(index.emplace(Index::open(path)), round.pairs[i]) ? 1 : 0;
      };
      times[i] = time_call(open_and_ask).elapsed;
    }
    round.check();
    return percentile(times, 0.5);
  };
  constexpr std::size_t cold_tries = 15;
  const DiskReads before = disk_reads();
  std::cout << "cold_ns=" << median(cold_tries, true);
  const auto tries = static_cast<double>(std::min(cold_tries, questions.size()));
  std::cout << " cold_faults=" << (disk_reads().faults - before.faults) / tries
            << " cold_bytes=" << (disk_reads().bytes - before.bytes) / tries;
  Index::open(path).verify();  // Reads the file into the page cache.
  std::cout << " warm_ns=" << median(501, false) << '\n';
}

// Every worker answers half of the pairs, even a worker that runs alone. With all pairs, a single
// worker would find more records in its cache than each of two workers does.
void time_in_parallel(Words words) {
  const Index index = Index::open(words[0]);
  const auto questions = read_questions(words[1]);
  const std::size_t half = questions.size() / 2;

  struct Shared {
    std::atomic<unsigned> ready;
    std::array<double, 2> pair_ns;  ///< By worker.
  };
  void* const page =
      mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) fail_system("cannot map shared memory");
  Shared& shared = *new (page) Shared{};

  // Workers start together, when `ready` has counted up to `goal`. They spin, since waking from
  // sleep takes as long as a small round.
  const auto work = [&](std::size_t worker, unsigned goal) {
    Round round({&questions[worker * half], half});
    reset_caches(mapped_pages(words[0]).bytes);
    ++shared.ready;
    while (shared.ready < goal) continue;
    const double time = time_call([&] { ask_in_batches(index, round); }).elapsed;
    shared.pair_ns[worker] = time / static_cast<double>(half);
    round.check();
  };
  const auto together_ns = [&] { return std::max(shared.pair_ns[0], shared.pair_ns[1]) / 2; };

  work(0, 1);
  std::cout << "one_ns=" << shared.pair_ns[0];

  auto thread = std::async(std::launch::async, work, 1, 3);
  work(0, 3);
  thread.get();
  std::cout << " threads_ns=" << together_ns() << std::flush;

  const pid_t child = fork();
  if (child < 0) fail_system("cannot start a process");
  if (child == 0) {
    work(1, 5);
    _exit(0);
  }
  while (shared.ready < 4) continue;  // The child has now mapped all its pages.
  const double shared_pages = mapped_pages(words[0]).shared_fraction;
  work(0, 5);
  int status = 0;
  if (waitpid(child, &status, 0) < 0 || status != 0) {
    fail(Error::Kind::io, "the other process failed");
  }
  std::cout << " processes_ns=" << together_ns() << " shared=" << shared_pages << '\n';
}

}  // namespace reach::bench
