#include "methods/alternation.hpp"

#include <algorithm>

#include "heights/moment_correction.hpp"
#include "kernels/moments.hpp"
#include "kernels/synthesis.hpp"
#include "planning/series_forecast.hpp"

namespace asperity::detail {
namespace {

/// Fewer points fill a histogram too thinly to stand in for their ranks, and are soon ranked.
constexpr std::size_t fewest_for_histogram = std::size_t{1} << 17;

}  // namespace

template <class T>
Alternation<T>::Alternation(Request<T>& request)
    : request_(request),
      n_(request.grid.size()),
      arrays_{Buffer<T>(n_), Buffer<T>(n_), Buffer<T>(n_)},
      band_limited_(is_band_limited(request.target(), request.grid)) {}

template <class T>
Outcome Alternation<T>::run(Target<T>& target, const Imposed<T>& heights, Seed seed,
                            int max_iterations, T* z) {
  target_ = &target;
  heights_ = heights;
  current_ = z;
  best_ = arrays_[0].data();
  latest_ = arrays_[1].data();
  previous_ = arrays_[2].data();
  synthesize(target.transform(), target.amplitudes(), {seed}, {}, previous_);
  // Only the default's series is on trial: heights that the user has named keep their surface from
  // release to release. A band-limited texture has no short waves to hide the approximation.
  const bool may_approximate = heights.on_trial && !band_limited_ && n_ >= fewest_for_histogram;
  return iterate(*this,
                 {request_.options.tolerance, max_iterations, target.least_error(), band_limited_,
                  heights.moments.has_value(), heights.on_trial, may_approximate});
}

template <class T>
bool Alternation<T>::start() {
  if (heights_.series) {
    ranks_.map(heights_.series, previous_, n_, current_, latest_);
    return true;
  }
  if (translate_and_correct(previous_, n_, *heights_.moments, current_)) return true;
  // A curve that is steep within one bin of the sketch needs the values themselves.
  shift_and_scale(previous_, n_, 0, 1, current_);
  return translate_exactly(current_, n_, *heights_.moments);
}

/// The iterate is made over the previous y, which is read anyway: that moves the least memory.
template <class T>
void Alternation<T>::pass_on_arrays() {
  T* const free = std::exchange(current_, previous_);
  previous_ = std::exchange(latest_, free);
}

template <class T>
simd::Range<T> Alternation<T>::extrapolate(T momentum) {
  const auto block = [y = previous_, z = current_, momentum](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) z[i] = y[i] + momentum * (y[i] - z[i]);
    return dispatch([&](auto isa) { return simd::key_range(isa, z + begin, end - begin); });
  };
  const auto join = [](simd::Range<T> a, simd::Range<T> b) {
    return simd::Range<T>{std::min(a.low, b.low), std::max(a.high, b.high)};
  };
  // The mean is 0, so the range holds it.
  return parallel_reduce(n_, simd::Range<T>{0, 0}, block, join);
}

template <class T>
bool Alternation<T>::advance(double momentum) {
  pass_on_arrays();
  const auto beta = static_cast<T>(momentum);
  if (heights_.moments) {
    const simd::BellSums sums = correction_sums(current_, n_, previous_, beta);
    return correct_moments(sums, current_, n_, *heights_.moments);
  }
  extrapolate(beta);
  ranks_.map(heights_.series, current_, n_, current_, latest_);
  return true;
}

template <class T>
bool Alternation<T>::advance_approximately(double momentum) {
  pass_on_arrays();
  histogram_.map(heights_.series, extrapolate(static_cast<T>(momentum)), current_, n_);
  return true;
}

template <class T>
void Alternation<T>::progress(double fraction) {
  done_ = std::max(done_, fraction);
  request_.progress(done_);
}

template class Alternation<float>;
template class Alternation<double>;

}  // namespace asperity::detail
