// A simulation with one frame in each lane. A lane takes a new frame as soon as its own ends.
// Like rules.hpp, it is included inside a namespace, which defines kBytes, the width of a vector.

#include "decoding/propagation.hpp"
#include "decoding/rules.hpp"

template <class Rule>
class LaneSimulation {
  using Value = typename Rule::Value;
  using Signs = typename Rule::Signs;
  using Number = typename Rule::Number;
  static constexpr int kCount = kBytes / sizeof(Number);

 public:
  LaneSimulation(const Simulation& simulation, const Team& team)
      : code_(simulation.code),
        settings_(simulation.settings),
        noise_(simulation.noise),
        tally_(simulation.tally),
        team_(team),
        state_(code_, settings_),
        needs_channel_(!settings_.layered || settings_.osd_order >= 0 || sizeof(Number) > 2) {}

  void run() {
    Signs busy{}, running{};
    for (;;) {
      team_.poll();
      for (int lane = 0; lane < kCount; lane++)
        if (!running[lane]) busy[lane] = -refill(lane);
      if (!any(busy)) return;
      // An idle lane keeps its messages too, or its beliefs would grow until they overflow.
      const Signs kept = running | ~busy;
      state_.round([kept](Value message) { return (Value)((Signs)message & kept); });

      Signs wrong{};
      for (int column = 0; column < code_.length; column++) wrong |= decided(column);
      wrong = (wrong < 0) & busy;
      const Signs failing = failing_lanes(wrong);
      for (int lane = 0; lane < kCount; lane++) {
        const bool goes_on =
            failing[lane] && ++rounds_[lane] < settings_.iterations && tally_.wants(frames_[lane]);
        if (wrong[lane] && !goes_on && tally_.wants(frames_[lane])) finish(lane, failing[lane]);
        running[lane] = -goes_on;
      }
    }
  }

 private:
  static bool any(Signs mask) {
    Word words[kBytes / 8], bits = 0;
    std::memcpy(words, &mask, kBytes);
    for (Word word : words) bits |= word;
    return bits;
  }

  Signs decided(int column) const {
    return Rule::decided(state_.beliefs[column], state_.channel[column]);
  }

  // Which of these lanes fail a check. A few checks usually show that for all of them.
  Signs failing_lanes(Signs lanes) const {
    Signs failing{};
    for (int check = 0; check < code_.checks.size(); check++) {
      if (check % 8 == 0 && !any(lanes & (failing >= 0))) break;
      Signs parity{};
      for (int column : code_.checks[check]) parity ^= decided(column);
      failing |= parity;
    }
    return lanes & (failing < 0);
  }

  bool refill(int lane) {
    if (next_ == end_) std::tie(next_, end_) = tally_.take(kFramesTaken);
    if (!tally_.wants(frames_[lane] = next_)) return false;
    next_++, rounds_[lane] = 0;
    Number* const beliefs = reinterpret_cast<Number*>(state_.beliefs) + lane;
    Number* const channel = reinterpret_cast<Number*>(state_.channel) + lane;
    const Noise& noise = noise_;
    auto put = [=, &noise](std::size_t column, int sample) {
      return beliefs[column * kCount] = Rule::from_sample(noise, sample);
    };
    if (needs_channel_)
      noise.draw(frames_[lane], [=](std::size_t column, int sample) {
        channel[column * kCount] = put(column, sample);
      });
    else
      noise.draw(frames_[lane], put);
    return true;
  }

  void finish(int lane, bool is_failing) {
    int wrong_bits = 0;
    if (is_failing && settings_.osd_order >= 0) {
      std::vector<double> channel(code_.length), beliefs(code_.length);
      for (int column = 0; column < code_.length; column++)
        channel[column] = state_.channel[column][lane],
        beliefs[column] = state_.beliefs[column][lane];
      wrong_bits = static_cast<int>(
          ordered_statistics(code_, settings_.osd_order, channel, beliefs, team_).size());
    } else {
      for (int column = 0; column < code_.length; column++) wrong_bits += decided(column)[lane] < 0;
    }
    if (wrong_bits) tally_.fail(frames_[lane], wrong_bits);
  }

  const Code& code_;
  const Settings& settings_;
  const Noise& noise_;
  Tally& tally_;
  const Team& team_;
  Propagation<Rule> state_;
  const bool needs_channel_;
  std::int64_t next_ = 0, end_ = 0, frames_[kCount] = {};
  int rounds_[kCount] = {};
};

void simulate(const Simulation& simulation, const Team& team) {
  if (!simulation.settings.min_sum)
    return LaneSimulation<SumProduct<kBytes>>(simulation, team).run();
  if (simulation.noise.needs_floats() ||
      largest_integer_message(simulation.code) < kLeastMessageCap)
    return LaneSimulation<MinSum<Floats<kBytes>>>(simulation, team).run();
  LaneSimulation<MinSum<Integers<kBytes>>>(simulation, team).run();
}
