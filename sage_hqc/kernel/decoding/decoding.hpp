// Belief propagation and peeling, on one word or on the frames of a simulation.
#pragma once

#include "core/code.hpp"
#include "decoding/noise.hpp"

namespace hqc {

struct Settings {
  bool min_sum, layered;
  double scale;
  int iterations;
  int osd_order;  // negative for none
};

// Decodes log-likelihood ratios of any size, and returns the ones of the last estimate.
Indices decode_word(const Code& code, const Settings& settings, const std::vector<double>& ratios,
                    Team& team);

// Hands out frames by number, and keeps the failures until it has the first `needed` of them.
class Tally {
 public:
  Tally(std::int64_t first, std::int64_t count, std::size_t needed)
      : needed_(needed), next_(first), end_(first + count) {}

  // Frames are taken a few at a time, so that threads seldom meet at the counter.
  std::pair<std::int64_t, std::int64_t> take(int count) {
    const std::int64_t first = next_.fetch_add(count);
    return {first, first + count};
  }
  bool wants(std::int64_t frame) const { return frame < end_.load(std::memory_order_relaxed); }

  void fail(std::int64_t frame, int wrong_bits) {
    std::lock_guard<std::mutex> lock(mutex_);
    failures_[frame] = wrong_bits;
    if (failures_.size() > needed_) failures_.erase(std::prev(failures_.end()));
    if (failures_.size() == needed_) end_ = failures_.rbegin()->first + 1;
  }
  const std::map<std::int64_t, int>& failures() const { return failures_; }

 private:
  const std::size_t needed_;
  alignas(64) std::atomic<std::int64_t> next_;
  alignas(64) std::atomic<std::int64_t> end_;
  std::mutex mutex_;
  std::map<std::int64_t, int> failures_;
};

struct Simulation {
  const Code& code;
  const Settings& settings;
  const Noise& noise;
  Tally& tally;
};

// Both send the zero word. The outcome of a frame depends on its number and the noise alone.
void simulate_beliefs(const Simulation& simulation, Team& team);
void simulate_peeling(const Simulation& simulation, Team& team);

// The ratios that a simulation gives its decoder for one frame.
std::vector<double> ratios_of_frame(const Noise& noise, std::int64_t frame);

}  // namespace hqc
