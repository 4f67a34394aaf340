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

  std::int64_t unfinished = kNoTask;
  std::exception_ptr failure;
  auto work = [&] {
    Worker worker(*this);
    std::exception_ptr error;
    try {
      walk(worker);
      return;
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

void Team::lower_horizon(std::int64_t task) {
  std::int64_t horizon = horizon_;
  while (task < horizon && !horizon_.compare_exchange_weak(horizon, task)) {
  }
}

// Even a team that has not begun does one task, so that a series of pauses comes to an end.
void Team::pause() { lower_horizon(tickets_); }

void Team::keep(Indices support, std::int64_t task) {
  std::lock_guard<std::mutex> lock(mutex_);
  auto rank = [&](const Indices& word, std::int64_t at) {
    return std::make_pair(std::max<int>(word.size(), limit_), at);
  };
  if (!word_.empty() && rank(word_, word_task_) <= rank(support, task)) return;
  word_ = std::move(support);
  word_task_ = task;
  if (static_cast<int>(word_.size()) <= limit_) lower_horizon(task);
}

bool Worker::report(Indices support) {
  if (team_.wanted && !team_.wanted(support)) return false;
  std::sort(support.begin(), support.end());
  if (team_.collect) return team_.collect(support), true;
  const bool ends_search = static_cast<int>(support.size()) <= limit();
  team_.keep(std::move(support), ticket_);
  if (ends_search) throw Cancelled{};
  return true;
}

bool Worker::report(const Word* bits, int planes, const Indices& columns) {
  Indices support;
  for (int plane = 0; plane < planes; plane++)
    for_each_bit(bits[plane], plane, [&](int bit) { support.push_back(columns[bit]); });
  return !support.empty() && report(std::move(support));
}

}  // namespace hqc
