#include "kernels/simd/lane_fft.hpp"

#include <cstring>

#include "kernels/scalar_fft.hpp"
#include "kernels/simd/native.hpp"
#include "kernels/simd/pocketfft.hpp"

namespace asperity::detail::simd {

template <class T>
struct Register;
template <>
struct Register<float> {
  using type = float __attribute__((vector_size(sizeof(Batch<float>))));
};
template <>
struct Register<double> {
  using type = double __attribute__((vector_size(sizeof(Batch<double>))));
};

}  // namespace asperity::detail::simd

// Bluestein's plan transforms one scalar array when it is made. Doing that in a vector's first
// lane gives the same bits, and spares compiling every pass a second time.
namespace pocketfft::detail {

template <class T>
void transform_in_first_lane(const cfftp<T>& plan, cmplx<T>* values, std::size_t n, bool forward) {
  using Vector = typename asperity::detail::simd::Register<T>::type;
  arr<cmplx<Vector>> wide(n);
  for (std::size_t i = 0; i < n; ++i) wide[i] = {Vector{values[i].r}, Vector{values[i].i}};
  plan.exec(wide.data(), T(1), forward);
  for (std::size_t i = 0; i < n; ++i) values[i] = {wide[i].r[0], wide[i].i[0]};
}

template <>
template <>
inline void cfftp<float>::exec(cmplx<float> c[], float, bool fwd) const {
  transform_in_first_lane(*this, c, length, fwd);
}

template <>
template <>
inline void cfftp<double>::exec(cmplx<double> c[], double, bool fwd) const {
  transform_in_first_lane(*this, c, length, fwd);
}

}  // namespace pocketfft::detail

namespace asperity::detail::simd {
namespace {

namespace pocket = pocketfft::detail;

#ifdef __AVX512F__
// xsimd transposes these through memory. Interleaving the halves log2(n) times does it in place.
template <bool high>
inline Batch<double> interleave(Batch<double> a, Batch<double> b) {
  const __m512i order = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
  return _mm512_permutex2var_pd(a, _mm512_add_epi64(order, _mm512_set1_epi64(high ? 4 : 0)), b);
}

template <bool high>
inline Batch<float> interleave(Batch<float> a, Batch<float> b) {
  const __m512i order = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  return _mm512_permutex2var_ps(a, _mm512_add_epi32(order, _mm512_set1_epi32(high ? 8 : 0)), b);
}

template <class T, std::size_t n>
[[gnu::always_inline]] inline void transpose(Batch<T> (&tile)[n]) {
  for (std::size_t stage = 1; stage < n; stage *= 2) {
    Batch<T> next[n];
    for (std::size_t i = 0; i < n / 2; ++i) {
      next[2 * i] = interleave<false>(tile[i], tile[i + n / 2]);
      next[2 * i + 1] = interleave<true>(tile[i], tile[i + n / 2]);
    }
    for (std::size_t i = 0; i < n; ++i) tile[i] = next[i];
  }
}
#else
template <class T, std::size_t n>
[[gnu::always_inline]] inline void transpose(Batch<T> (&tile)[n]) {
  xsimd::transpose(tile, tile + n);
}
#endif

/// Reads a square tile with `load(i)` and writes its transpose with `store(i, batch)`.
template <class T, class Load, class Store>
[[gnu::always_inline]] inline void move_tile(const Load& load, const Store& store) {
  Batch<T> tile[width<T>];
  for (std::size_t i = 0; i < width<T>; ++i) tile[i] = load(i);
  transpose(tile);
  for (std::size_t i = 0; i < width<T>; ++i) store(i, tile[i]);
}

/// What pocketfft needs beside `n` values that it transforms; more where it takes Bluestein's way.
std::size_t working_values(std::size_t n, std::size_t parts) {
  const std::size_t prime = pocket::util::largest_prime_factor(n);
  const bool direct = n < 50 || prime * prime <= n;
  return direct ? parts * n + 2 * prime + 32
                : 2 * n + 4 * pocket::util::good_size_cmplx(2 * n) + 64;
}

template <class T>
class NativeFft final : public LaneFft<T> {
  static constexpr std::size_t lanes = width<T>;
  using Vector = typename Register<T>::type;

