// The amplitude of each mode of the half spectrum, laid out as the FFT's panels are.
#pragma once

#include <cstddef>
#include <functional>

#include "asperity/grid.hpp"
#include "kernels/memory.hpp"
#include "kernels/simd/modes.hpp"

namespace asperity::detail {

/// The most columns that a panel has on any processor.
inline constexpr std::size_t widest_panel = 16;

/// Writes the power of `n` modes, given by their signed numbers. It is called in parallel, unless
/// a `ThreadScope` of one thread is open, and never for the mode (0, 0).
using ModePower = std::function<void(const double* kx, const double* ky, std::size_t n, double*)>;

/// The power of a mode, one at a time: `power(kx, row)`, where `row` is ky modulo `ny`.
template <class Power>
ModePower by_mode(std::size_t ny, Power power) {
  return [=](const double* kx, const double* ky, std::size_t n, double* out) {
    for (std::size_t i = 0; i < n; ++i) {
      const double row = ky[i] < 0 ? ky[i] + static_cast<double>(ny) : ky[i];
      out[i] = power(static_cast<std::size_t>(kx[i]), static_cast<std::size_t>(row));
    }
  };
}

/// The mean squares of a field's gradient and Laplacian.
struct MeanSquares {
  double gradient = 0, laplacian = 0;
};

/// Of the Fourier series through the points, or by forward and five-point differences.
enum class Derivative { spectral, differences };

template <class T>
class Amplitudes {
 public:
  /// The columns [first, end) of the half spectrum, where `first` is a multiple of 16; the others
  /// count as zero. When `mirrored`, the power of -ky is that of ky.
  struct Layout {
    std::size_t nx, ny;
    bool mirrored = false;
    std::size_t first = 0;
    std::size_t end = nx / 2 + 1;
  };

  explicit Amplitudes(const Layout& layout);

  /// Sets each amplitude to the root of its power, as that of a real field without a mean, and
  /// returns the power of the full spectrum.
  double assign(const ModePower& power);
  /// In place of `assign`: the caller writes the rows that are held of each column, a panel's width
  /// apart, and `finish` does the rest.
  T* column(std::size_t kx);
  double finish();
  /// Scales the amplitudes so that a power of `total` becomes 1.
  void normalise(double total);

  T operator()(std::size_t kx, std::size_t row) const;
  /// The panel that starts at column `kx`: zeros beyond `end`.
  simd::PanelAmplitudes<T> panel(std::size_t kx) const;
  const Layout& layout() const { return layout_; }

  /// Of a field with these amplitudes.
  MeanSquares mean_squares(const Grid& grid, Derivative derivative = Derivative::spectral) const;

 private:
  std::size_t panel_size() const { return rows_ * lanes_; }
  void assign_panels(std::size_t first, std::size_t end, const ModePower& power);
  double finish_panels(std::size_t first, std::size_t end);
  void make_real(std::size_t kx);
  template <class Weight>
  double sum_columns(std::size_t first, std::size_t end, const Weight& weight) const;
  template <class Task>
  double sum_over_columns(const Task& task) const;

  Layout layout_;
  std::size_t lanes_, rows_, panels_;
  Buffer<T> values_;
  /// Applied as the values are read, which saves a pass over them.
  T gain_ = 1;
};

}  // namespace asperity::detail
