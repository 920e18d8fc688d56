#include "kernels/simd/draws.hpp"

#include "kernels/simd/philox.hpp"

namespace asperity::detail::simd {
namespace {

constexpr std::size_t counters_per_group = group_size / 4;

/// Calls `use(block, counters, first value)` for as many groups at a time as a block holds.
template <class Use>
inline void for_each_block(const Stream& stream, std::uint64_t first_group, std::size_t groups,
                           const Use& use) {
  PhiloxBlock block;
  const std::size_t counters = groups * counters_per_group;
  for (std::size_t done = 0; done < counters; done += PhiloxBlock::capacity) {
    const std::size_t left = counters - done;
    const std::size_t count = left < PhiloxBlock::capacity ? left : PhiloxBlock::capacity;
    for (std::size_t i = 0; i < count; ++i) {
      block.word[0][i] = first_group * counters_per_group + done + i;
      block.word[1][i] = block.word[0][i] >> 32;
    }
    block.encrypt(stream, count);
    use(block, count, 4 * done);
  }
}

inline std::size_t place(std::size_t counter, std::size_t word) {
  return counter / counters_per_group * group_size + word * counters_per_group +
         counter % counters_per_group;
}

}  // namespace

/// Box and Muller's transform, of words 0 and 1 and of words 2 and 3.
template <class Isa, class T>
void normal_groups(Isa, const Stream& stream, std::uint64_t first_group, std::size_t groups,
                   T* out) {
  Phasors<T> unit;
  const auto use = [&](const PhiloxBlock& block, std::size_t count, std::size_t first) {
    alignas(64) T radius[PhiloxBlock::capacity];
    for (std::size_t word = 0; word < 4; word += 2) {
      block.fractions(word, count, radius);
      make_rayleigh(radius, count, T(2));
      block.angles(word + 1, count, unit.angle);
      unit.evaluate(count);
      for (std::size_t i = 0; i < count; i += width<T>) {
        const Batch<T> r = Batch<T>::load_aligned(radius + i);
        (r * Batch<T>::load_aligned(unit.cos + i)).store_unaligned(out + first + place(i, word));
        (r * Batch<T>::load_aligned(unit.sin + i))
            .store_unaligned(out + first + place(i, word + 1));
      }
    }
  };
  for_each_block(stream, first_group, groups, use);
}

template <class Isa>
void uniform_groups(Isa, const Stream& stream, std::uint64_t first_group, std::size_t groups,
                    double* out) {
  const auto use = [&](const PhiloxBlock& block, std::size_t count, std::size_t first) {
    double fraction[PhiloxBlock::capacity];
    for (std::size_t word = 0; word < 4; ++word) {
      block.fractions(word, count, fraction);
      for (std::size_t i = 0; i < count; ++i) out[first + place(i, word)] = fraction[i];
    }
  };
  for_each_block(stream, first_group, groups, use);
}

template void normal_groups(Native, const Stream&, std::uint64_t, std::size_t, float*);
template void normal_groups(Native, const Stream&, std::uint64_t, std::size_t, double*);
template void uniform_groups(Native, const Stream&, std::uint64_t, std::size_t, double*);

}  // namespace asperity::detail::simd
