#include "timing.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "fail.hpp"
#include "plain_search.hpp"
#include "shapes.hpp"

namespace reach::bench {
namespace {

/// Pairs in one call of the batch functions, as for a caller that has a stream of them.
constexpr std::size_t batch = 2048;

/// Times `answer(i)` for each pair.
template <class Answer>
double one_by_one(const CacheReset& reset, Round& round, const Answer& answer) {
  return time_after(reset, [&answer, answers = std::span(round.answers)] {
    for (std::size_t i = 0; i < answers.size(); ++i) answers[i] = answer(i) ? 1 : 0;
  });
}

double single_ids(const Index& index, const CacheReset& reset, Round& round) {
  return one_by_one(reset, round, [&, pairs = round.pairs.data()](std::size_t i) {
    return ask(index, pairs[i]);
  });
}

double batch_ids(const Index& index, const CacheReset& reset, Round& round) {
  return time_after(reset, [&] { ask_in_batches(index, round); });
}

auto single_names(std::function<std::string(Id)> name_of) {
  return [name_of = std::move(name_of)](const Index& index, const CacheReset& reset, Round& round) {
    std::vector<std::array<std::string, 2>> names;
    names.reserve(round.pairs.size());
    for (const Edge& pair : round.pairs) names.push_back({name_of(pair.from), name_of(pair.to)});
    return one_by_one(reset, round, [&](std::size_t i) {
      return index.reaches(vertex_of(index, names[i][0]), vertex_of(index, names[i][1]));
    });
  };
}

RoundTimer plain_search(const std::string& path) {
  return [search = std::make_shared<PlainSearch>(read_graph(path))](Round& round) {
    return one_by_one({}, round, [&](std::size_t i) { return search->reaches(round.pairs[i]); });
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
  if (wrong() > 0) fail(wrong(), " of ", pairs.size(), " answers are wrong");
}

RoundTimer round_timer(const std::string& mode, const std::string& path, const std::string& names) {
  const auto on_index = [&](const auto& time) -> RoundTimer {
    const Index index = Index::open(path);
    return
        [time, index, reset = CacheReset(path)](Round& round) { return time(index, reset, round); };
  };
  if (mode == "single") return on_index(&single_ids);
  if (mode == "batch") return on_index(&batch_ids);
  if (mode == "single-urls") return on_index(single_names(url));
  if (mode == "single-names") {
    return on_index(single_names([list = read_names(names)](Id id) { return list.at(id); }));
  }
  if (mode == "search") return plain_search(path);
  fail("there is no mode '", mode, "'");
}

void refuse_unknown_vertex() {
  fail("the index lacks a vertex that was asked for; is it of another graph?");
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
