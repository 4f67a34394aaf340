// What the kernel's checks share.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "core/code.hpp"

#define EXPECT(condition) \
  ((condition)            \
       ? void()           \
       : (std::fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), std::exit(1)))

constexpr int kThreads = 4;

// The code of the points 0..n-1 over a prime field. Column b + q a is the polynomial ax + b.
std::unique_ptr<hqc::Code> net(int q, int n, int primitive_root);

void check_decoding();
void check_design();
