#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/checks.hpp"
#include "kernels/constants.hpp"
#include "kernels/simd/curves.hpp"
#include "textures/correlation.hpp"
#include "textures/density.hpp"

namespace asperity::detail {
namespace {

// Keeps the cutoffs inclusive in the face of rounding.
constexpr double slack = 1e-12;

void require_order(const char* shorter_name, std::optional<double> shorter, const char* longer_name,
                   std::optional<double> longer) {
  if (shorter && longer && *shorter > *longer) {
    refuse(shorter_name, "=", *shorter, " is longer than ", longer_name, "=", *longer,
           ": they are wavelengths, in the order short_cutoff <= rolloff <= long_cutoff.");
  }
}

std::string resolution_warning(const PowerLaw& texture, const Grid& grid) {
  const double shortest = 2 * (grid.is_profile() ? grid.dx() : std::max(grid.dx(), grid.dy()));
  const auto finest = texture.short_cutoff ? texture.short_cutoff : texture.rolloff;
  if (!finest || *finest >= shortest * (1 - length_rounding)) return {};
  return text("The grid cannot resolve the texture: ",
              texture.short_cutoff ? "short_cutoff=" : "rolloff=", *finest,
              " is below its shortest wave, two steps or ", shortest,
              ". Use a finer grid or a longer wavelength.");
}

}  // namespace

void check(const PowerLaw& texture) {
  if (!(texture.hurst > 0 && texture.hurst <= 1)) {
    refuse("hurst=", texture.hurst, " is not usable: give a number above 0 and at most 1.");
  }
  if (texture.rolloff) require_positive("rolloff", *texture.rolloff);
  if (texture.short_cutoff) require_positive("short_cutoff", *texture.short_cutoff);
  if (texture.long_cutoff) require_positive("long_cutoff", *texture.long_cutoff);
  require_between("anisotropy", texture.anisotropy, 1e-6, 1e6);
  require_finite("angle", texture.angle);
  require_order("short_cutoff", texture.short_cutoff, "long_cutoff", texture.long_cutoff);
  require_order("short_cutoff", texture.short_cutoff, "rolloff", texture.rolloff);
  require_order("rolloff", texture.rolloff, "long_cutoff", texture.long_cutoff);
}

Density density_of(const PowerLaw& texture, const Grid& grid) {
  check(texture);
  const double stretch = texture.anisotropy;
  if (grid.is_profile() && stretch != 1) {
    refuse("anisotropy=", stretch, " has no meaning for a profile: leave it out.");
  }
  // Wavenumbers are counted in waves per lx.
  const auto squared = [&](std::optional<double> wavelength, double otherwise) {
    return wavelength ? std::pow(grid.lx() / *wavelength, 2) : otherwise;
  };
  const double aspect = grid.is_profile() ? 1 : grid.lx() / grid.ly();
  const double lowest = std::pow(std::min(1.0, aspect) * std::min(1.0, stretch), 2);
  const Pair axis = stretch == 1 ? Pair{1, 0} : direction(texture.angle);
  simd::BrokenPower law{{stretch * axis.x, stretch * axis.y * aspect}, {-axis.y, axis.x * aspect}};
  law.low = squared(texture.long_cutoff, 0) * (1 - slack);
  law.high = squared(texture.short_cutoff, std::numeric_limits<double>::infinity()) * (1 + slack);
  law.knee = std::max({squared(texture.rolloff, 0), law.low, lowest});
  law.exponent = -texture.hurst - (grid.is_profile() ? 0.5 : 1);

  Density density;
  density.power = [=](const double* kx, const double* ky, std::size_t n, double* out) {
    dispatch([&](auto isa) { simd::broken_power(isa, law, kx, ky, n, out); });
  };
  const double widest = std::sqrt(law.high) * std::hypot(axis.x / stretch, axis.y) * (1 + slack);
  const std::size_t last = grid.nx() / 2;
  density.columns = static_cast<std::size_t>(std::min(widest, static_cast<double>(last))) + 1;
  density.mirrored = axis.x == 0 || axis.y == 0;
  density.scaled = true;
  density.warning = resolution_warning(texture, grid);
  density.if_empty = text("short_cutoff and long_cutoff leave no mode: this grid has waves from ",
                          2 * grid.dx(), " to ", grid.lx(), " along x. Widen the band.");
  return density;
}

}  // namespace asperity::detail
