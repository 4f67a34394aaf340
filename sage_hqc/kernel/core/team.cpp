#include "core/team.hpp"

#include <exception>
#include <stdexcept>
#include <system_error>
#include <thread>

namespace hqc {

void Team::run(double time, double bytes_per_thread, const std::function<void(Worker&)>& walk) {
  grain_ = std::clamp(time / kTasks, kShortestTask, kLongestTask);
  const double useful = std::min(kMemoryBytes / (1 + bytes_per_thread), time / kWorkPerThread);
  const int threads = static_cast<int>(std::clamp<double>(useful, 1, threads_));

  std::int64_t unfinished = std::numeric_limits<std::int64_t>::max();
  std::exception_ptr failure;
  auto work = [&] {
    Worker worker(*this);
    std::exception_ptr error;
    try {
      walk(worker);
    } catch (const Cancelled&) {
    } catch (...) {
      error = std::current_exception();
      stop();
    }
    std::lock_guard<std::mutex> lock(mutex_);
    unfinished = std::min(unfinished, worker.ticket());
    if (error) failure = error;
  };

  std::vector<std::thread> helpers;
  try {
    while (static_cast<int>(helpers.size()) + 1 < threads) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The threads that did start take all the tasks.
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
  done_ = unfinished;
}

void Team::require_room_for(std::size_t words, std::size_t weight) {
  if (words * (96.0 + sizeof(int) * weight) > kMemoryBytes / 2)
    throw std::length_error("there are too many light words to count in memory; lower the weight");
}

void Team::keep(Indices support, std::int64_t task) {
  std::sort(support.begin(), support.end());
  std::lock_guard<std::mutex> lock(mutex_);
  if (collect_) {
    words_.insert(std::move(support));
    return require_room_for(words_.size(), limit_);
  }
  auto rank = [&](const Indices& word, std::int64_t at) {
    return std::make_pair(std::max<int>(word.size(), limit_), at);
  };
  if (!word_.empty() && rank(word_, word_task_) <= rank(support, task)) return;
  word_ = std::move(support);
  word_task_ = task;
  if (static_cast<int>(word_.size()) > limit_) return;
  std::int64_t horizon = horizon_;
  while (task < horizon && !horizon_.compare_exchange_weak(horizon, task)) {
  }
}

void Worker::report(Indices support) {
  const bool ends_search = !team_.collect_ && static_cast<int>(support.size()) <= limit();
  team_.keep(std::move(support), ticket_);
  if (ends_search) throw Cancelled{};
}

void Worker::report(const Word* bits, int planes, const Indices& columns) {
  Indices support;
  for (int plane = 0; plane < planes; plane++)
    for_each_bit(bits[plane], plane, [&](int bit) { support.push_back(columns[bit]); });
  if (!support.empty()) report(std::move(support));
}

}  // namespace hqc
