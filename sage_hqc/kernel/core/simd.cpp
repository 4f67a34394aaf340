#include "core/simd.hpp"

#include <atomic>
#include <stdexcept>
#include <type_traits>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace hqc {
namespace {

// An instruction set gives a vector type and `light`: a bit for each of eight rows whose sum
// with `offset` has weight <= limit.
template <int (*Count)(Word)>
struct Scalar {
  using Vector = Word __attribute__((vector_size(16), may_alias));
  static unsigned light(const Block* block, int planes, const Word* offset, int limit) {
    unsigned found = 0;
    for (int lane = 0; lane < kLanes; lane++) {
      int weight = 0;
      for (int plane = 0; plane < planes; plane++)
        weight += Count(block[plane].lane[lane] ^ offset[plane]);
      if (__builtin_expect(weight <= limit, 0)) found |= 1u << lane;
    }
    return found;
  }
};

#if defined(__x86_64__)
#define HQC_POPCNT __attribute__((target("popcnt")))
#define HQC_AVX2 __attribute__((target("popcnt,avx2")))
#define HQC_AVX512 __attribute__((target("popcnt,avx2,avx512f,avx512vpopcntdq")))

inline int hardware_count(Word x) { return __builtin_popcountll(x); }

struct Avx2 {
  using Vector = Word __attribute__((vector_size(32), may_alias));
  HQC_AVX2 static unsigned light(const Block* block, int planes, const Word* offset, int limit) {
    const __m256i nibble = _mm256_set1_epi8(15), zero = _mm256_setzero_si256();
    const __m256i weights =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    unsigned found = 0;
    for (int half = 0; half < kLanes; half += 4) {
      __m256i excess = _mm256_set1_epi64x(-1 - limit);
      for (int plane = 0; plane < planes; plane++) {
        __m256i x = _mm256_load_si256(reinterpret_cast<const __m256i*>(block[plane].lane + half)) ^
                    _mm256_set1_epi64x(offset[plane]);
        __m256i bytes =
            _mm256_add_epi8(_mm256_shuffle_epi8(weights, x & nibble),
                            _mm256_shuffle_epi8(weights, _mm256_srli_epi64(x, 4) & nibble));
        excess += _mm256_sad_epu8(bytes, zero);
      }
      found |= _mm256_movemask_pd(_mm256_castsi256_pd(excess)) << half;
    }
    return found;
  }
};

struct Avx512 {
  using Vector = Word __attribute__((vector_size(64), may_alias));
  HQC_AVX512 static unsigned light(const Block* block, int planes, const Word* offset, int limit) {
    __m512i weight = _mm512_setzero_si512();
    for (int plane = 0; plane < planes; plane++)
      weight +=
          _mm512_popcnt_epi64(_mm512_load_si512(block + plane) ^ _mm512_set1_epi64(offset[plane]));
    return _mm512_cmple_epi64_mask(weight, _mm512_set1_epi64(limit));
  }
};
#endif

constexpr int kShortPlanes = 5;

// Short rows get their number of planes as a constant, which unrolls the loops over planes.
template <class Run>
auto with_planes(int planes, Run run) {
  switch (planes) {
    case 1:
      return run(std::integral_constant<int, 1>{});
    case 2:
      return run(std::integral_constant<int, 2>{});
    case 3:
      return run(std::integral_constant<int, 3>{});
    case 4:
      return run(std::integral_constant<int, 4>{});
    case kShortPlanes:
      return run(std::integral_constant<int, kShortPlanes>{});
    default:
      return run(planes);
  }
}

template <class Set, class Planes>
void eliminate(BitMatrix& matrix, Planes planes, int row, int pivot_plane, int pivot_bit) {
  using Vector = typename Set::Vector;
  constexpr int kParts = sizeof(Block) / sizeof(Vector);
  static constexpr Word kAllButOne[2 * kLanes] = {1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1};
  // A short pivot row stays in registers.
  constexpr bool kShort = !std::is_same_v<Planes, int>;
  const Word* pivot = &matrix.at(row, 0);
  Word copy[kShortPlanes] = {};
  for (int plane = 0; kShort && plane < planes; plane++) copy[plane] = pivot[plane * kLanes];
  const int blocks = blocks_for(matrix.rows()), own = row / kLanes;
  Vector* data = reinterpret_cast<Vector*>(matrix.blocks());
  for (int block = 0; block < blocks; block++, data += planes * kParts) {
    const Word* others = kAllButOne + (block == own ? kLanes - 1 - row % kLanes : kLanes);
    for (int part = 0; part < kParts; part++) {
      Vector hit;
      __builtin_memcpy(&hit, others + part * kLanes / kParts, sizeof hit);
      hit = -(hit & (data[pivot_plane * kParts + part] >> pivot_bit));
      for (int plane = 0; plane < planes; plane++)
        data[plane * kParts + part] ^= hit & (kShort ? copy[plane] : pivot[plane * kLanes]);
    }
  }
}

template <class Set, class Planes>
void reduce_rows(BitMatrix& matrix, Planes planes, int from, int to, const Word* allowed,
                 int* pivots) {
  for (int row = from; row < to; row++) {
    const Word* words = &matrix.at(row, 0);
    pivots[row] = -1;
    for (int plane = 0; plane < planes; plane++)
      if (const Word bits = words[plane * kLanes] & allowed[plane]) {
        eliminate<Set>(matrix, planes, row, plane, __builtin_ctzll(bits));
        pivots[row] = 64 * plane + __builtin_ctzll(bits);
        break;
      }
  }
}

template <class Set>
void reduce(BitMatrix& matrix, int from, int to, const Word* allowed, int* pivots) {
  with_planes(matrix.planes(),
              [&](auto planes) { reduce_rows<Set>(matrix, planes, from, to, allowed, pivots); });
}

template <class Set>
int shorten(BitMatrix& matrix, int from, int to, Word* mask, int* pivots) {
  return with_planes(matrix.planes(), [&](auto planes) {
    for (int plane = 0; plane < planes; plane++) mask[plane] = 0;
    for (int bit = from; bit < to; bit = (bit | 63) + 1)
      mask[bit >> 6] = ~Word{0} >> (64 - std::min(64, to - bit)) << (bit & 63);
    const int rows = matrix.rows();
    reduce_rows<Set>(matrix, planes, 0, rows, mask, pivots);
    // The last other rows fill the places of the pivot rows.
    int kept = rows, size = 0;
    for (int row = rows - 1; row >= 0; row--) {
      if (pivots[row] < 0) continue;
      kept--;
      for (int plane = 0; plane < planes; plane++) matrix.at(row, plane) = matrix.at(kept, plane);
    }
    matrix.reshape(kept, planes);
    for (int plane = 0; plane < planes; plane++) {
      Word bits = 0;
      for (int row = 0; row < kept; row++) bits |= matrix.at(row, plane);
      size += bit_count(mask[plane] = bits);
    }
    return size;
  });
}

template <class Set, class Planes>
int first_light(const Block* blocks, Planes planes, int from, int to, const Word* offset,
                int limit) {
  const Block* block = blocks + static_cast<std::size_t>(from / kLanes) * planes;
  for (int base = from - from % kLanes; base < to; base += kLanes, block += planes) {
    unsigned found = Set::light(block, planes, offset, limit);
    if (__builtin_expect(found != 0, 0)) {
      if (base < from) found &= ~0u << (from - base);
      if (found) return std::min(to, base + __builtin_ctz(found));
    }
  }
  return to;
}

template <class Set>
int scan(const BitMatrix& table, int from, int to, const Word* offset, int limit) {
  return with_planes(table.planes(), [&](auto planes) {
    return first_light<Set>(table.blocks(), planes, from, to, offset, limit);
  });
}

template <class Set>
bool meet(const Word* outer, int count, const BitMatrix& inner, int limit, int& i, int& j) {
  const int rows = inner.rows();
  for (int at = i, from = j; at < count; at++, from = 0) {
    int found = first_light<Set>(inner.blocks(), 1, from, rows, outer + at, limit);
    if (found < rows) {
      i = at;
      j = found;
      return true;
    }
  }
  return false;
}

// `flatten` pulls the templates into functions that may use the instruction set.
#define HQC_LOOPS(name, Set, target)                                             \
  template <auto Loop, class... Arguments>                                       \
  target __attribute__((flatten)) auto name##_entry(Arguments... arguments)      \
      -> decltype(Loop(arguments...)) {                                          \
    return Loop(arguments...);                                                   \
  }                                                                              \
  const Loops name{#name, name##_entry<reduce<Set>>, name##_entry<shorten<Set>>, \
                   name##_entry<scan<Set>>, name##_entry<meet<Set>>};

HQC_LOOPS(portable, Scalar<bit_count>, )
#if defined(__x86_64__)
HQC_LOOPS(popcnt, Scalar<hardware_count>, HQC_POPCNT)
HQC_LOOPS(avx2, Avx2, HQC_AVX2)
HQC_LOOPS(avx512, Avx512, HQC_AVX512)
// The first processors with AVX-512 cannot count bits in a vector, which decoders do not need.
const Loops avx512bw{"avx512bw", avx2.reduce, avx2.shorten, avx2.scan, avx2.meet};
#endif

std::vector<const Loops*> supported() {
  std::vector<const Loops*> sets;
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl"))
    sets.push_back(__builtin_cpu_supports("avx512vpopcntdq") ? &avx512 : &avx512bw);
  if (__builtin_cpu_supports("avx2")) sets.push_back(&avx2);
  if (__builtin_cpu_supports("popcnt")) sets.push_back(&popcnt);
#endif
  sets.push_back(&portable);
  return sets;
}

std::atomic<const Loops*> selected{supported().front()};

}  // namespace

const Loops& loops() { return *selected.load(std::memory_order_relaxed); }

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const Loops* set : supported()) names.push_back(set->name);
  return names;
}

void select_instruction_set(const std::string& name) {
  for (const Loops* set : supported())
    if (name == set->name) return selected.store(set);
  throw std::invalid_argument("this CPU has no instruction set named " + name);
}

}  // namespace hqc
