// A periodic surface, a strip at a time. Each step depends on its arguments alone, so any thread
// or machine may take it, and take it again. python/asperity/cluster moves the strips between them.
#pragma once

#include <optional>
#include <vector>

#include "blocks/strips.hpp"
#include "heights/skew_kurtosis.hpp"
#include "planning/plan.hpp"
#include "textures/misfit.hpp"

namespace asperity::detail {

/// What CompensatedPower makes of an autocorrelation's long waves, as values that can travel.
struct Compensation {
  /// The modes up to `CompensatedPower::max_modes` each way, as a table [ky + most][kx].
  static constexpr std::size_t columns = CompensatedPower::max_modes + 1, rows = 2 * columns - 1;

  std::vector<double> power;
  /// Any other mode keeps its raw power, where that is above this.
  double rounding = 0;
};

class BlockPlan {
 public:
  /// Strips of columns start at multiples of this, and sums over modes are taken by such groups.
  static constexpr std::size_t group = 16;

  /// Sums over the modes that a group of columns stands for, in the scale of the texture.
  struct Sums {
    double power = 0;
    double squared_gradient = 0;
    double squared_laplacian = 0;
    /// For a texture given by its spectrum: the absolute error of the power that was drawn.
    double error = 0;
  };

  BlockPlan(const Grid& grid, const Texture& texture, const Options& options);

  const Grid& grid() const { return request_.grid; }
  /// What is known of the result before the work.
  const Report& report() const { return request_.report; }
  const Request<double>& request() const { return request_; }
  /// True for `heights="moments"`.
  bool iterates() const { return request_.moments_only; }
  /// What the heights are to be translated or iterated to.
  const std::optional<SkewKurtosis>& shape() const { return shape_; }
  bool has_correlation() const { return std::holds_alternative<Correlation>(request_.model); }
  /// There is no power from this column on.
  std::size_t columns() const;
  /// The rows of lags, from 0 on, that hold all of `acf_error`.
  std::size_t lag_rows() const;
  /// About the bytes that a step holds beside its strips.
  double working_memory() const;
  /// About the bytes that `compensate` holds: the formula on the box of its fit region.
  double fit_region_memory() const;

  /// For an autocorrelation: its periodic form from row `first` on, transformed along x.
  void sample_rows(std::size_t first, Strip samples) const;
  /// From whole columns of those samples, their part of the table of the long waves' raw power.
  void raw_long_waves(Strip samples, double* table) const;
  /// `raw` is that table, of `columns` columns. `share` is that of Correlation::compensation.
  Compensation compensate(const double* raw, std::size_t columns, double share) const;

  /// Draws the columns from `first` on and writes them to `strip`, transformed back along y.
  /// For an autocorrelation `strip` brings the samples, and `lags` gets the first rows of the
  /// drawn power, likewise transformed. `power`, unless null, gets the target's, as [row][column].
  std::vector<Sums> draw(Seed seed, std::size_t first, const Compensation& compensation,
                         Strip strip, Strip lags, double* power) const;
  /// The mean and the rms height asked for, given the sums over all groups.
  Scale scale(const Sums& total) const;

  /// Takes columns of standardised heights that were transformed along x, and measures them against
  /// the `power` of `draw`, whose sum is `total`. Those that have power are given its amplitudes.
  ExcessPower project(std::size_t first, double total, const double* power, Strip strip) const;

  /// Takes columns of standardised heights that were transformed along x. Writes the first rows of
  /// their power, less that of a spectrum whose sum is `total`, transformed back along y.
  void compare(std::size_t first, double total, Strip strip, Strip lags) const;
  /// The `acf_error` on the rows of lags from `first` on, of which `lags` holds `total` times.
  double acf_error(std::size_t first, double total, Strip lags) const;

 private:
  Amplitudes<double>::Layout layout(std::size_t first) const;

  Request<double> request_;
  std::optional<SkewKurtosis> shape_;
};

}  // namespace asperity::detail
