// Roots of monotone functions of one variable.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace asperity::detail {

struct Evaluated {
  double x, f;
};

/// A root between two points of opposite sign, by Chandrupatla's method (1997): inverse quadratic
/// interpolation where the function is smooth enough, otherwise bisection.
template <class Function>
double root_between(const Function& f, Evaluated newest, Evaluated opposite, double tolerance) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  // The first step is a secant, which must narrow the bracket. Bisection alone ends within the
  // limit.
  constexpr double off_the_ends = 0.01;
  constexpr int max_steps = 200;
  double share = std::clamp(newest.f / (newest.f - opposite.f), off_the_ends, 1 - off_the_ends);
  Evaluated best = newest;
  for (int step = 0; step < max_steps; ++step) {
    const double x = newest.x + share * (opposite.x - newest.x);
    const Evaluated now{x, f(x)};
    Evaluated dropped = newest;
    if ((now.f > 0) != (newest.f > 0)) std::swap(dropped, opposite);
    newest = now;
    best = std::abs(now.f) < std::abs(opposite.f) ? now : opposite;
    const double least = 2 * epsilon * std::abs(best.x) / std::abs(opposite.x - now.x);
    if (std::abs(best.f) <= tolerance || !(least < 0.5)) break;

    const auto [a, fa] = now;
    const auto [b, fb] = opposite;
    const auto [c, fc] = dropped;
    const double xi = (a - b) / (c - b), phi = (fa - fb) / (fc - fb);
    share = 0.5;
    if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
      share = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb);
    }
    share = std::clamp(share, least, 1 - least);
  }
  return best.x;
}

/// Where to look for a root: from `guess` in growing steps, no further than `low` and `high`.
struct Search {
  double low, high, guess, step;
};

/// Where the increasing function `f` is within `tolerance` of 0, or else the nearer limit.
template <class Function>
double root_of_increasing(const Function& f, Search search, double tolerance) {
  const double start = std::clamp(search.guess, search.low, search.high);
  Evaluated last{start, f(start)};
  while (std::abs(last.f) > tolerance) {
    const double x =
        std::clamp(last.x - std::copysign(search.step, last.f), search.low, search.high);
    if (x == (last.f > 0 ? search.low : search.high) && x == last.x) break;
    const Evaluated next{x, f(x)};
    if (std::abs(next.f) > tolerance && (next.f > 0) != (last.f > 0)) {
      return root_between(f, next, last, tolerance);
    }
    last = next;
    search.step *= 2;
  }
  return last.x;
}

}  // namespace asperity::detail
