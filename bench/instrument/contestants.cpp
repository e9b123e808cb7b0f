#include "contestants.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "machine.hpp"
#include "plain_search.hpp"
#include "shapes.hpp"

namespace reach::bench {
namespace {

/// Ids become vertices this many pairs at a time, as a caller with a stream of them would do it.
constexpr std::size_t batch = 2048;

template <class Work>
double from_cold_caches(const Work& work) {
  flush_caches();
  return nanoseconds<ThreadClock>(work);
}

/// Times `answer(i)` for each pair.
template <class Answer>
double one_by_one(Round& round, const Answer& answer) {
  return from_cold_caches([&answer, answers = std::span(round.answers)] {
    for (std::size_t i = 0; i < answers.size(); ++i) answers[i] = answer(i) ? 1 : 0;
  });
}

/// The names of a round, from and to by turns, in one piece as if read from a file.
struct Urls {
  explicit Urls(const Round& round) {
    for (const Edge& pair : round.pairs) text += url(pair.from) + '\n' + url(pair.to) + '\n';
    for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(names.back().size() + 1)) {
      names.push_back(rest.substr(0, rest.find('\n')));
    }
  }

  std::string text;
  std::vector<std::string_view> names;
};

double single_ids(const Index& index, Round& round) {
  return one_by_one(
      round, [&, pairs = round.pairs.data()](std::size_t i) { return ask(index, pairs[i]); });
}

double batch_ids(const Index& index, Round& round) {
  return from_cold_caches([&] { ask_in_batches(index, round); });
}

double single_urls(const Index& index, Round& round) {
  const Urls urls(round);
  return one_by_one(round, [&](std::size_t i) {
    return index.reaches(vertex_of(index, urls.names[2 * i]),
                         vertex_of(index, urls.names[2 * i + 1]));
  });
}

double batch_urls(const Index& index, Round& round) {
  const Urls urls(round);
  std::vector<std::optional<Vertex>> found(2 * batch);
  std::vector<Pair> pairs(batch);
  return from_cold_caches([&] {
    for (std::size_t done = 0; done < round.pairs.size(); done += batch) {
      const std::size_t count = std::min(batch, round.pairs.size() - done);
      index.find({&urls.names[2 * done], 2 * count}, {found.data(), 2 * count});
      for (std::size_t i = 0; i < count; ++i)
        pairs[i] = {found[2 * i].value(), found[2 * i + 1].value()};
      index.reaches({pairs.data(), count}, {&round.answers[done], count});
    }
  });
}

Contestant plain_search(const std::string& path) {
  return [search = std::make_shared<PlainSearch>(read_graph(path))](Round& round) {
    return one_by_one(round, [&](std::size_t i) { return search->reaches(round.pairs[i]); });
  };
}

/// Each end of a pair stands for a place in a table. Nothing waits for a read, so the processor
/// overlaps as many as it can.
Contestant two_reads(std::size_t bytes) {
  return [table = table_of_ones(bytes), bytes](Round& round) {
    std::vector<std::array<const char*, 2>> places;
    for (const Edge& pair : round.pairs) {
      places.push_back(
          {table.get() + scramble(pair.from) % bytes, table.get() + scramble(pair.to) % bytes});
    }
    const double time = one_by_one(
        round, [place = places.data()](std::size_t i) { return *place[i][0] == *place[i][1]; });
    round.truth.assign(round.truth.size(), 1);  // All bytes of the table are equal.
    return time;
  };
}

}  // namespace

Round::Round(std::span<const Question> questions) {
  for (const Question& question : questions) {
    pairs.push_back({question.from, question.to});
    from.push_back(question.from);
    to.push_back(question.to);
    truth.push_back(question.answer ? 1 : 0);
    answers.push_back(question.answer ? 0 : 1);  // A pair that is passed over counts as wrong.
  }
}

std::size_t Round::wrong() const {
  std::size_t count = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) count += answers[i] != truth[i] ? 1 : 0;
  return count;
}

void Round::check() const {
  if (wrong() > 0) fail(Error::Kind::input, wrong(), " of ", pairs.size(), " answers are wrong");
}

Contestant contestant(const std::string& mode, const std::string& path) {
  const auto on_index = [&](double (*answer)(const Index&, Round&)) -> Contestant {
    return [answer, index = open_mapped(path)](Round& round) { return answer(index, round); };
  };
  if (mode == "single") return on_index(single_ids);
  if (mode == "batch") return on_index(batch_ids);
  if (mode == "single-urls") return on_index(single_urls);
  if (mode == "batch-urls") return on_index(batch_urls);
  if (mode == "floor") return two_reads(std::filesystem::file_size(path));
  if (mode == "search") return plain_search(path);
  fail(Error::Kind::argument, "there is no mode '", mode, "'");
}

Index open_mapped(const std::string& path) {
  Index index = Index::open(path);
  map_pages(path);
  return index;
}

void refuse_unknown_vertex() {
  fail(Error::Kind::input, "the pairs name a vertex that the graph lacks; are they another's?");
}

void ask_in_batches(const Index& index, Round& round) {
  std::array<Pair, batch> room;
  for (std::size_t done = 0; done < round.pairs.size(); done += batch) {
    const std::size_t count = std::min(batch, round.pairs.size() - done);
    const std::span found(room.data(), count);
    if (index.find({&round.from[done], count}, {&round.to[done], count}, found) < count) {
      refuse_unknown_vertex();
    }
    index.reaches(found, {&round.answers[done], count});
  }
}

}  // namespace reach::bench
