// The rules by which a check answers its columns, on vectors with one frame in each lane.
//
// A rule gets the inputs of a check one by one, and then calls emit(i, message) for each. All of
// them treat the two signs alike. This header is compiled once for each instruction set, so it is
// included inside a namespace, after the standard headers.

template <class Number, int Bytes>
struct VectorOf {
  typedef Number Type __attribute__((vector_size(Bytes), may_alias));
};

template <class Value>
inline Value smaller(Value a, Value b) {
  return a < b ? a : b;
}
template <class Value>
inline Value larger(Value a, Value b) {
  return a < b ? b : a;
}
template <class Value>
inline Value magnitude(Value a) {
  return a < 0 ? -a : a;
}

// Beliefs are odd and messages even, so a belief is never zero. Messages are capped so that the
// sum over a column cannot overflow.
template <int Bytes>
struct Integers {
  using Number = std::int16_t;
  using Value = typename VectorOf<Number, Bytes>::Type;
  using Signs = Value;

  Integers(const Code& code, const Settings& settings)
      : cap(Value{} + static_cast<Number>(largest_integer_message(code))),
        factor(static_cast<Number>(settings.scale * 128 + 0.5)) {}

  static Number from_sample(const Noise&, int sample) { return sample; }
  static Signs signs(Value a) { return a; }
  static Signs decided(Value belief, const Value&) { return belief; }
  static Value with_sign(Value size, Signs signs) { return (size ^ signs >> 15) - (signs >> 15); }
  Value scaled(Value size) const {
    return ((size >> 7) * factor + ((size & 127) * factor >> 7) + 1) & ~1;
  }

  const Value cap;
  const Number factor;
};

template <int Bytes>
struct Floats {
  using Number = float;
  using Value = typename VectorOf<float, Bytes>::Type;
  using Signs = typename VectorOf<std::int32_t, Bytes>::Type;

  Floats(const Code&, const Settings& settings) : factor(settings.scale) {}

  static Number from_sample(const Noise& noise, int sample) { return noise.ratio(sample); }
  static Signs signs(Value a) { return (Signs)a; }
  // A tie goes to the channel.
  static Signs decided(Value belief, Value channel) {
    return (Signs)(belief == 0 ? channel : belief);
  }
  static Value with_sign(Value size, Signs signs) {
    return (Value)((Signs)size ^ (signs & INT32_MIN));
  }
  Value scaled(Value size) const { return size * factor; }

  const Value cap = Value{} + 1e25f;
  const float factor;
};

template <class Arithmetic>
struct MinSum : Arithmetic {
  using Arithmetic::Arithmetic;
  using typename Arithmetic::Signs;
  using typename Arithmetic::Value;

  template <class Input, class Emit>
  void answer(int degree, Value* inputs, Input input, Emit emit) const {
    Value least = this->cap, second = this->cap;
    Signs parity{};
    for (int i = 0; i < degree; i++) {
      const Value value = inputs[i] = input(i), size = magnitude(value);
      parity ^= this->signs(value);
      second = smaller(second, larger(least, size));
      least = smaller(least, size);
    }
    const Value to_others = this->scaled(least), to_least = this->scaled(second);
    for (int i = 0; i < degree; i++) {
      const Value value = inputs[i];
      emit(i, value,
           this->with_sign(magnitude(value) == least ? to_least : to_others,
                           parity ^ this->signs(value)));
    }
  }
};

// Works with the chance that each input has the wrong sign, which keeps its digits when small.
template <int Bytes>
struct SumProduct : Floats<Bytes> {
  using Floats<Bytes>::Floats;
  using typename Floats<Bytes>::Signs;
  using typename Floats<Bytes>::Value;

  template <class Input, class Emit>
  void answer(int degree, Value* inputs, Input input, Emit emit) const {
    Value *chances = inputs + degree, *earlier = chances + degree, total{};
    Signs parity{};
    for (int i = 0; i < degree; i++) {
      const Value value = inputs[i] = input(i),
                  odds = exp_of_negative(smaller(magnitude(value), Value{} + kSure));
      parity ^= this->signs(value);
      chances[i] = odds / (1 + odds);
    }
    for (int i = 0; i < degree; i++) total = either(earlier[i] = total, chances[i]);
    total = Value{} + kLeastChance;
    for (int i = degree - 1; i >= 0; i--) {
      const Value others = either(earlier[i], total);
      total = either(total, chances[i]);
      chances[i] = others;
    }
    for (int i = 0; i < degree; i++)
      emit(i, inputs[i],
           this->with_sign(logarithm((1 - chances[i]) / chances[i]),
                           parity ^ this->signs(inputs[i])));
  }

 private:
  // Products of two such chances are still normal floats, which keeps the arithmetic fast.
  static constexpr float kSure = 40, kLeastChance = 4e-18f, kLog2 = 0.69314718f;

  // The chance that exactly one of two things happens.
  static Value either(Value a, Value b) { return a + b * (1 - (a + a)); }

  // Both split off a power of two, and take a series for the rest. They are good to 1e-5.
  static Value exp_of_negative(Value x) {
    const Signs halvings = __builtin_convertvector(x * (1 / kLog2) + 0.5f, Signs);
    const Value rest = __builtin_convertvector(halvings, Value) * kLog2 - x, square = rest * rest;
    const Value series = (1 + rest) + square * ((0.5f + rest * (1 / 6.f)) +
                                                square * (1 / 24.f + rest * (1 / 120.f)));
    return (Value)((Signs)series - (halvings << 23));
  }

  static Value logarithm(Value x) {
    constexpr std::int32_t kRootOfHalf = 0x3f3504f3;
    const Signs doublings = ((Signs)x - kRootOfHalf) >> 23;
    const Value rest = (Value)((Signs)x - doublings * (1 << 23)), z = (rest - 1) / (rest + 1),
                square = z * z;
    return __builtin_convertvector(doublings, Value) * kLog2 +
           z * (2 + square * (2 / 3.f + square * 0.4f));
  }
};
