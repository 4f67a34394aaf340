// A finite field or Z/N, on the indices of its elements.
#pragma once

#include "core/bit_matrix.hpp"

namespace hqc {

struct Ring {
  // An index has `digits` digits in base `radix`, which add without carries.
  int radix, digits;
  // Empty with one digit, where products are taken modulo the radix.
  Indices powers, logarithms;

  int order() const { return digits == 1 ? radix : static_cast<int>(logarithms.size()); }

  int plus(int a, int b) const {
    if (digits == 1) return a + b - (a + b >= radix ? radix : 0);
    if (radix == 2) return a ^ b;
    int sum = 0;
    for (int place = 1; a || b; place *= radix, a /= radix, b /= radix)
      sum += (a + b) % radix * place;
    return sum;
  }

  int times(int a, int b) const {
    if (digits == 1) return static_cast<int>(std::int64_t{a} * b % radix);
    return a && b ? powers[(logarithms[a] + logarithms[b]) % powers.size()] : 0;
  }

  int minus(int a, int b) const { return plus(a, times(radix - 1, b)); }
};

}  // namespace hqc
