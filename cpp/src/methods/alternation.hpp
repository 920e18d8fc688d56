// The iterative amplitude-adjusted Fourier transform of Schreiber and Schmitz (1996), with
// momentum: it gives a field the target's amplitudes and the heights in turn. These are its steps
// in memory; iteration.hpp has its decisions.
#pragma once

#include <utility>

#include "heights/skew_kurtosis.hpp"
#include "kernels/histogram_match.hpp"
#include "kernels/ranks.hpp"
#include "methods/iteration.hpp"
#include "planning/plan.hpp"

namespace asperity::detail {

/// The heights that each iteration imposes.
template <class T>
struct Imposed {
  /// Sorted and standardised. Beside `moments` it gives only the start, and may be null.
  const T* series = nullptr;
  /// Where given, these alone are imposed.
  std::optional<SkewKurtosis> moments = {};
  /// Whether to give up as soon as the convergence is too slow to succeed.
  bool on_trial = false;
};

template <class T>
class Alternation final : private Steps {
 public:
  explicit Alternation(Request<T>& request);

  /// Starts from the Gaussian surface of the seed, and works in `z` too.
  Outcome run(Target<T>& target, const Imposed<T>& heights, Seed seed, int max_iterations, T* z);

  /// The best iterate of the last run, with mean 0 and rms 1. It may be that run's `z`.
  const T* best() const { return best_; }
  void restart_progress() { done_ = 0; }

 private:
  bool start() override;
  bool advance(double momentum) override;
  bool advance_approximately(double momentum) override;
  Misfit project() override { return target_->project(current_, latest_); }
  void keep() override { std::swap(current_, best_); }
  double acf_error() override { return target_->acf_error(best_, {}, current_); }
  void progress(double fraction) override;
  void pass_on_arrays();
  simd::Range<T> extrapolate(T momentum);

  Request<T>& request_;
  std::size_t n_;
  RankMapper<T> ranks_;
  HistogramMatcher<T> histogram_;
  Buffer<T> arrays_[3];
  bool band_limited_;
  Target<T>* target_ = nullptr;
  Imposed<T> heights_;
  /// The three arrays and the run's `z` take these parts in turn: two iterates, and the last two
  /// projections.
  T *current_ = nullptr, *best_ = nullptr, *latest_ = nullptr, *previous_ = nullptr;
  double done_ = 0;
};

}  // namespace asperity::detail