 public:
  NativeFft(std::size_t nx, std::size_t ny)
      : nx_(nx),
        ny_(ny),
        row_plan_(ny == 1 ? 1 : nx),
        column_plan_(ny),
        profile_(ny == 1 ? nx : 1) {
    const std::size_t rows = (ny == 1 ? 0 : nx * lanes) + working_values(nx, 1) * row_lanes();
    const std::size_t columns = (2 * ny + working_values(ny, 2)) * lanes;
    scratch_size_ = (rows > columns ? rows : columns) + 2 * stagger + headers;
  }

  std::size_t scratch_size() const override { return scratch_size_; }

  void rows_forward(const T* z, std::size_t rows, Scale scale, T* block,
                    T* scratch) const override {
    const T offset = static_cast<T>(scale.offset), factor = static_cast<T>(1 / scale.factor);
    if (ny_ == 1) {
      for (std::size_t i = 0; i < nx_; ++i) block[i] = (z[i] - offset) * factor;
      return profile_.transform(block, true, scratch, scratch + scratch_size_);
    }
    const std::size_t tiled = rows == lanes ? nx_ - nx_ % lanes : 0;
    for (std::size_t i = 0; i < tiled; i += lanes) {
      move_tile<T>([&](std::size_t row) { return Batch<T>::load_unaligned(z + row * nx_ + i); },
                   [&](std::size_t k, Batch<T> values) {
                     ((values - offset) * factor).store_aligned(scratch + (i + k) * lanes);
                   });
    }
    for (std::size_t i = tiled; i < nx_; ++i) {
      for (std::size_t row = 0; row < lanes; ++row) {
        scratch[i * lanes + row] = row < rows ? (z[row * nx_ + i] - offset) * factor : 0;
      }
    }
    transform_rows(scratch, true);
    restride(scratch, lanes, block, rows, nx_);
  }

  void rows_inverse(const T* block, std::size_t rows, std::size_t columns, Scale scale, T* z,
                    T* scratch) const override {
    const T offset = static_cast<T>(scale.offset), factor = static_cast<T>(scale.factor);
    const std::size_t used = 2 * columns > nx_ ? nx_ : 2 * columns - 1;
    if (ny_ == 1) {
      for (std::size_t i = 0; i < nx_; ++i) z[i] = i < used ? block[i] : 0;
      profile_.transform(z, false, scratch, scratch + scratch_size_);
      for (std::size_t i = 0; i < nx_; ++i) z[i] = offset + factor * z[i];
      return;
    }
    restride(block, rows, scratch, lanes, used);
    std::memset(scratch + used * lanes, 0, (nx_ - used) * lanes * sizeof(T));
    transform_rows(scratch, false);
    const std::size_t tiled = rows == lanes ? nx_ - nx_ % lanes : 0;
    for (std::size_t i = 0; i < tiled; i += lanes) {
      move_tile<T>([&](std::size_t k) { return Batch<T>::load_aligned(scratch + (i + k) * lanes); },
                   [&](std::size_t row, Batch<T> values) {
                     (offset + factor * values).store_unaligned(z + row * nx_ + i);
                   });
    }
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = tiled; i < nx_; ++i) {
        z[row * nx_ + i] = offset + factor * scratch[i * lanes + row];
      }
    }
  }

  void panel_forward(const T* packed, std::size_t kx, T* panel, RowGap zero) const override {
    if (zero.begin < zero.end) {
      std::memset(panel + 2 * zero.begin * lanes, 0, 2 * (zero.end - zero.begin) * sizeof(Vector));
    }
    for_each_tile(
        packed, kx, panel, zero,
        [&](const T* block, std::size_t part, T* tile) {
          move_tile<T>(
              [&](std::size_t lane) {
                return is_stored(kx + lane, part)
                           ? Batch<T>::load_unaligned(block + position(kx + lane, part) * lanes)
                           : Batch<T>(0);
              },
              [&](std::size_t row, Batch<T> values) {
                values.store_aligned(tile + 2 * row * lanes);
              });
        },
        [](const T* stored, T& value) { value = stored ? *stored : 0; });
    transform_columns(panel, true);
  }

  void panel_inverse(T* panel, std::size_t kx, T* packed, RowGap unwanted) const override {
    transform_columns(panel, false);
    for_each_tile(
        packed, kx, panel, unwanted,
        [&](T* block, std::size_t part, const T* tile) {
          move_tile<T>(
              [&](std::size_t row) { return Batch<T>::load_aligned(tile + 2 * row * lanes); },
              [&](std::size_t lane, Batch<T> values) {
                if (!is_stored(kx + lane, part)) return;
                values.store_unaligned(block + position(kx + lane, part) * lanes);
              });
        },
        [](T* stored, const T& value) {
          if (stored) *stored = value;
        });
  }

