#include "planning/asked_heights.hpp"

#include <type_traits>
#include <utility>

#include "heights/series.hpp"
#include "heights/translate.hpp"
#include "kernels/checks.hpp"
#include "kernels/moments.hpp"
#include "planning/misses.hpp"

namespace asperity::detail {

HeightSeries reported_series(const Options& options, std::size_t n, Report& report, Family family,
                             Extremes extremes) {
  HeightSeries series = make_height_series(options, n, family, extremes);
  report.converged = series.warnings.empty();
  add_once(report.warnings, series.warnings);
  return series;
}

template <class T>
Buffer<T> exact_heights(Request<T>& request, Family family) {
  Extremes extremes;
  if (std::holds_alternative<BearingCurve>(request.options.heights)) {
    extremes = extremes_of(request.grid, std::sqrt(request.target().mean_squares().gradient));
  }
  Report& report = request.report;
  HeightSeries series =
      reported_series(request.options, request.grid.size(), report, family, extremes);
  if (has_own_scale(request.options.heights)) request.own_sq = series.own.sq;
  request.own_notes.insert(request.own_notes.end(), series.notes.begin(), series.notes.end());
  report.heights = name_of_heights(request.options, family);
  if (series.positive) request.least_positive = series.values[0];
  if (!request.own_sq) {
    report.asked.ssk = series.ssk;
    report.asked.sku = series.sku;
  }
  if constexpr (std::is_same_v<T, double>) {
    return std::move(series.values);
  } else {
    Buffer<T> heights(request.grid.size());
    shift_and_scale(series.values.data(), heights.size(), 0, 1, heights.data());
    return heights;
  }
}

bool may_free_heights(const Options& options) {
  return std::holds_alternative<methods::Refined>(options.method) && asks_for_shape(options) &&
         (std::holds_alternative<std::monostate>(options.heights) ||
          std::holds_alternative<MomentsOnly>(options.heights));
}

template <class T>
SkewKurtosis asked_moments(Request<T>& request) {
  const SkewKurtosis shape =
      checked_shape(request.options.ssk, request.options.sku, request.grid.size());
  request.report.asked.ssk = shape.ssk;
  request.report.asked.sku = shape.sku;
  return shape;
}

template <class T>
std::optional<SkewKurtosis> shape_to_translate(Request<T>& request, bool or_pearson) {
  const Options& options = request.options;
  if (!asks_for_shape(options)) return {};
  const auto* family = std::get_if<Family>(&options.heights);
  const bool honoured =
      family ? *family == Family::johnson || (or_pearson && *family == Family::pearson)
             : std::holds_alternative<std::monostate>(options.heights);
  if (!honoured) {
    refuse("method=", request.report.method, " translates by Johnson's ",
           or_pearson ? "or Pearson's " : "",
           "system, so it cannot honour these heights: give only ssk and sku, or use ",
           "method=refined or method=hybrid.");
  }
  request.report.heights = name_of_heights(options);
  return require_continuous(asked_moments(request));
}

JohnsonTranslation::JohnsonTranslation(std::optional<SkewKurtosis> shape, bool exact)
    : shape_(shape) {
  if (shape && !exact) of_normal_ = fit_to_normal(require_continuous(*shape));
}

template <class T>
std::optional<SkewKurtosis> JohnsonTranslation::operator()(T* z, std::size_t n, Scale scale) const {
  if (shape_ && !of_normal_) {
    const JohnsonFit fit = fit_to_sample(z, n, *shape_);
    translate(fit, z, n, scale.offset, scale.factor, z);
    if (!is_exact(shape_of(fit.moments), *shape_)) return shape_of(fit.moments);
    return {};
  }
  if (of_normal_) translate(*of_normal_, z, n, 0, 1, z);
  rescale(z, n, scale.offset, scale.factor);
  return {};
}

void JohnsonTranslation::warn(const char* what, const std::optional<SkewKurtosis>& instead,
                              Report& report) const {
  if (!instead) return;
  report.converged = false;
  report.warnings.push_back(text("No Johnson curve gives ", what, " ", describe(*shape_),
                                 ": the nearest has ", describe(*instead),
                                 ". Use more points, or method=refined."));
}

template SkewKurtosis asked_moments(Request<float>&);
template SkewKurtosis asked_moments(Request<double>&);
template Buffer<float> exact_heights(Request<float>&, Family);
template Buffer<double> exact_heights(Request<double>&, Family);
template std::optional<SkewKurtosis> shape_to_translate(Request<float>&, bool);
template std::optional<SkewKurtosis> shape_to_translate(Request<double>&, bool);
template std::optional<SkewKurtosis> JohnsonTranslation::operator()(float*, std::size_t,
                                                                    Scale) const;
template std::optional<SkewKurtosis> JohnsonTranslation::operator()(double*, std::size_t,
                                                                    Scale) const;

}  // namespace asperity::detail
