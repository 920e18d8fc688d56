// Daubechies' construction: with p = taps/2, the filter's squared gain is
// 2·cos^2p(ω/2)·P(sin²(ω/2)), where P(y) = Σ C(p - 1 + k, k)·y^k over k < p.
#include "kernels/daubechies.hpp"

#include <cmath>
#include <complex>
#include <numeric>

#include "kernels/checks.hpp"

namespace asperity::detail {
namespace {

using Complex = std::complex<long double>;

/// The roots of P, by Durand and Kerner's iteration, which settles within 20 rounds here.
std::vector<Complex> roots_of_p(int p) {
  std::vector<long double> coefficients{1};
  std::vector<Complex> roots;
  for (int k = 1; k < p; ++k) {
    coefficients.push_back(coefficients.back() * (p - 1 + k) / k);
    roots.push_back(std::polar(0.3L, 0.4L + 6.0L * k / (p - 1)));
  }
  // The digits double once the roots are apart, so the last rounds change nothing.
  constexpr int ample_rounds = 40;
  for (int round = 0; round < ample_rounds; ++round) {
    for (Complex& root : roots) {
      Complex value = 0, slope = coefficients.back();
      for (int k = p - 1; k >= 0; --k) value = value * root + coefficients[k];
      for (const Complex& other : roots) {
        if (&other != &root) slope *= root - other;
      }
      root -= value / slope;
    }
  }
  return roots;
}

}  // namespace

std::vector<double> daubechies(int taps) {
  if (taps < 4 || taps > max_taps || taps % 2 != 0) {
    refuse("taps=", taps, " is not usable: give an even number from 4 to ", max_taps, ".");
  }
  // The filter has p zeros at z = -1. Each root y = (2 - z - 1/z)/4 adds the one inside the circle.
  std::vector<Complex> zeros(taps / 2, -1);
  for (const Complex& y : roots_of_p(taps / 2)) {
    const Complex middle = 1.0L - 2.0L * y, z = middle + std::sqrt(middle * middle - 1.0L);
    zeros.push_back(std::abs(z) < 1 ? z : 1.0L / z);
  }
  std::vector<Complex> product(taps, 0);
  product[0] = 1;
  for (const Complex& zero : zeros) {
    for (int k = taps - 1; k > 0; --k) product[k] -= zero * product[k - 1];
  }
  const long double gain = std::accumulate(product.begin(), product.end(), Complex()).real();
  std::vector<double> filter(taps);
  for (int k = 0; k < taps; ++k) {
    filter[k] = static_cast<double>(product[k].real() * std::sqrt(2.0L) / gain);
  }
  return filter;
}

}  // namespace asperity::detail
