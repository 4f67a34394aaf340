// Threads that share one search tree, with a result that does not depend on their number.
//
// Every worker walks the top of the same tree and numbers the tasks that it passes. A counter
// hands each number to one worker. The word of the lowest task wins, so the answer is the one
// that a single thread finds.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <mutex>

#include "core/bit_matrix.hpp"

namespace hqc {

struct Cancelled {};

// The budget for dense matrices, for all threads together.
constexpr double kMemoryBytes = 256e6;

// The time of a search that does not apply, or does not fit in memory.
constexpr double kNever = std::numeric_limits<double>::infinity();

// Comes after every task.
constexpr std::int64_t kNoTask = std::numeric_limits<std::int64_t>::max();

// The tasks first, first + stride, and so on up to last. Other teams may take the rest.
struct Part {
  std::int64_t first = 0, stride = 1, last = kNoTask;
};

class Worker;

class Team {
 public:
  // Looks for the first word of weight <= limit.
  Team(int threads, int limit, Part part = {})
      : threads_(threads),
        limit_(limit),
        stride_(part.stride),
        horizon_(part.last),
        tickets_(part.first),
        done_(part.first) {}

  // If set, only the words that it accepts count.
  std::function<bool(const Indices&)> wanted;
  // If set, it receives every word, sorted and from any thread, and the search goes on.
  std::function<void(const Indices&)> collect;

  // The time of another search. An estimate far above it may be rough.
  double rival = kNever;

  int limit() const { return limit_; }

  // Runs `walk` on as many threads as fit in memory. `time` estimates the whole, in nanoseconds.
  void run(double time, double bytes_per_thread, const std::function<void(Worker&)>& walk);

  // These may be called from any thread. A pause lets the tasks that have begun finish.
  void stop() { horizon_ = -1; }
  void pause();
  // Makes this team stop, between its tasks, when another has stopped.
  void follow(const Team& leader) { leader_ = &leader; }
  bool stopped() const { return horizon_.load(std::memory_order_relaxed) < 0; }
  void poll() const {
    if (stopped()) throw Cancelled{};
  }

  // The first task of the part that is not complete; kNoTask if all are.
  std::int64_t done() const { return done_; }
  const Indices& word() const { return word_; }
  std::int64_t word_task() const { return word_task_; }

 private:
  friend class Worker;
  void keep(Indices support, std::int64_t task);
  void lower_horizon(std::int64_t task);
  std::int64_t next_ticket() { return tickets_.fetch_add(stride_); }

  const int threads_, limit_;
  const std::int64_t stride_;
  const Team* leader_ = nullptr;
  double grain_ = 0;
  // Tasks after the horizon are no longer needed. It has its own cache line, as all poll it.
  alignas(64) std::atomic<std::int64_t> horizon_;
  alignas(64) std::atomic<std::int64_t> tickets_;
  std::mutex mutex_;
  std::int64_t done_, word_task_ = kNoTask;
  Indices word_;
};

class Worker {
 public:
  explicit Worker(Team& team) : team_(team), ticket_(team.next_ticket()) {}

  int limit() const { return team_.limit_; }
  bool collects() const { return bool(team_.collect); }
  bool in_task() const { return in_task_; }
  std::int64_t ticket() const { return ticket_; }

  void poll() const {
    if (team_.horizon_.load(std::memory_order_relaxed) < ticket_) throw Cancelled{};
  }

  // Runs `work` on exactly one worker.
  template <class Work>
  void task(Work work) {
    if (in_task_) return work();
    poll();
    if (team_.leader_) team_.leader_->poll();
    if (passed_++ != ticket_) return;
    in_task_ = true;
    work();
    in_task_ = false;
    ticket_ = team_.next_ticket();
  }

  // Makes `work` a task if `time()` is short. Otherwise all workers enter it and share it out.
  template <class Time, class Work>
  void share(Time time, Work work) {
    if (!in_task_ && time() <= team_.grain_) return task(work);
    work();
  }

  // Hands in a word from within a task. Heavier words than the limit count as upper bounds.
  // Returns whether the word is wanted.
  bool report(Indices support);

  // The same for a row of bits, in which bit i stands for column columns[i]. Ignores zero.
  bool report(const Word* bits, int planes, const Indices& columns);

 private:
  Team& team_;
  std::int64_t ticket_, passed_ = 0;
  bool in_task_ = false;
};

}  // namespace hqc
