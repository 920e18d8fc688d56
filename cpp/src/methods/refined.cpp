// Exact heights and exact texture together. Where only ssk and sku are given, the heights are
// Johnson's series if that meets the texture, and otherwise only the moments are imposed.
#include "heights/series.hpp"
#include "kernels/moments.hpp"
#include "methods/alternation.hpp"
#include "methods/spectral.hpp"
#include "planning/asked_heights.hpp"
#include "planning/series_forecast.hpp"

namespace asperity::detail {
namespace {

template <class T>
class Refined final : public Plan<T> {
 public:
  explicit Refined(Request<T>& request)
      : request_(request),
        n_(request.grid.size()),
        tolerance_(request.options.tolerance),
        max_iterations_(iteration_limit(request.options)),
        moments_(may_free_heights(request.options) ? std::optional(asked_moments(request))
                                                   : std::nullopt),
        series_(request.moments_only ? Buffer<T>() : exact_heights(request)),
        alternation_(request) {
    // Moments that no series reaches are beyond a smooth curve too.
    if (!request.report.converged) moments_.reset();
    if (moments_ && series_.size() > 0 &&
        makes_rough(series_.data(), n_, request.target(), request.grid, tolerance_)) {
      series_ = {};
    }
  }

  void fill(Seed seed, Scale scale, T* z, Report& report) override {
    alternation_.restart_progress();
    const Outcome outcome = series_.size() > 0 ? from_series(seed, z, report)
                                               : from_moments(seed, max_iterations_, z, report);
    report_outcome(outcome, request_.options, moments_.has_value(), report);
    if (alternation_.best() != z || scale.offset != 0 || scale.factor != 1) {
      shift_and_scale(alternation_.best(), n_, scale.offset, scale.factor, z);
    }
  }

 private:
  Outcome from_series(Seed seed, T* z, Report& report) {
    const Outcome series =
        run({series_.data(), {}, moments_.has_value()}, seed, max_iterations_, z);
    const double goal = acf_goal(request_.target().least_error(), tolerance_);
    if (!moments_ || series.meets(goal, tolerance_) || series.iterations == max_iterations_)
      return series;

    Outcome outcome = from_moments(seed, max_iterations_ - series.iterations, z, report);
    const int iterations = series.iterations + outcome.iterations;
    if (!outcome.meets(goal, tolerance_) && series.acf_error < outcome.acf_error &&
        series.meets_slope_and_curvature(tolerance_)) {
      outcome = run({series_.data()}, seed, max_iterations_, z);
      report.heights = request_.report.heights;
    }
    outcome.iterations = iterations;
    return outcome;
  }

  Outcome from_moments(Seed seed, int limit, T* z, Report& report) {
    report.heights = "moments";
    const Outcome outcome = run({nullptr, moments_}, seed, limit, z);
    if (outcome.iterations > 0) return outcome;
    // On few points, or near Pearson's bound, only a series has the moments to start from.
    const HeightSeries series = reported_series(request_.options, n_, report);
    Buffer<T> start(n_);
    shift_and_scale(series.values.data(), n_, 0, 1, start.data());
    return run({start.data(), moments_}, seed, limit, z);
  }

  Outcome run(const Imposed<T>& heights, Seed seed, int limit, T* z) {
    return run_or_ease(request_.model, request_.grid, limit,
                       [&](const Correlation* eased, int most) {
                         if (!eased)
                           return alternation_.run(request_.target(), heights, seed, most, z);
                         request_.require_arrays(2);
                         Target<T> target(*eased, request_.grid);
                         return alternation_.run(target, heights, seed, most, z);
                       });
  }

  Request<T>& request_;
  std::size_t n_;
  double tolerance_;
  int max_iterations_;
  /// Empty where the heights must be the series.
  std::optional<SkewKurtosis> moments_;
  /// Empty where the series is not tried.
  Buffer<T> series_;
  Alternation<T> alternation_;
};

}  // namespace

template <class T>
PlanPointer<T> plan_method(const methods::Refined&, Request<T>& request) {
  request.require_arrays(4.5);
  return std::make_unique<Refined<T>>(request);
}

template PlanPointer<float> plan_method(const methods::Refined&, Request<float>&);
template PlanPointer<double> plan_method(const methods::Refined&, Request<double>&);

}  // namespace asperity::detail
