#include "kernels/simd/curves.hpp"

#include "kernels/simd/elementary.hpp"

namespace asperity::detail::simd {

template <class Isa>
void broken_power(Isa, const BrokenPower& given, const double* kx, const double* ky, std::size_t n,
                  double* power) {
  const BrokenPower law = given;  // A copy, which no store can alias.
  for (std::size_t i = 0; i < n; ++i) {
    const double along = law.along[0] * kx[i] + law.along[1] * ky[i];
    const double across = law.across[0] * kx[i] + law.across[1] * ky[i];
    power[i] = along * along + across * across;
  }
  using Doubles = Batch<double>;
  const Doubles low = law.low, high = law.high, per_knee = 1 / law.knee, exponent = law.exponent;
  apply(power, n, [=](Batches<double>& q) {
    xsimd::batch_bool<double> inside[in_step], any(false);
    for (std::size_t b = 0; b < in_step; ++b) {
      inside[b] = q[b] >= low && q[b] <= high;
      any = any || inside[b];
      q[b] = xsimd::max(q[b] * per_knee, Doubles(1));
    }
    if (xsimd::any(any)) {
      take_logarithms<double>(q);
      for (Doubles& batch : q) batch *= exponent;
      take_exponentials(q);
    }
    for (std::size_t b = 0; b < in_step; ++b) q[b] = xsimd::select(inside[b], q[b], Doubles(0));
  });
}

template <class Isa>
void decay(Isa, double rate, bool of_root, double* values, std::size_t n) {
  apply(values, n, [=](Batches<double>& x) {
    for (Batch<double>& batch : x) batch = -rate * (of_root ? xsimd::sqrt(batch) : batch);
    take_exponentials(x);
  });
}

template void broken_power(Native, const BrokenPower&, const double*, const double*, std::size_t,
                           double*);
template void decay(Native, double, bool, double*, std::size_t);

}  // namespace asperity::detail::simd
