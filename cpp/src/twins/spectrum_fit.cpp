#include "twins/spectrum_fit.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/parallel.hpp"
#include "numerics/conjugate_gradients.hpp"
#include "twins/scan_spectrum.hpp"

namespace asperity::detail {
namespace {

/// The freedom fades over this many modes of the frame, or over those that hold half the variance.
constexpr double free_modes = 6;
constexpr double least_freedom = 0.03;
/// Cells reach this far from the origin; one more takes all shorter waves.
constexpr std::int64_t rings = 16;
constexpr std::size_t short_waves = (rings + 1) * (2 * rings + 1);
constexpr double least_slack = 1e-5;

/// Calls `visit(kx, row, power)`, where the power is that of all the modes that it stands for.
template <class Visit>
void for_each_mode(const SpectrumTable& table, const Grid& grid, const Visit& visit) {
  const std::size_t columns = grid.nx() / 2 + 1;
  for (std::size_t row = 0; row < grid.ny(); ++row) {
    for (std::size_t kx = 0; kx < columns; ++kx) {
      if (kx % block_size == 0) checkpoint();
      visit(kx, row, multiplicity(kx, grid.nx()) * table.power[row * columns + kx]);
    }
  }
}

/// The number of modes from the origin within which half of `power` lies.
double median_mode(const Vector& power) {
  const double half = std::accumulate(power.begin(), power.end(), 0.0) / 2;
  std::size_t mode = 0;
  for (double sum = power[0]; sum < half;) sum += power[++mode];
  return static_cast<double>(mode);
}

}  // namespace

SpectrumFit::SpectrumFit(SpectrumTable table, const Grid& grid, const Grid& frame,
                         const Goals& goals)
    : table_(std::move(table)),
      grid_(grid),
      slope_(goals.slope),
      cells_(short_waves + 1, Cell{0, least_freedom, Vector(2 + goals.probes.size(), 0.0)}) {
  table_.power[0] = 0;
  divide_into_cells(frame);
  const std::size_t nx = grid.nx(), ny = grid.ny();
  const auto along = [](std::size_t count, const auto& of_mode) {
    Vector values(count);
    for (std::size_t k = 0; k < count; ++k) values[k] = of_mode(k);
    return values;
  };
  const auto slopes = [&](std::size_t count, std::size_t n, double step) {
    return along(count,
                 [&](std::size_t k) { return difference_gain(k, n) / square(step * slope_); });
  };
  average(0, [](std::size_t, std::size_t) { return 1.0; });
  average(1, [x = slopes(nx / 2 + 1, nx, grid.dx()), y = slopes(ny, ny, grid.dy())](
                 std::size_t kx, std::size_t row) { return x[kx] + y[row]; });
  parallel_for(goals.probes.size(), [&](std::size_t i, std::size_t) {
    const auto wave = [&](std::size_t count, std::size_t n, std::int64_t lag, auto function) {
      const double per_mode = 2 * pi * static_cast<double>(lag) / static_cast<double>(n);
      return along(count,
                   [&](std::size_t k) { return function(per_mode * static_cast<double>(k)); });
    };
    const auto cos = [](double angle) { return std::cos(angle); };
    const auto sin = [](double angle) { return std::sin(angle); };
    const Probe& probe = goals.probes[i];
    const Vector cos_x = wave(nx / 2 + 1, nx, probe.x, cos), cos_y = wave(ny, ny, probe.y, cos);
    const Vector sin_x = wave(nx / 2 + 1, nx, probe.x, sin), sin_y = wave(ny, ny, probe.y, sin);
    average(2 + i, [&](std::size_t kx, std::size_t row) {
      return cos_x[kx] * cos_y[row] - sin_x[kx] * sin_y[row];
    });
  });
}

void SpectrumFit::divide_into_cells(const Grid& frame) {
  const std::size_t nx = grid_.nx(), ny = grid_.ny();
  Vector by_x(nx / 2 + 1), by_y(ny / 2 + 1);
  for_each_mode(table_, grid_, [&](std::size_t kx, std::size_t row, double power) {
    by_x[kx] += power;
    by_y[std::min(row, ny - row)] += power;
  });
  // The waves that carry most of the variance stay free to change.
  constexpr double beyond_median = 1.5;
  const auto fade = [](std::size_t n, std::size_t in_frame, const Vector& power) {
    return std::max(free_modes * static_cast<double>(n) / static_cast<double>(in_frame),
                    beyond_median * median_mode(power));
  };
  const double fade_x = fade(nx, frame.nx(), by_x), fade_y = fade(ny, frame.ny(), by_y);
  const auto ring_of = [](std::int64_t mode, double fade) {
    const auto width = static_cast<std::int64_t>(std::ceil(2 * fade / rings));
    return (std::abs(mode) + width / 2) / width;
  };
  for (std::size_t kx = 0; kx <= nx / 2; ++kx) {
    const std::int64_t i = ring_of(static_cast<std::int64_t>(kx), fade_x);
    column_cells_.push_back(i > rings ? short_waves : i);
  }
  for (std::size_t row = 0; row < ny; ++row) {
    const std::int64_t ky = signed_index(row, ny), j = ring_of(ky, fade_y);
    row_cells_.push_back(j > rings ? short_waves : (rings + (ky < 0 ? -j : j)) * (rings + 1));
  }
  for_each_mode(table_, grid_, [&](std::size_t kx, std::size_t row, double power) {
    const std::size_t index = cell_of(kx, row);
    Cell& cell = cells_[index];
    cell.power += power;
    if (index == short_waves) return;
    const double distance = square(static_cast<double>(kx) / fade_x) +
                            square(static_cast<double>(signed_index(row, ny)) / fade_y);
    cell.freedom = std::max(cell.freedom, std::exp(-distance));
  });
}

template <class Feature>
void SpectrumFit::average(std::size_t index, const Feature& feature) {
  Vector sums(cells_.size());
  for_each_mode(table_, grid_, [&](std::size_t kx, std::size_t row, double power) {
    sums[cell_of(kx, row)] += power * feature(kx, row);
  });
  for (std::size_t c = 0; c < cells_.size(); ++c) {
    if (cells_[c].power > 0) cells_[c].features[index] = sums[c] / cells_[c].power;
  }
}

Vector SpectrumFit::gains(const Vector& multipliers) const {
  Vector gains;
  for (const Cell& cell : cells_) {
    gains.push_back(std::exp(cell.freedom * dot(cell.features, multipliers)));
  }
  return gains;
}

Vector SpectrumFit::newton_step(const Vector& gains, const Vector& slack,
                                const Vector& descent) const {
  const auto hessian = [&](const Vector& direction, Vector& out) {
    for (std::size_t i = 0; i < slack.size(); ++i) out[i] = slack[i] * direction[i];
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      const Cell& cell = cells_[c];
      add_scaled(out, cell.power * gains[c] * cell.freedom * dot(cell.features, direction),
                 cell.features);
    }
  };
  // Four digits are plenty for one Newton step. Rounding needs a few steps for each unknown.
  constexpr double reduction = 1e-8;
  ConjugateGradients solver;
  solver.solve(descent, reduction, 4 * static_cast<int>(slack.size()), hessian,
               [](const Vector& in, Vector& out) { out = in; });
  return solver.solution();
}

