// One round of belief propagation, for any rule, any width of vector and both schedules.
// Like rules.hpp, it is included inside a namespace.

template <class Rule>
class Propagation {
 public:
  using Value = typename Rule::Value;

  Propagation(const Code& code, const Settings& settings)
      : rule(code, settings), code_(code), layered_(settings.layered) {
    int widest = 0;
    for (int check = 0; check < code.checks.size(); check++)
      widest = std::max(widest, code.checks[check].size());
    const std::size_t length = code.length, edges = code.checks.items.size();
    storage_.resize((3 * length + edges + 4 * widest) * sizeof(Value) / sizeof(Block) + 1);
    channel = reinterpret_cast<Value*>(storage_.data());
    beliefs = channel + length, next_ = beliefs + length;
    messages_ = next_ + length, scratch_ = messages_ + edges;
  }

  const Rule rule;
  // A new frame is written to both.
  Value *channel, *beliefs;

  // `remembered` passes on a check's last message, or zero in the lanes that have a new frame.
  template <class Remembered>
  void round(Remembered remembered) {
    if (layered_) return sweep<true>(remembered);
    std::memcpy(next_, channel, code_.length * sizeof(Value));
    sweep<false>(remembered);
    std::swap(beliefs, next_);
  }

 private:
  template <bool Layered, class Remembered>
  void sweep(Remembered remembered) {
    // Copies, since a store of a vector could alias any member.
    const Rule own = rule;
    Value *const old = beliefs, *const next = next_, *const scratch = scratch_,
                 *messages = messages_;
    const int *columns = code_.checks.items.data(), *starts = code_.checks.starts.data();
    for (int check = 0, count = code_.checks.size(); check < count; check++) {
      const int degree = starts[check + 1] - starts[check];
      own.answer(
          degree, scratch, [=](int i) { return old[columns[i]] - remembered(messages[i]); },
          [=](int i, Value input, Value message) {
            const int column = columns[i];
            messages[i] = message;
            if constexpr (Layered) old[column] = input + message;
            if constexpr (!Layered) next[column] += message;
          });
      columns += degree, messages += degree;
    }
  }

  const Code& code_;
  const bool layered_;
  std::vector<Block> storage_;
  Value *next_, *messages_, *scratch_;
};
