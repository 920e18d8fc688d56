#pragma once

namespace asperity::detail {

inline constexpr double pi = 3.141592653589793238462643383279502884;
inline constexpr double radians_per_degree = pi / 180;

/// Lengths within this share of each other differ only by the rounding of their arithmetic.
inline constexpr double length_rounding = 1e-9;
/// Likewise for lengths that have passed through single precision, or a file's few digits.
inline constexpr double stored_rounding = 1e-6;
/// Steps within this share of each other count as the same, as a user would round them.
inline constexpr double same_step = 1e-3;

constexpr double square(double value) { return value * value; }

}  // namespace asperity::detail
