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
#include <set>

#include "core/bit_matrix.hpp"

namespace hqc {

struct Cancelled {};

// The budget for dense matrices, for all threads together.
constexpr double kMemoryBytes = 256e6;

// The time of a search that does not apply, or does not fit in memory.
constexpr double kNever = std::numeric_limits<double>::infinity();

class Worker;

class Team {
 public:
  // Looks for words of weight <= limit: for all of them if `collect`, else for the first.
  Team(int threads, int limit, bool collect = false, std::int64_t first_task = 0)
      : threads_(threads),
        limit_(limit),
        collect_(collect),
        tickets_(first_task),
        done_(first_task) {}

  int limit() const { return limit_; }
  bool collects() const { return collect_; }

  // Runs `walk` on as many threads as fit in memory. `time` estimates the whole, in nanoseconds.
  void run(double time, double bytes_per_thread, const std::function<void(Worker&)>& walk);

  // May be called from any thread.
  void stop() { horizon_ = -1; }
  bool stopped() const { return horizon_.load(std::memory_order_relaxed) < 0; }
  void poll() const {
    if (stopped()) throw Cancelled{};
  }

  // After a stop, the tasks before this one are complete.
  std::int64_t done() const { return done_; }
  const Indices& word() const { return word_; }
  std::set<Indices>& words() { return words_; }

  // Throws std::length_error if a set of this many words would take too much memory.
  static void require_room_for(std::size_t words, std::size_t weight);

 private:
  friend class Worker;
  void keep(Indices support, std::int64_t task);

  const int threads_, limit_;
  const bool collect_;
  double grain_ = 0;
  // Tasks after the horizon are no longer needed. It has its own cache line, as all poll it.
  alignas(64) std::atomic<std::int64_t> horizon_{std::numeric_limits<std::int64_t>::max()};
  alignas(64) std::atomic<std::int64_t> tickets_;
  std::mutex mutex_;
  std::int64_t done_, word_task_ = 0;
  Indices word_;
  std::set<Indices> words_;
};

class Worker {
 public:
  explicit Worker(Team& team) : team_(team), ticket_(team.tickets_++) {}

  int limit() const { return team_.limit_; }
  std::int64_t ticket() const { return ticket_; }

  void poll() const {
    if (team_.horizon_.load(std::memory_order_relaxed) < ticket_) throw Cancelled{};
  }

  // Runs `work` on exactly one worker.
  template <class Work>
  void task(Work work) {
    if (in_task_) return work();
    poll();
    if (passed_++ != ticket_) return;
    in_task_ = true;
    work();
    in_task_ = false;
    ticket_ = team_.tickets_++;
  }

  // Makes `work` a task if `time()` is short. Otherwise all workers enter it and share it out.
  template <class Time, class Work>
  void share(Time time, Work work) {
    if (!in_task_ && time() <= team_.grain_) return task(work);
    work();
  }

  // Hands in a word from within a task. Heavier words than the limit count as upper bounds.
  void report(Indices support);

  // The same for a row of bits, in which bit i stands for column columns[i]. Ignores zero.
  void report(const Word* bits, int planes, const Indices& columns);

 private:
  Team& team_;
  std::int64_t ticket_, passed_ = 0;
  bool in_task_ = false;
};

}  // namespace hqc
