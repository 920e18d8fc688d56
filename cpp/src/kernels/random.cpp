#include "kernels/random.hpp"

#include <algorithm>
#include <random>

#include "kernels/simd/draws.hpp"

namespace asperity::detail {
namespace {

/// Cuts any range of values from `groups(first group, count, out)`.
template <class T, class Groups>
void draw(std::uint64_t first, std::size_t n, T* out, const Groups& groups) {
  using simd::group_size;
  while (n > 0) {
    const std::size_t skipped = first % group_size;
    std::size_t count = n - n % group_size;
    if (skipped == 0 && count > 0) {
      groups(first / group_size, count / group_size, out);
    } else {
      T group[group_size];
      groups(first / group_size, 1, group);
      count = std::min(n, group_size - skipped);
      std::copy_n(group + skipped, count, out);
    }
    first += count;
    out += count;
    n -= count;
  }
}

}  // namespace

std::uint64_t given_or_drawn(std::optional<std::uint64_t> seed) {
  return seed ? *seed : std::random_device()();
}

template <class T>
void draw_normal(const Stream& stream, std::uint64_t first, std::size_t n, T* out) {
  draw(first, n, out, [&](std::uint64_t group, std::size_t count, T* to) {
    dispatch([&](auto isa) { simd::normal_groups(isa, stream, group, count, to); });
  });
}

void draw_uniform(const Stream& stream, std::uint64_t first, std::size_t n, double* out) {
  draw(first, n, out, [&](std::uint64_t group, std::size_t count, double* to) {
    dispatch([&](auto isa) { simd::uniform_groups(isa, stream, group, count, to); });
  });
}

template void draw_normal(const Stream&, std::uint64_t, std::size_t, float*);
template void draw_normal(const Stream&, std::uint64_t, std::size_t, double*);

}  // namespace asperity::detail
