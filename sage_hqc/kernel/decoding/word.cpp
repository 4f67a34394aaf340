// Belief propagation on a single word, with the range for any ratio that a double holds.

#include <cmath>

#include "decoding/instruction_sets.hpp"

namespace hqc {
namespace {

#include "decoding/propagation.hpp"
#include "decoding/rules.hpp"

struct Reals {
  using Value = long double;
  using Signs = bool;

  Reals(const Code&, const Settings& settings) : factor(settings.scale) {}

  static Signs signs(Value a) { return a < 0; }
  static Value with_sign(Value size, Signs negative) { return negative ? -size : size; }
  Value scaled(Value size) const { return size * factor; }

  // What a check says of a bit that it fixes. A bit that is known outweighs all its checks.
  const Value cap = std::sqrt(std::numeric_limits<Value>::max()), known = cap * 0x1p40;
  const double factor;
};

// Combines the sizes of the inputs in pairs, as the least and two corrections that are small.
struct BoxPlus : Reals {
  using Reals::Reals;

  template <class Input, class Emit>
  void answer(int degree, Value* inputs, Input input, Emit emit) const {
    Value *earlier = inputs + degree, total = cap;
    bool parity = false;
    for (int i = 0; i < degree; i++) {
      parity ^= signs(inputs[i] = input(i));
      total = combined(earlier[i] = total, magnitude(inputs[i]));
    }
    total = cap;
    for (int i = degree - 1; i >= 0; i--) {
      emit(i, inputs[i], with_sign(combined(earlier[i], total), parity ^ signs(inputs[i])));
      total = combined(total, magnitude(inputs[i]));
    }
  }

 private:
  // Beyond this, a correction is below the last digit of a double.
  static constexpr double kNegligible = 37;

  static Value combined(Value a, Value b) {
    const Value least = smaller(a, b), gap = magnitude(a - b);
    if (gap > kNegligible) return least;
    const double near = std::exp(-static_cast<double>(gap));
    const double shrinking = least > kNegligible ? -1 : std::expm1(-2 * static_cast<double>(least));
    return larger<Value>(0, least + std::log1p(near * shrinking / (1 + near)));
  }
};

template <class Rule>
Indices decode(const Code& code, const Settings& settings, const std::vector<double>& ratios,
               const Team& team) {
  Propagation<Rule> state(code, settings);
  for (int column = 0; column < code.length; column++) {
    const double ratio = ratios[column] ? ratios[column] : 0;
    state.channel[column] = state.beliefs[column] =
        std::isinf(ratio) ? Reals::with_sign(state.rule.known, ratio < 0) : ratio;
  }
  // A tie goes to the channel.
  auto is_one = [&](int column) {
    return (state.beliefs[column] ? state.beliefs[column] : ratios[column]) < 0;
  };
  auto is_codeword = [&] {
    for (int check = 0; check < code.checks.size(); check++)
      if (std::count_if(code.checks[check].begin(), code.checks[check].end(), is_one) % 2)
        return false;
    return true;
  };
  for (int round = 0; round < settings.iterations && (round == 0 || !is_codeword()); round++) {
    team.poll();
    state.round([](Reals::Value message) { return message; });
  }
  if (settings.osd_order >= 0 && !is_codeword()) {
    // Costs are sums of doubles, which must not overflow.
    auto bounded = [&](const Reals::Value* values) {
      std::vector<double> result;
      for (int column = 0; column < code.length; column++)
        result.push_back(std::clamp<Reals::Value>(values[column], -1e300, 1e300));
      return result;
    };
    return ordered_statistics(code, settings.osd_order, bounded(state.channel),
                              bounded(state.beliefs), team);
  }
  Indices ones;
  for (int column = 0; column < code.length; column++)
    if (is_one(column)) ones.push_back(column);
  return ones;
}

}  // namespace

Indices decode_word(const Code& code, const Settings& settings, const std::vector<double>& ratios,
                    Team& team) {
  return (settings.min_sum ? decode<MinSum<Reals>> : decode<BoxPlus>)(code, settings, ratios, team);
}

}  // namespace hqc
