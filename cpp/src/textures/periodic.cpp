#include "textures/periodic.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/parallel.hpp"
#include "textures/long_waves.hpp"

namespace asperity::detail {
namespace {

constexpr std::size_t batch = 1024;
/// The long waves are fitted at this many lags to the shortest of them, and at least so many.
constexpr std::int64_t lags_per_wave = 7, fewest_lags = 14;
/// The modes along each axis that make up for the missing mean.
constexpr double modes_of_surface = 12, modes_of_profile = 48;
/// An image that adds more than this to the fit region takes modes down to a third of the decay.
constexpr double notable_overlap = 3e-6, modes_per_decay = 3;
/// What an FFT leaves of its largest power in the others, and of a constant in its variance.
constexpr double power_rounding = 1e-15, variance_rounding = 1e-12;

std::int64_t steps_within(double length, double step, std::size_t most) {
  return static_cast<std::int64_t>(
      std::min(length / step * (1 + length_rounding), static_cast<double>(most)));
}

/// Adds the formula at `n` lags, of x steps from `first` on, to `out`.
void add_run(const Correlation& correlation, double dx, std::int64_t first, double y, std::size_t n,
             double* out) {
  double x[batch], values[batch];
  for (std::size_t done = 0; done < n; done += batch) {
    if (done > 0) checkpoint();
    const std::size_t count = std::min(batch, n - done);
    const double start = static_cast<double>(first) + static_cast<double>(done);
    for (int i = 0; i < static_cast<int>(count); ++i) x[i] = (start + i) * dx;
    correlation.evaluate(x, y, count, values);
    for (std::size_t i = 0; i < count; ++i) out[done + i] += values[i];
  }
}

/// The longest lag, in steps, that is summed along one axis: the nearest images count, unless the
/// fit region itself is wider than the surface, or nothing is known of the formula's tail.
struct SummedLags {
  SummedLags(std::optional<double> reach, double region, double step, std::size_t n) {
    const std::size_t periods = reach && 2 * region < step * static_cast<double>(n) ? 3 : 1;
    last = steps_within(reach.value_or(std::numeric_limits<double>::max()), step, periods * n / 2);
    first = -std::min(last, static_cast<std::int64_t>((periods * n - 1) / 2));
  }
  std::int64_t first, last;
};

/// Adds the periodic autocorrelation at the lags (x, y) to (x + n - 1, y), in steps.
void add_images(const Correlation& correlation, const Grid& grid, std::int64_t x, std::int64_t y,
                std::size_t n, double* out) {
  const auto& reach = correlation.reach;
  const SummedLags along(reach ? std::optional(reach->x) : std::nullopt, correlation.fit_reach.x,
                         grid.dx(), grid.nx());
  const SummedLags across(reach ? std::optional(reach->y) : std::nullopt, correlation.fit_reach.y,
                          grid.dy(), grid.ny());
  const auto nx = static_cast<std::int64_t>(grid.nx()), ny = static_cast<std::int64_t>(grid.ny());
  for (std::int64_t row = y - 2 * ny; row <= across.last; row += ny) {
    if (row < across.first || (grid.is_profile() && row != 0)) continue;
    for (std::int64_t start = x - 2 * nx; start <= along.last; start += nx) {
      const std::int64_t first = std::max(start, along.first);
      const std::int64_t end = std::min(start + static_cast<std::int64_t>(n), along.last + 1);
      if (first >= end) continue;
      add_run(correlation, grid.dx(), first, static_cast<double>(row) * grid.dy(),
              static_cast<std::size_t>(end - first), out + (first - start));
    }
  }
}

/// Lags that cover the fit region along one axis, close enough together for waves of up to `modes`
/// per `n` steps.
struct SparseLags {
  SparseLags(std::int64_t reach, std::int64_t modes, std::size_t n) {
    const auto steps = static_cast<std::int64_t>(n);
    const std::int64_t half =
        std::min(reach, std::max(fewest_lags, lags_per_wave * modes * reach / steps));
    // A fit strays fastest just outside its last points, so those lie a little beyond the fit
    // region.
    const std::int64_t outer =
        half == reach ? reach : std::min(reach + reach / (2 * half), steps / 2);
    inward = outer == 0 ? 1 : static_cast<double>(reach) / static_cast<double>(outer);
    for (std::int64_t i = -half; i <= half; ++i) lags.push_back(half ? i * outer / half : 0);
  }

  /// The lag of the fit region that a lag of this list stands for.
  std::int64_t within(std::int64_t lag) const {
    return std::llround(static_cast<double>(lag) * inward);
  }

