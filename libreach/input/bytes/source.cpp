#include "input/bytes/source.hpp"

#include <algorithm>
#include <cstring>

#include "os/file_descriptor.hpp"
#include "reach/text.hpp"

namespace reach::input {
namespace {

class FileSource final : public Source {
 public:
  FileSource(const InputFile& file, Meter* meter)
      : stream_(File::open_input(file.path, file.name)), meter_(meter), threads_(file.threads) {
    const FileStatus status = stream_.status();
    const std::uint64_t size = status.kind == FileStatus::Kind::regular ? status.size : 0;
    if (meter_ != nullptr) meter_->start("reading", size, "bytes");
    // Standard input may be at any offset, and the kernel's own small files have no true size.
    if (file.path != "-" && size > piece_bytes) size_ = size;
  }

  /// Threads read and test a piece each. The pieces before the first that fails are taken.
  std::size_t read_passing(std::span<char> out, Test test) override {
    if (size_ > 0 && offset_ == size_) size_ = std::max(size_, stream_.status().size);
    out = out.first(std::min<std::uint64_t>(out.size(), size_ - offset_));
    std::vector<std::uint8_t> passed((out.size() + piece_bytes - 1) / piece_bytes);
    const auto read_piece = [&](std::size_t i) {
      const auto rest = out.subspan(i * piece_bytes);
      const auto piece = rest.first(std::min(piece_bytes, rest.size()));
      stream_.read_at(offset_ + i * piece_bytes, std::as_writable_bytes(piece));
      passed[i] = test == nullptr || test({piece.data(), piece.size()}) ? 1 : 0;
    };
    if (threads_ != nullptr) {
      threads_->run(passed.size(), passed.size(), read_piece);
    } else {
      for (std::size_t i = 0; i < passed.size(); ++i) read_piece(i);
    }
    const std::size_t got =
        std::min(out.size(), (std::ranges::find(passed, 0) - passed.begin()) * piece_bytes);
    offset_ += got;
    if (meter_ != nullptr) meter_->advance(got);
    return got;
  }

  std::size_t read(std::span<char> out) override {
    if (size_ > 0) return read_passing(out, nullptr);
    while (true) {
      const auto got = stream_.read_some(out);
      // This runs after a signal too, so that the progress handler can cancel.
      if (meter_ != nullptr) meter_->advance(got.value_or(0));
      if (got) return *got;
      stream_.wait_until_readable();
    }
  }

 private:
  static constexpr std::size_t piece_bytes = BufferedSource::usual_bytes;

  File stream_;
  Meter* meter_;
  ThreadPool* threads_;
  std::uint64_t size_ = 0;  ///< Of a file that is read by offsets, or else 0.
  std::uint64_t offset_ = 0;
};

}  // namespace

InputFile::InputFile(Budget& account, const std::filesystem::path& given,
                     const std::optional<std::string>& given_encoding)
    : budget(account),
      path(given),
      name(given == "-" ? "standard input" : printable(given.native())),
      encoding(given_encoding.value_or("")) {
  if (given_encoding == "") fail(Error::Kind::argument, option("encoding"), " names no encoding");
}

bool BufferedSource::more() {
  if (ended_ || full()) return false;
  if (const std::size_t kept = view().size(); ahead_.first < ahead_.last && kept <= ahead_.first &&
                                              ahead_.buffer.size() == buffer_.size()) {
    view().copy(ahead_.buffer.data() + ahead_.first - kept, kept);
    std::swap(buffer_, ahead_.buffer);
    first_ = ahead_.first - kept;
    last_ = ahead_.first = ahead_.last;
    return true;
  }
  if (first_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + first_, last_ - first_);
    last_ -= std::exchange(first_, 0);
  }
  const std::size_t got = read_source({buffer_.data() + last_, capacity() - last_});
  last_ += got;
  ended_ = got == 0;
  return !ended_;
}

std::size_t BufferedSource::read_source(std::span<char> out) {
  if (ahead_.first < ahead_.last) {
    const std::size_t count = std::min(out.size(), ahead_.last - ahead_.first);
    std::memcpy(out.data(), ahead_.buffer.data() + ahead_.first, count);
    ahead_.first += count;
    return count;
  }
  if (ahead_.error) std::rethrow_exception(ahead_.error);
  return ahead_.ended ? 0 : source_->read(out);
}

bool BufferedSource::prepare_read_ahead(Budget& budget, std::size_t kept) {
  if (ended_ || ahead_.ended || ahead_.error || ahead_.first < ahead_.last) return false;
  if (ahead_.buffer.size() != buffer_.size()) {
    ahead_.buffer = {};
    if (budget.available() / 8 < buffer_.size()) return false;
    ahead_.buffer = Buffer<char>(budget, buffer_.size());
  }
  ahead_.first = ahead_.last = kept;
  return true;
}

void BufferedSource::read_ahead() noexcept {
  try {
    while (ahead_.last < capacity() && !ahead_.ended) {
      const std::size_t got =
          source_->read({ahead_.buffer.data() + ahead_.last, capacity() - ahead_.last});
      ahead_.last += got;
      ahead_.ended = got == 0;
    }
  } catch (...) {
    ahead_.error = std::current_exception();
  }
}

std::string_view BufferedSource::peek(std::size_t bytes) {
  while (view().size() < bytes && more()) continue;
  return view();
}

bool BufferedSource::starts_with(std::string_view prefix) {
  while (view().size() < prefix.size() && prefix.starts_with(view()) && more()) continue;
  return view().starts_with(prefix);
}

std::size_t BufferedSource::read(std::span<char> out) {
  if (first_ < last_ || ended_) {
    const std::size_t count = view().copy(out.data(), out.size());
    consume(count);
    return count;
  }
  const std::size_t got = read_source(out);
  ended_ = got == 0;
  return got;
}

BufferedSource open_file(const InputFile& file, Meter* meter) {
  return {file.budget, std::make_unique<FileSource>(file, meter)};
}

}  // namespace reach::input
