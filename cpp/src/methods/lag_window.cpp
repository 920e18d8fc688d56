#include "methods/lag_window.hpp"

#include <cmath>

namespace asperity::detail {
namespace {

/// Second moments of a set of lags, in steps.
struct Spread {
  double xx = 0, xy = 0, yy = 0;
};

template <class T>
Spread spread_of_peak(const T* acf, std::size_t nx, std::size_t ny) {
  // Where the correlation length is read.
  constexpr double usual_threshold = 0.1;
  Spread sum;
  double count = 0;
  for (std::size_t j = 0; j < ny; ++j) {
    for (std::size_t i = 0; i < nx; ++i) {
      if (acf[j * nx + i] < usual_threshold) continue;
      const auto x = static_cast<double>(signed_index(i, nx));
      const auto y = static_cast<double>(signed_index(j, ny));
      sum = {sum.xx + x * x, sum.xy + x * y, sum.yy + y * y};
      ++count;
    }
  }
  constexpr double of_one_cell = 1.0 / 12;
  return {sum.xx / count + of_one_cell, sum.xy / count, sum.yy / count + of_one_cell};
}

}  // namespace

template <class T>
LagWindow<T>::LagWindow(Target<T>& target, const Grid& grid)
    : taper_(grid.size()), spectrum_(target.transform().columns() * grid.ny()) {
  const std::size_t nx = grid.nx(), ny = grid.ny();
  target.autocorrelation(taper_.data());
  const Spread s = spread_of_peak(taper_.data(), nx, ny);
  // A disc of radius r has the second moment r²/4, so this is exp(-(lag / 1.5·r)²).
  const double scale = 9 * (s.xx * s.yy - s.xy * s.xy);
  const auto gaussian = [&](double x, double y) {
    const double exponent = (s.yy * x * x - 2 * s.xy * x * y + s.xx * y * y) / scale;
    return exponent < 40 ? std::exp(-exponent) : 0;
  };
  // Its nearest images are added, since a kink at the edge would ring in the spectrum.
  parallel_blocks(grid.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t row = i / nx;
      const auto x = static_cast<double>(i % nx), y = static_cast<double>(row);
      taper_[i] = static_cast<T>(gaussian(x, y) + gaussian(x - nx, y) + gaussian(x, y - ny) +
                                 gaussian(x - nx, y - ny));
    }
  });
}

template <class T>
const std::complex<T>* LagWindow<T>::smoothed_psd(RealFft<T>& fft, T* z) {
  std::complex<T>* modes = spectrum_.data();
  const auto per_point = static_cast<T>(1.0 / static_cast<double>(taper_.size()));
  fft.forward(z, modes);
  parallel_blocks(spectrum_.size(), [=](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) modes[i] = std::norm(modes[i] * per_point);
  });
  fft.inverse(modes, z);
  parallel_blocks(taper_.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) z[i] *= taper_[i];
  });
  fft.forward(z, modes);
  return modes;
}

template class LagWindow<float>;
template class LagWindow<double>;

}  // namespace asperity::detail
