#include "planning/plan.hpp"

#include <cmath>
#include <iomanip>
#include <utility>

#include "heights/series.hpp"
#include "heights/skew_kurtosis.hpp"
#include "kernels/checks.hpp"
#include "planning/scale.hpp"

namespace asperity::detail {
namespace {

const char* method_name(const Method& method) {
  return std::visit([](const auto& given) { return given.name; }, method);
}

Options checked(Options options) {
  require_finite("mean", options.mean);
  require_positive("tolerance", options.tolerance);
  if (options.max_iterations && *options.max_iterations < 1) {
    refuse("max_iterations=", *options.max_iterations, " is not usable: give 1 or more.");
  }
  if (std::holds_alternative<methods::Auto>(options.method)) {
    options.method = asks_for_shape(options) ? Method(methods::Refined{}) : Method(methods::Srm{});
  }
  if (std::holds_alternative<MomentsOnly>(options.heights) &&
      !std::holds_alternative<methods::Refined>(options.method)) {
    refuse("method=", method_name(options.method),
           " cannot honour heights='moments': use method=refined, or leave heights out.");
  }
  return options;
}

/// Sku is 3 where it is not given, which few skewed surfaces have.
void note_lone_skewness(const Options& options, Report& report) {
  if (!options.ssk || options.sku) return;
  // Below this, a kurtosis of 3 makes no visible difference to the histogram.
  constexpr double notable_skewness = 0.5;
  if (std::abs(*options.ssk) < notable_skewness) return;
  report.notes.push_back(
      text("ssk=", *options.ssk,
           " was given alone, so Sku is 3. That cuts the tail short, and at the least "
           "possible Sku, ",
           std::setprecision(3), least_kurtosis(*options.ssk),
           ", only two levels are left. A natural value for this "
           "skewness is sku=",
           natural_kurtosis(*options.ssk), "."));
}

}  // namespace

template <class T>
Request<T>::Request(const Grid& grid, Texture given_texture, Options given_options)
    : grid(grid),
      texture(std::move(given_texture)),
      options(checked(std::move(given_options))),
      model(model_of(texture, grid)) {
  report.method = method_name(options.method);
  report.asked = {options.mean, options.sq, options.sdq, options.ssk, options.sku};
  if (!check_scale(options, model)) report.asked.sq = 1;
  if (const auto* density = std::get_if<Density>(&model)) own_notes = density->notes;
  const std::string warning = std::visit([](const auto& given) { return given.warning; }, model);
  if (!warning.empty()) report.warnings.push_back(warning);
  note_lone_skewness(options, report);
}

template <class T>
Target<T>& Request<T>::target() {
  if (!target_) target_.emplace(model, grid);
  return *target_;
}

template <class T>
void Request<T>::require_arrays(double arrays, bool with_target) const {
  require_memory(
      (1 + arrays) * sizeof(T) * static_cast<double>(grid.size()) +
          (with_target && !target_ ? Target<T>::memory(model, grid) : 0),
      text("A grid of ", grid.nx(), " x ", grid.ny(), " points with method=", report.method),
      "Use a smaller grid or float32, or write the surface to a Zarr store with "
      "asperity.cluster.generate_to_zarr or `asperity generate big.zarr --memory-limit 2GB`.");
}

template <class T>
void Request<T>::refuse_height_shape() const {
  if (asks_for_shape(options)) {
    refuse("method=", report.method, " makes Gaussian heights, so it cannot honour ssk, sku or ",
           "heights: use method=refined, or leave them out.");
  }
}

template <class T>
void Request<T>::refuse_iterations() const {
  if (options.max_iterations) {
    refuse("method=", report.method,
           " does not iterate, so it cannot honour max_iterations=", *options.max_iterations,
           ": use method=refined, or leave it out.");
  }
}

template <class T>
void Request<T>::progress(double fraction) const {
  if (options.progress) options.progress(fraction);
}

template class Request<float>;
template class Request<double>;

}  // namespace asperity::detail
