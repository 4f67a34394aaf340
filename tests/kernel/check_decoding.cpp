#include "checks.hpp"
#include "decoding/instruction_sets.hpp"

// The width of AVX-512 in plain instructions, so that any processor can check it.
namespace hqc::lanes_wide {
constexpr int kBytes = 64;
#include "decoding/lanes.hpp"
}  // namespace hqc::lanes_wide

using namespace hqc;

void check_decoding() {
  const auto code = net(7, 4, 3);
  auto failures = [&](const Settings& settings, const Noise& noise, auto simulate) {
    Tally tally(0, 200, 20);
    Team team(kThreads, 0);
    simulate(Simulation{*code, settings, noise, tally}, team);
    return tally.failures();
  };
  for (Channel channel : {Channel{Channel::kSymmetric, 0.1, 2}, Channel{Channel::kGaussian, 0.9, 0},
                          Channel{Channel::kErasure, 0.45, 0}})
    for (int kind = 0; kind < 4; kind++) {
      const Settings settings{kind / 2 == 1, kind % 2 == 1, 0.75, 5, kind % 3 - 1};
      const Noise noise(code->length, channel, {5}, kind);
      const auto expected = failures(settings, noise, lanes_wide::simulate);
      EXPECT(expected.size() == 20);
      for (const std::string& name : instruction_sets()) {
        select_instruction_set(name);
        EXPECT(failures(settings, noise, simulate_beliefs) == expected);
      }
      Team team(1, 0);
      std::vector<double> ratios(code->length, 2);
      ratios[3] = -1;
      EXPECT(decode_word(*code, settings, ratios, team).empty());
    }
  // The last frames to fail take many rounds, in which the idle lanes must not overflow.
  const Settings patient{true, true, 0.75, 100, -1};
  const Noise strong(code->length, {Channel::kGaussian, 0.9, 0}, {}, 0);
  EXPECT(failures(patient, strong, simulate_beliefs) ==
         failures(patient, strong, lanes_wide::simulate));
  const Noise everything(code->length, {Channel::kErasure, 1, 0}, {}, 0);
  EXPECT(failures({}, everything, simulate_peeling).at(19) == code->length);
}
