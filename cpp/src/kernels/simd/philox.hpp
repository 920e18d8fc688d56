// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011), for many counters at once.
#pragma once

#include <cstdint>

#include "kernels/random.hpp"
#include "kernels/simd/elementary.hpp"

namespace asperity::detail::simd {
namespace {

// Each 32-bit word sits in the low half of a 64-bit lane, where the widening product reads it.
// The high half is never looked at.
using Words = Batch<std::uint64_t>;

inline Words widening_product(Words a, Words b) {
#if defined(__AVX512F__)
  return _mm512_mul_epu32(a, b);
#elif defined(__AVX2__)
  return _mm256_mul_epu32(a, b);
#elif defined(__SSE2__)
  return _mm_mul_epu32(a, b);
#else
  return (a & Words(0xFFFFFFFFU)) * b;
#endif
}

/// Up to `capacity` counters (word[0], word[1], purpose, draw), which `encrypt` turns into four
/// random words each.
struct PhiloxBlock {
  static constexpr std::size_t capacity = Phasors<float>::capacity;
  alignas(64) std::uint64_t word[4][capacity];

  /// `count` is a multiple of 16.
  void encrypt(const Stream& stream, std::size_t count) {
    constexpr std::size_t together = 2;  // Hides the latency of the products.
    for (std::size_t i = 0; i < count; i += together * Words::size) {
      Words c[together][4];
      for (std::size_t t = 0; t < together; ++t) {
        c[t][0] = Words::load_aligned(word[0] + i + t * Words::size);
        c[t][1] = Words::load_aligned(word[1] + i + t * Words::size);
        c[t][2] = static_cast<std::uint64_t>(stream.purpose);
        c[t][3] = static_cast<std::uint64_t>(stream.draw);
      }
      Words key0 = stream.seed, key1 = stream.seed >> 32;
      for (int round = 0; round < 10; ++round) {
        for (auto& counter : c) {
          const Words first = widening_product(counter[0], Words(0xD2511F53U));
          const Words second = widening_product(counter[2], Words(0xCD9E8D57U));
          counter[0] = (second >> 32) ^ counter[1] ^ key0;
          counter[1] = second;
          counter[2] = (first >> 32) ^ counter[3] ^ key1;
          counter[3] = first;
        }
        key0 += Words(0x9E3779B9U);
        key1 += Words(0xBB67AE85U);
      }
      for (std::size_t t = 0; t < together; ++t) {
        for (std::size_t w = 0; w < 4; ++w) c[t][w].store_aligned(word[w] + i + t * Words::size);
      }
    }
  }

  /// A word as a fraction of a turn, in right angles from -2 to 2.
  template <class T>
  void angles(std::size_t w, std::size_t count, T* out) const {
    for (std::size_t i = 0; i < count; ++i) {
      out[i] = static_cast<T>(static_cast<std::int32_t>(word[w][i])) * T(0x1p-30);
    }
  }

  /// (word + ½)/2³², by way of a signed word, which every instruction set can convert.
  template <class T>
  void fractions(std::size_t w, std::size_t count, T* out) const {
    for (std::size_t i = 0; i < count; ++i) {
      const auto centred = static_cast<std::int32_t>(word[w][i] ^ 0x80000000U);
      out[i] = static_cast<T>(centred * 0x1p-32 + (0.5 + 0x1p-33));
    }
  }
};

}  // namespace
}  // namespace asperity::detail::simd
