// Belief propagation on vectors of 64 bytes.

#include "decoding/instruction_sets.hpp"

#if defined(__x86_64__)
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512bw,avx512dq,avx512vl"))), \
                             apply_to = function)
#else
#pragma GCC target("avx512f,avx512bw,avx512dq,avx512vl")
#endif

namespace hqc::lanes_avx512 {

constexpr int kBytes = 64;
#include "decoding/lanes.hpp"

}  // namespace hqc::lanes_avx512

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