 private:
  static constexpr std::size_t stagger = pocket::stagger / sizeof(T);
  // pocketfft holds up to four blocks at once.
  static constexpr std::size_t headers = 4 * pocket::block_header / sizeof(T);

  std::size_t row_lanes() const { return ny_ == 1 ? 1 : lanes; }

  /// The modes 0 and nx/2 of a real row have no imaginary part.
  bool is_stored(std::size_t kx, std::size_t part) const {
    return part == 0 ? 2 * kx <= nx_ : kx > 0 && 2 * kx < nx_;
  }
  static std::size_t position(std::size_t kx, std::size_t part) {
    return kx == 0 ? 0 : 2 * kx - 1 + part;
  }

  /// Pairs a panel with its place in `packed`: by tiles in whole blocks, then value by value.
  template <class Packed, class Tile, class Value>
  void for_each_tile(Packed* packed, std::size_t kx, T* panel, RowGap gap, const Tile& tile,
                     const Value& value) const {
    constexpr std::size_t ahead = 2 * lanes;
    const std::size_t rest = ny_ % lanes, whole = ny_ - rest;
    for (std::size_t row = 0; row < whole; row += lanes) {
      if (gap.covers(row, lanes)) continue;
      // The processor does not foresee the jump from block to block.
      if (row + ahead < whole && 2 * (kx + lanes) <= nx_) {
        const T* next = packed + (row + ahead) * nx_ + position(kx, 0) * lanes;
        for (std::size_t i = 0; i < 2 * lanes * lanes; i += 64 / sizeof(T)) {
          __builtin_prefetch(next + i);
        }
      }
      for (std::size_t part = 0; part < 2; ++part) {
        tile(packed + row * nx_, part, panel + (2 * row + part) * lanes);
      }
    }
    for (std::size_t row = 0; row < rest; ++row) {
      for (std::size_t part = 0; part < 2; ++part) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          const std::size_t at = whole * nx_ + position(kx + lane, part) * rest + row;
          value(is_stored(kx + lane, part) ? packed + at : nullptr,
                panel[(2 * (whole + row) + part) * lanes + lane]);
        }
      }
    }
  }

  /// Copies `count` groups of interleaved rows, dropping rows or padding them with zeros.
  static void restride(const T* from, std::size_t from_rows, T* to, std::size_t to_rows,
                       std::size_t count) {
    if (from_rows == to_rows) {
      for (std::size_t i = 0; i < count * lanes; i += lanes) {
        Batch<T>::load_unaligned(from + i).store_unaligned(to + i);
      }
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t row = 0; row < to_rows; ++row) {
        to[i * to_rows + row] = row < from_rows ? from[i * from_rows + row] : 0;
      }
    }
  }

  pocket::LentMemory lend(T* scratch, std::size_t taken) const {
    return {scratch + (taken + 15) / 16 * 16 + stagger, scratch + scratch_size_};
  }

  void transform_rows(T* scratch, bool forward) const {
    const auto lent = lend(scratch, nx_ * lanes);
    row_plan_.exec(reinterpret_cast<Vector*>(scratch), T(1), forward);
  }

  void transform_columns(T* scratch, bool forward) const {
    if (ny_ == 1) return;
    const auto lent = lend(scratch, 2 * ny_ * lanes);
    column_plan_.exec(reinterpret_cast<pocket::cmplx<Vector>*>(scratch), T(1), forward);
  }

  std::size_t nx_, ny_, scratch_size_;
  pocket::pocketfft_r<T> row_plan_;
  pocket::pocketfft_c<T> column_plan_;
  ScalarFft<T> profile_;
};

}  // namespace

template <class T, class Isa>
std::size_t lane_count(Isa) {
  return width<T>;
}

template <class T, class Isa>
LaneFft<T>* new_lane_fft(Isa, std::size_t nx, std::size_t ny) {
  return new NativeFft<T>(nx, ny);
}

template std::size_t lane_count<float>(Native);
template std::size_t lane_count<double>(Native);
template LaneFft<float>* new_lane_fft<float>(Native, std::size_t, std::size_t);
template LaneFft<double>* new_lane_fft<double>(Native, std::size_t, std::size_t);

}  // namespace asperity::detail::simd
