// Elementary functions on batches. xsimd's own use fused multiply-add where the processor has it,
// and so differ between machines in the last bit; these do not.
#pragma once

#include <cstdint>
#include <limits>
#include <type_traits>

#include "kernels/constants.hpp"
#include "kernels/simd/native.hpp"

namespace asperity::detail::simd {

template <class T>
using Bits = Batch<std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>>;

template <class T>
inline constexpr int mantissa_bits = std::numeric_limits<T>::digits - 1;

/// Adding this leaves a number's nearest integer in the low bits of the sum.
template <class T>
inline constexpr T rounder = T(1.5) * static_cast<T>(std::uint64_t{1} << mantissa_bits<T>);

inline constexpr double ln2 = 0.693147180559945309417232121458176568;

/// A polynomial is one long chain of steps that wait for each other, so the functions here work on
/// several batches in step.
inline constexpr std::size_t in_step = 4;
template <class T>
using Batches = Batch<T>[in_step];

/// Calls `change(batches)` on `n` values, and stores the result. Ones pad the last call.
template <class T, class Change>
inline void apply(T* values, std::size_t n, const Change& change) {
  constexpr std::size_t group = in_step * width<T>;
  T rest[group];
  for (std::size_t first = 0; first < n; first += group) {
    const std::size_t left = n - first;
    for (std::size_t i = 0; left < group && i < group; ++i)
      rest[i] = i < left ? values[first + i] : 1;
    T* held = left < group ? rest : values + first;
    Batches<T> x;
    for (std::size_t b = 0; b < in_step; ++b) x[b] = Batch<T>::load_unaligned(held + b * width<T>);
    change(x);
    for (std::size_t b = 0; b < in_step; ++b) x[b].store_unaligned(held + b * width<T>);
    for (std::size_t i = 0; left < group && i < left; ++i) values[first + i] = rest[i];
  }
}

/// The sum of x^k·Series::coefficient(k) for k from `first` to below `terms`, over x^first.
template <class Series, int terms, int first = 0, class T>
[[gnu::always_inline]] inline void horner(const Batches<T>& x, Batches<T>& sum) {
  constexpr T coefficient = static_cast<T>(Series::coefficient(first));
  if constexpr (first + 1 == terms) {
    for (Batch<T>& batch : sum) batch = coefficient;
  } else {
    horner<Series, terms, first + 1, T>(x, sum);
    for (std::size_t b = 0; b < in_step; ++b) sum[b] = coefficient + x[b] * sum[b];
  }
}

/// 1/(step·k + start)!, which makes exp, cos and sin(x)/x.
template <int step, int start>
struct Factorials {
  static constexpr double coefficient(int k) {
    double factorial = 1;
    for (int i = 2; i <= step * k + start; ++i) factorial *= i;
    return 1 / factorial;
  }
};

struct Atanh {
  static constexpr double coefficient(int k) { return 2.0 / (2 * k + 1); }
};

/// Cosines and sines of up to `capacity` angles.
template <class T>
struct Phasors {
  static constexpr std::size_t capacity = in_step * 16;
  /// In right angles, from -2 to 2.
  alignas(64) T angle[capacity] = {};
  alignas(64) T cos[capacity], sin[capacity];

  void evaluate(std::size_t count) {
    for (std::size_t first = 0; first < count; first += in_step * width<T>) {
      Batches<T> whole, rest, x, c, s;
      for (std::size_t b = 0; b < in_step; ++b) {
        const Batch<T> quarters = Batch<T>::load_aligned(angle + first + b * width<T>);
        whole[b] = (quarters + rounder<T>)-rounder<T>;
        rest[b] = (quarters - whole[b]) * T(pi / 2);
        x[b] = -(rest[b] * rest[b]);
      }
      horner<Factorials<2, 0>, sizeof(T) == 8 ? 9 : 5, 0, T>(x, c);
      horner<Factorials<2, 1>, sizeof(T) == 8 ? 8 : 5, 0, T>(x, s);
      for (std::size_t b = 0; b < in_step; ++b) {
        const Batch<T> whole_cos = T(1) - xsimd::abs(whole[b]);
        const Batch<T> whole_sin = whole[b] * (whole_cos + T(1)), rest_sin = s[b] * rest[b];
        (whole_cos * c[b] - whole_sin * rest_sin).store_aligned(cos + first + b * width<T>);
        (whole_cos * rest_sin + whole_sin * c[b]).store_aligned(sin + first + b * width<T>);
      }
    }
  }
};

/// Replaces positive, normal numbers by their natural logarithms.
template <class T>
[[gnu::always_inline]] inline void take_logarithms(Batches<T>& x) {
  const auto bits = [](Batch<T> v) { return xsimd::bitwise_cast<typename Bits<T>::value_type>(v); };
  const Bits<T> one = bits(T(1)), root_half = bits(T(0.70710678118654752440));
  Batches<T> e, s, series;
  for (std::size_t b = 0; b < in_step; ++b) {
    // x = m·2^e with m from √½ to √2.
    const Bits<T> biased = (bits(x[b]) + (one - root_half)) >> mantissa_bits<T>;
    const Batch<T> m = xsimd::bitwise_cast<T>(bits(x[b]) - (biased << mantissa_bits<T>)+one);
    e[b] = xsimd::bitwise_cast<T>(biased + bits(rounder<T>)) -
           (rounder<T> + T(std::numeric_limits<T>::max_exponent - 1));
    s[b] = (m - T(1)) / (m + T(1));
    x[b] = s[b] * s[b];
  }
  horner<Atanh, sizeof(T) == 8 ? 10 : 5, 0, T>(x, series);
  for (std::size_t b = 0; b < in_step; ++b) x[b] = e[b] * T(ln2) + s[b] * series[b];
}

/// Replaces fractions u by √(-`gain`·ln u), which have Rayleigh's distribution.
template <class T>
inline void make_rayleigh(T* fractions, std::size_t n, T gain) {
  apply(fractions, n, [=](Batches<T>& x) {
    take_logarithms<T>(x);
    for (Batch<T>& batch : x) batch = xsimd::sqrt(-gain * batch);
  });
}

/// Replaces x by e^x up to 709, and by e^-700 below -700.
[[gnu::always_inline]] inline void take_exponentials(Batches<double>& x) {
  constexpr double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;
  Batches<double> rest, power_of_two;
  for (std::size_t b = 0; b < in_step; ++b) {
    const Batch<double> held = xsimd::max(x[b], Batch<double>(-700));
    const Batch<double> shifted = held * (1 / ln2) + rounder<double>;
    const Batch<double> whole = shifted - rounder<double>;
    rest[b] = (held - whole * ln2_high) - whole * ln2_low;
    const Bits<double> exponent = xsimd::bitwise_cast<std::uint64_t>(shifted) + std::uint64_t{1023};
    power_of_two[b] = xsimd::bitwise_cast<double>(exponent << 52);
  }
  horner<Factorials<1, 0>, 14, 0, double>(rest, x);
  for (std::size_t b = 0; b < in_step; ++b) x[b] *= power_of_two[b];
}

}  // namespace asperity::detail::simd