  std::vector<std::int64_t> lags;
  double inward;
};

}  // namespace

AcfFitRegion::AcfFitRegion(const Correlation& correlation, const Grid& grid) {
  const ThreadScope threads(correlation.parallel ? std::nullopt : std::optional(1));
  const std::int64_t box_x = steps_within(correlation.fit_reach.x, grid.dx(), grid.nx() / 2);
  const std::int64_t box_y = steps_within(correlation.fit_reach.y, grid.dy(), grid.ny() / 2);
  const auto width = static_cast<std::size_t>(2 * box_x + 1);
  std::vector<double> box(width * static_cast<std::size_t>(box_y + 1));
  parallel_for(box.size() / width, [&](std::size_t y, std::size_t) {
    add_run(correlation, grid.dx(), -box_x, static_cast<double>(y) * grid.dy(), width,
            &box[y * width]);
  });
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (in_fit_region(correlation, box[i])) {
      reach_x = std::max(reach_x, std::abs(static_cast<std::int64_t>(i % width) - box_x));
      reach_y = static_cast<std::int64_t>(i / width);
    } else {
      box[i] = std::numeric_limits<double>::quiet_NaN();
    }
  }
  for (std::int64_t y = 0; y <= reach_y; ++y) {
    const auto centre = box.begin() + y * (2 * box_x + 1) + box_x;
    values.insert(values.end(), centre - reach_x, centre + reach_x + 1);
  }
}

void sample_periodic_row(const Correlation& correlation, const Grid& grid, std::size_t row,
                         double* out) {
  std::fill_n(out, grid.nx(), 0.0);
  add_images(correlation, grid, 0, static_cast<std::int64_t>(row), grid.nx(), out);
}

RowGap rows_out_of_reach(const Correlation& correlation, const Grid& grid) {
  if (!correlation.reach) return {};
  return RowGap::beyond(
      static_cast<std::size_t>(steps_within(correlation.reach->y, grid.dy(), grid.ny())),
      grid.ny());
}

double CompensatedPower::rounding_of(double mean, const Grid& grid) {
  return power_rounding * std::max(mean, 1 / static_cast<double>(grid.size()));
}

CompensatedPower::CompensatedPower(const Correlation& correlation, const AcfFitRegion& region,
                                   const Grid& grid,
                                   const std::function<double(std::size_t, std::size_t)>& raw)
    : ny_(static_cast<std::int64_t>(grid.ny())) {
  const auto periodic = [&](std::int64_t x, std::int64_t y) {
    double value = 0;
    add_images(correlation, grid, x, y, 1, &value);
    return value;
  };
  const double mean = raw(0, 0);
  if (!(periodic(0, 0) - mean > variance_rounding)) {
    refuse(
        "The autocorrelation does not fall within the surface, so the surface would be flat: "
        "give a shorter length or a larger grid.");
  }
  rounding_ = rounding_of(mean, grid);

  // An image that reaches into the fit region brings detail as fine as the texture's own.
  constexpr std::int64_t probes = 12;
  double overlap = 0;
  for (std::int64_t j = 0; j <= probes; ++j) {
    for (std::int64_t i = -probes; i <= probes; ++i) {
      const std::int64_t x = i * region.reach_x / probes, y = j * region.reach_y / probes;
      overlap = std::fmax(overlap, periodic(x, y) - region(x, y));
    }
  }
  const auto modes = [&](double side, double decay, std::size_t n) {
    const double fewest = grid.is_profile() ? modes_of_profile : modes_of_surface;
    const double wanted =
        overlap > notable_overlap ? std::max(fewest, modes_per_decay * side / decay) : fewest;
    return std::min(static_cast<std::int64_t>(std::min<double>(wanted, max_modes)),
                    static_cast<std::int64_t>((n - 1) / 2));
  };
  modes_x_ = modes(grid.lx(), correlation.decay.x, grid.nx());
  modes_y_ = modes(grid.ly(), correlation.decay.y, grid.ny());

  LongWaves waves{grid.nx(), grid.ny(), modes_x_, modes_y_, {}, {}, {}, {}};
  for (std::int64_t ky = -modes_y_; ky <= modes_y_; ++ky) {
    for (std::int64_t kx = 0; kx <= modes_x_; ++kx) {
      const auto row = static_cast<std::size_t>((ky + ny_) % ny_);
      waves.power.push_back(kx || ky ? raw(static_cast<std::size_t>(kx), row) : 0);
    }
  }
  const SparseLags along(region.reach_x, modes_x_, grid.nx());
  const SparseLags across(region.reach_y, modes_y_, grid.ny());
  waves.lags_x = along.lags;
  for (const std::int64_t y : across.lags) {
    if (y < 0) continue;
    waves.lags_y.push_back(y);
    for (const std::int64_t x : along.lags) {
      double formula = region(along.within(x), across.within(y));
      if (!std::isnan(formula)) {
        const double lag = static_cast<double>(x) * grid.dx();
        correlation.evaluate(&lag, static_cast<double>(y) * grid.dy(), 1, &formula);
      }
      waves.error.push_back(periodic(x, y) - mean - formula);
    }
  }
  const FittedWaves fitted = fit_long_waves(waves);
  long_waves_ = fitted.power;
  rough_error_ = std::max(overlap, fitted.error);
  for (std::size_t i = 0; i < long_waves_.size(); ++i) {
    long_waves_[i] +=
        (1 - correlation.compensation) * (std::max(waves.power[i], 0.0) - long_waves_[i]);
  }
}

}  // namespace asperity::detail
