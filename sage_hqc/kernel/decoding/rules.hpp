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

// Works with the odds that a sign is wrong, which keep their digits when small.
template <int Bytes>
struct SumProduct : Floats<Bytes> {
  using Floats<Bytes>::Floats;
  using typename Floats<Bytes>::Signs;
  using typename Floats<Bytes>::Value;

  template <class Input, class Emit>
  void answer(int degree, Value* inputs, Input input, Emit emit) const {
    Value *odds = inputs + degree, *even = odds + degree, *odd = even + degree;
    Signs parity{};
    for (int i = 0; i < degree; i++) {
      parity ^= this->signs(inputs[i] = input(i));
      odds[i] = exp_of_negative(smaller(magnitude(inputs[i]), Value{} + kSure));
    }
    Parities before{Value{} + 1, Value{}}, after{Value{} + 1, Value{} + kLeastOdds};
    for (int i = 0; i < degree; i++) {
      even[i] = before.even, odd[i] = before.odd;
      before.include(odds[i], i);
    }
    for (int i = degree - 1; i >= 0; i--) {
      const Value first = even[i], second = odd[i];
      even[i] = first * after.even + second * after.odd;
      odd[i] = first * after.odd + second * after.even;
      after.include(odds[i], i);
    }
    for (int i = 0; i < degree; i++)
      emit(i, inputs[i],
           this->with_sign(log_of_ratio(even[i], odd[i]), parity ^ this->signs(inputs[i])));
  }

 private:
  // Products of two such odds are still normal floats, which keeps the arithmetic fast.
  static constexpr float kSure = 40, kLeastOdds = 4e-18f, kLog2 = 0.69314718f;

  // In proportion, the chances that an even and that an odd number of some signs are wrong.
  struct Parities {
    Value even, odd;

    void include(Value odds, int step) {
      const Value next = even + odd * odds;
      odd += even * odds, even = next;
      // Each step may double both.
      if (step % 32 == 31) odd /= even, even = Value{} + 1;
    }
  };

  // Both split off a power of two, and take a series for the rest. They are good to 1e-5.
  static Value exp_of_negative(Value x) {
    const Signs halvings = __builtin_convertvector(x * (1 / kLog2) + 0.5f, Signs);
    const Value rest = __builtin_convertvector(halvings, Value) * kLog2 - x, square = rest * rest;
    const Value series = (1 + rest) + square * ((0.5f + rest * (1 / 6.f)) +
                                                square * (1 / 24.f + rest * (1 / 120.f)));
    return (Value)((Signs)series - (halvings << 23));
  }

  static Value log_of_ratio(Value a, Value b) {
    const Signs doublings = ((Signs)a - (Signs)b + (1 << 22)) >> 23;
    const Value near = (Value)((Signs)b + doublings * (1 << 23)), z = (a - near) / (a + near),
                square = z * z;
    return __builtin_convertvector(doublings, Value) * kLog2 +
           z * (2 + square * (2 / 3.f + square * 0.4f));
  }
};
