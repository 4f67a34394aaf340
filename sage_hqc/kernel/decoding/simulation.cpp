#include "decoding/instruction_sets.hpp"

namespace hqc {

int largest_integer_message(const Code& code) {
  int heaviest = 1;
  for (int column = 0; column < code.length; column++)
    heaviest = std::max(heaviest, code.columns[column].size());
  // Rounding to an even number may add 1.
  return std::min((INT16_MAX - kLargestSample) / heaviest - 1, INT16_MAX / 2);
}

void simulate_beliefs(const Simulation& simulation, Team& team) {
  auto simulate = lanes_portable::simulate;
#if defined(__x86_64__)
  const std::string name = loops().name;
  if (name == "avx2") simulate = lanes_avx2::simulate;
  if (name == "avx512") simulate = lanes_avx512::simulate;
  // On these processors wide vectors make sum-product 40% faster, and min-sum 7 to 20% slower.
  if (name == "avx512bw")
    simulate = simulation.settings.min_sum ? lanes_avx2::simulate : lanes_avx512::simulate;
#endif
  const Code& code = simulation.code;
  const double bytes = sizeof(Block) * (3.0 * code.length + code.checks.items.size()) +
                       (simulation.settings.osd_order < 0 ? 0 : ordered_statistics_bytes(code));
  team.run(kHugeTime, bytes, [&](Worker&) { simulate(simulation, team); });
}

void simulate_peeling(const Simulation& simulation, Team& team) {
  const Code& code = simulation.code;
  const Noise& noise = simulation.noise;
  Tally& tally = simulation.tally;
  team.run(kHugeTime, code.length + 12.0 * code.checks.size(), [&](Worker&) {
    // A check knows the number of its erased columns and their XOR, which names the last one.
    Indices counts(code.checks.size()), sums(counts), ready;
    std::vector<char> erased(code.length);
    auto change = [&](int column, int step) {
      for (int check : code.columns[column]) {
        sums[check] ^= column;
        if ((counts[check] += step) == 1) ready.push_back(check);
      }
    };
    for (std::int64_t frame; tally.wants(frame = tally.take(1).first);) {
      team.poll();
      noise.draw(frame, [&](int column, int sample) { erased[column] = noise.is_erased(sample); });
      int left = 0;
      for (int column = 0; column < code.length; column++)
        if (erased[column]) change(column, 1), left++;
      while (!ready.empty()) {
        const int check = ready.back();
        ready.pop_back();
        if (counts[check] == 1) change(sums[check], -1), left--;
      }
      if (!left) continue;
      tally.fail(frame, left);
      std::fill(counts.begin(), counts.end(), 0);
      std::fill(sums.begin(), sums.end(), 0);
    }
  });
}

std::vector<double> ratios_of_frame(const Noise& noise, std::int64_t frame) {
  std::vector<double> ratios(noise.length);
  noise.draw(frame, [&](int column, int sample) { ratios[column] = noise.ratio(sample); });
  return ratios;
}

}  // namespace hqc