SpectrumTable SpectrumFit::operator()(const Goals& goals) const {
  Vector wanted{1, square(goals.slope / slope_)}, slack{least_slack, least_slack};
  for (const Probe& probe : goals.probes) {
    wanted.push_back(probe.value);
    slack.push_back(probe.slack);
  }
  const auto objective = [&](const Vector& multipliers) {
    double sum = -dot(multipliers, wanted);
    for (std::size_t i = 0; i < slack.size(); ++i) sum += slack[i] * square(multipliers[i]) / 2;
    const Vector gain = gains(multipliers);
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      sum += cells_[c].power * gain[c] / cells_[c].freedom;
    }
    return sum;
  };

  // Newton's method, with its steps halved until they gain more than the rounding.
  constexpr int max_rounds = 50, max_halvings = 30;
  constexpr double least_gain = 1e-10;
  Vector multipliers(wanted.size());
  bool improved = true;
  for (int round = 0; round < max_rounds && improved; ++round) {
    checkpoint();
    const Vector gain = gains(multipliers);
    Vector descent = wanted;
    for (std::size_t i = 0; i < slack.size(); ++i) descent[i] -= slack[i] * multipliers[i];
    for (std::size_t c = 0; c < cells_.size(); ++c) {
      add_scaled(descent, -cells_[c].power * gain[c], cells_[c].features);
    }
    const Vector step = newton_step(gain, slack, descent);
    const double before = objective(multipliers);
    improved = false;
    for (int halvings = 0; halvings < max_halvings && !improved; ++halvings) {
      Vector trial = multipliers;
      add_scaled(trial, std::ldexp(1.0, -halvings), step);
      improved = objective(trial) < before - least_gain;
      if (improved) multipliers = trial;
    }
  }

  const Vector gain = gains(multipliers);
  SpectrumTable fitted = table_;
  const std::size_t columns = grid_.nx() / 2 + 1;
  parallel_each(fitted.power.size(),
                [&](std::size_t k) { fitted.power[k] *= gain[cell_of(k % columns, k / columns)]; });
  return fitted;
}

}  // namespace asperity::detail
