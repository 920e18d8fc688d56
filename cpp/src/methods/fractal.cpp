#include "methods/fractal.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/checks.hpp"

namespace asperity::detail {

template <class T>
const PowerLaw& plain_power_law(const Request<T>& request, Cutoffs cutoffs) {
  request.refuse_height_shape();
  request.refuse_iterations();
  const auto* law = std::get_if<PowerLaw>(&request.texture);
  if (!law) {
    refuse("method=", request.report.method, " makes self-affine heights only: give a PowerLaw as ",
           "the texture, or use method=srm.");
  }
  const auto refuse_given = [&](const char* name, std::optional<double> value) {
    if (!value) return;
    refuse("method=", request.report.method, " cannot honour ", name, "=", *value,
           ": use method=srm, or leave it out.");
  };
  refuse_given("rolloff", law->rolloff);
  if (law->anisotropy != 1) refuse_given("anisotropy", law->anisotropy);
  if (cutoffs == Cutoffs::refused) {
    refuse_given("short_cutoff", law->short_cutoff);
    refuse_given("long_cutoff", law->long_cutoff);
  }
  return *law;
}

template <class T>
bool periodic_by_doubling(const Request<T>& request) {
  for (const auto& [name, n] : {std::pair("nx", request.grid.nx()), {"ny", request.grid.ny()}}) {
    if (power_of_two_from(n) == n) continue;
    if (request.options.periodic == true) {
      refuse("method=", request.report.method, " cannot honour periodic=True with ", name, "=", n,
             ": give a power of two such as ", power_of_two_from(n), ", or use method=srm.");
    }
    return false;
  }
  return request.options.periodic.value_or(true);
}

double gain_for_longer_waves(double hurst) {
  // Each octave has 2^(2H-2) of the squared slope of the next shorter. The sum diverges at H = 1.
  constexpr double greatest_hurst = 0.9;
  return 1 / (1 - std::exp2(2 * std::min(hurst, greatest_hurst) - 2));
}

template const PowerLaw& plain_power_law(const Request<float>&, Cutoffs);
template const PowerLaw& plain_power_law(const Request<double>&, Cutoffs);
template bool periodic_by_doubling(const Request<float>&);
template bool periodic_by_doubling(const Request<double>&);

}  // namespace asperity::detail
