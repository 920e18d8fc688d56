// The user's own PSD, whose every value is checked.
#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "textures/band.hpp"
#include "textures/density.hpp"

namespace asperity::detail {
namespace {

/// A table that loses more of its variance than this to the grid gives a warning.
constexpr double tolerated_shortfall = 0.01;

ModePower sampled(const Spectrum& texture, const Grid& grid) {
  return [texture, grid](const double* kx, const double* ky, std::size_t n, double* out) {
    std::vector<double> qx(n), qy(n);
    for (std::size_t i = 0; i < n; ++i) {
      qx[i] = 2 * pi * kx[i] / grid.lx();
      qy[i] = 2 * pi * ky[i] / grid.ly();
    }
    evaluate(texture, qx.data(), qy.data(), n, out);
  };
}

/// For a table on a profile, where the few modes at its long end hold much of the variance. One
/// that straddles an end gets its share, so that Sq does not jump with the profile's length.
ModePower sampled_to_the_ends(const Spectrum& texture, const Grid& grid) {
  const double step = 2 * pi / grid.lx();
  const Band table = band_of(texture);
  Band band = table;
  // The entries of a periodogram are its multiples of one step, and each stands for a whole step.
  const auto entries = static_cast<double>(texture.nodes.size());
  if (entries > 2 && std::abs(table.high / table.low / entries - 1) < stored_rounding) {
    band = {table.low / 2, table.high + table.low / 2};
  }
  return [=](const double* kx, const double*, std::size_t n, double* out) {
    std::vector<double> q(n);
    for (std::size_t i = 0; i < n; ++i) q[i] = std::clamp(kx[i] * step, table.low, table.high);
    const std::vector<double> values = values_along_x(texture, q);
    for (std::size_t i = 0; i < n; ++i) {
      const double inside =
          std::min(kx[i] + 0.5, band.high / step) - std::max(kx[i] - 0.5, band.low / step);
      out[i] = values[i] * std::max(0.0, inside);
    }
  };
}

}  // namespace

Density density_of(const Spectrum& texture, const Grid& grid, Shortfall shortfall) {
  const std::vector<double>& nodes = texture.nodes;
  const bool is_table = !nodes.empty();
  if (is_table &&
      (nodes.size() < 2 || !(nodes[0] >= 0) ||
       std::adjacent_find(nodes.begin(), nodes.end(), std::not_fn(std::less())) != nodes.end())) {
    refuse("The nodes of a Spectrum must be two or more wavenumbers that rise from 0 or above.");
  }
  Density density;
  density.power = is_table && texture.absolute && grid.is_profile()
                      ? sampled_to_the_ends(texture, grid)
                      : sampled(texture, grid);
  density.columns = grid.nx() / 2 + 1;
  density.parallel = false;
  density.absolute = texture.absolute;
  density.if_empty =
      text("The Spectrum is zero at every mode of the grid, whose wavenumbers along x run from ",
           2 * pi / grid.lx(), " to ", pi / grid.dx(), " radians per length.");
  if (is_table || texture.absolute) {
    const BeyondGrid beyond = beyond_grid(texture, grid);
    // Without a level, one power law that overhangs both ends of the grid is a `PowerLaw`.
    if (!texture.absolute && nodes.size() == 2 && beyond.longer > 0 && beyond.shorter > 0) {
      shortfall = Shortfall::expected;
    }
    if (is_table && shortfall == Shortfall::missed && beyond.share() > tolerated_shortfall) {
      density.warning = beyond.describe();
    } else if (texture.absolute || beyond.share() > tolerated_shortfall) {
      density.notes.push_back(beyond.describe());
    }
  }
  if (texture.of_profiles && !grid.is_profile()) make_isotropic(texture, grid, density);
  return density;
}

Density density_of(const SpectrumTable& texture, const Grid& grid) {
  const std::size_t columns = grid.nx() / 2 + 1;
  if (texture.power.size() != columns * grid.ny()) {
    refuse("The Spectrum table has ", texture.power.size(), " modes, but this grid has ", grid.ny(),
           " rows of ", columns, ".");
  }
  Density density;
  density.power = by_mode(grid.ny(), [=, table = texture.power.data()](auto kx, auto row) {
    const double power = table[row * columns + kx];
    if (!(power >= 0) || !std::isfinite(power)) {
      refuse("The Spectrum table holds ", power, " in row ", row, ", column ", kx,
             ": it must be finite and not negative.");
    }
    return power;
  });
  density.columns = columns;
  density.absolute = texture.absolute;
  density.if_empty = "The Spectrum table is zero at every mode but the mean.";
  return density;
}

}  // namespace asperity::detail
