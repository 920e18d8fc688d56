// Each tuned kernel against a plain reference.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <numeric>
#include <random>
#include <vector>

#include "asperity/errors.hpp"
#include "asperity/statistics.hpp"
#include "kernels/constants.hpp"
#include "kernels/fft.hpp"
#include "kernels/histogram_match.hpp"
#include "kernels/parallel.hpp"
#include "kernels/random.hpp"
#include "references.hpp"

using namespace asperity;
using namespace asperity::detail;

namespace {

template <class T>
std::vector<T> noise(std::size_t n, unsigned seed = 1) {
  std::mt19937 engine(seed);
  std::normal_distribution<T> normal;
  std::vector<T> values(n);
  for (T& value : values) value = normal(engine);
  return values;
}

template <class T>
std::vector<T> plain_reorder(std::vector<T> values, const std::vector<T>& like) {
  std::vector<std::size_t> order(like.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return like[a] < like[b]; });
  std::sort(values.begin(), values.end());
  std::vector<T> out(like.size());
  for (std::size_t i = 0; i < order.size(); ++i) out[order[i]] = values[i];
  return out;
}

}  // namespace

TEST_CASE_TEMPLATE("the FFT is the direct sum, at any size", T, float, double) {
  const std::size_t sizes[][2] = {{2, 1},   {7, 1},   {64, 1},  {211, 1}, {2, 2},  {3, 40},
                                  {33, 17}, {32, 17}, {34, 32}, {211, 3}, {4, 211}};
  for (const auto& size : sizes) {
    const std::size_t nx = size[0], ny = size[1], columns = nx / 2 + 1;
    CAPTURE(nx);
    CAPTURE(ny);
    const std::vector<T> z = noise<T>(nx * ny);
    RealFft<T> fft(nx, ny);
    std::vector<std::complex<T>> spectrum(fft.mode_count());
    fft.forward(z.data(), spectrum.data());
    double error = 0;
    for (std::size_t mode = 0; mode < spectrum.size(); mode += 1 + spectrum.size() / 100) {
      const std::size_t kx = mode % columns, ky = mode / columns;
      std::complex<double> sum = 0;
      for (std::size_t i = 0; i < z.size(); ++i) {
        const std::size_t x = i % nx, y = i / nx;
        const double turns = double(kx * x % nx) / nx + double(ky * y % ny) / ny;
        sum += double(z[i]) * std::polar(1.0, -2 * pi * turns);
      }
      error = std::max(error, std::abs(sum - std::complex<double>(spectrum[mode])));
    }
    CHECK(error < 30 * std::sqrt(z.size()) * std::numeric_limits<T>::epsilon());

    std::vector<T> back(z.size());
    fft.inverse(spectrum.data(), back.data());
    error = 0;
    for (std::size_t i = 0; i < z.size(); ++i) {
      error = std::max<double>(error, std::abs(back[i] / z.size() - z[i]));
    }
    CHECK(error < 30 * std::numeric_limits<T>::epsilon());
  }
}

TEST_CASE("the reference Philox gives the published known answers") {
  using Words = std::array<std::uint32_t, 4>;
  CHECK(philox({0, 0, 0, 0}, 0) == Words{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8});
  CHECK(philox({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0a4093822) ==
        Words{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1});
}

TEST_CASE("any part of a stream is Philox through Box and Muller's transform") {
  const Stream stream{0x1234567890abcdef, Purpose::wavelet, 9};
  const std::uint64_t first = (std::uint64_t{1} << 35) + 37;
  std::vector<double> uniform(700), normal(700);
  std::vector<float> single(700);
  draw_uniform(stream, first, 700, uniform.data());
  draw_normal(stream, first, 700, normal.data());
  draw_normal(stream, first, 700, single.data());
  for (std::size_t i = 0; i < 700; ++i) {
    const std::uint64_t at = first + i, counter = at / 64 * 16 + at % 16, word = at % 64 / 16;
    const auto bits =
        philox({std::uint32_t(counter), std::uint32_t(counter >> 32), 4, 9}, stream.seed);
    REQUIRE(uniform[i] == (bits[word] + 0.5) * 0x1p-32);
    const double radius = std::sqrt(-2 * std::log((bits[word & 2] + 0.5) * 0x1p-32));
    const double angle = 2 * pi * bits[word | 1] * 0x1p-32;
    const double expected = radius * (word % 2 ? std::sin(angle) : std::cos(angle));
    REQUIRE(std::abs(normal[i] - expected) < 1e-14);
    REQUIRE(std::abs(single[i] - expected) < 1e-5);
  }
}

TEST_CASE_TEMPLATE("moments are those of two plain passes, at any scale", T, float, double) {
  for (const double scale : {1e-12, 1.0, 1e12}) {
    std::vector<T> z = noise<T>(40001);
    for (T& value : z) value = static_cast<T>(scale * (std::exp(value) + 1000));
    z[5] = z[20000] = NAN;
    long double count = 0, mean = 0, sums[3] = {};
    for (const T value : z) {
      if (!std::isnan(value)) mean += (value - mean) / ++count;
    }
    for (const T value : z) {
      if (std::isnan(value)) continue;
      const long double d = value - mean;
      sums[0] += d * d / count;
      sums[1] += d * d * d / count;
      sums[2] += d * d * d * d / count;
    }
    const Moments found = moments(z.data(), z.size());
    CHECK(std::abs(found.mean / mean - 1) < 1e-14);
    CHECK(std::abs(found.sq / std::sqrt(sums[0]) - 1) < 1e-12);
    CHECK(std::abs(found.ssk * std::pow(sums[0], 1.5L) / sums[1] - 1) < 1e-11);
    CHECK(std::abs(found.sku * sums[0] * sums[0] / sums[2] - 1) < 1e-11);
  }
}

TEST_CASE_TEMPLATE("reorder is a stable sort, whatever the keys", T, float, double) {
  using Curve = T (*)(T);
  const Curve shapes[] = {
      [](T u) { return u; },
      [](T u) { return std::round(3 * u); },
      [](T u) { return std::exp(15 * u); },
      [](T u) { return std::max(u, T(1)); },
      [](T u) { return u > 3 ? std::numeric_limits<T>::max() / 8 * u : u; },
      [](T u) { return std::numeric_limits<T>::max() * std::tanh(u); },
      [](T u) { return std::numeric_limits<T>::denorm_min() * 50 * u; },
      [](T) { return T(2); },
  };
  for (const std::size_t n : {1, 2, 37, 40000}) {
    for (const Curve shape : shapes) {
      std::vector<T> like = noise<T>(n), values = noise<T>(n, 2);
      std::transform(like.begin(), like.end(), like.begin(), shape);
      std::vector<T> out(n);
      reorder(values.data(), like.data(), n, out.data());
      CHECK(out == plain_reorder(values, like));
      reorder(like.data(), values.data(), n, out.data());
      CHECK(out == plain_reorder(like, values));
    }
  }
}

TEST_CASE_TEMPLATE("histogram matching stays within a bin of the exact ranks", T, float, double) {
  constexpr std::size_t n = 200000;
  const std::vector<T> keys = noise<T>(n);
  std::vector<T> sorted = noise<T>(n, 2);
  std::sort(sorted.begin(), sorted.end());
  const std::vector<T> exact = plain_reorder(sorted, keys);
  const auto [low, high] = std::minmax_element(keys.begin(), keys.end());
  std::vector<T> z = keys, alone = keys;
  HistogramMatcher<T>().map(sorted.data(), {*low, *high}, z.data(), n);
  double squares = 0;
  for (std::size_t i = 0; i < n; ++i) squares += square(z[i] - exact[i]);
  // The values are spread as the keys are, so a bin of keys holds about a bin of values.
  const double bin = (*high - *low) / 8192.0;
  CHECK(std::sqrt(squares / n) < bin);
  CHECK(z[low - keys.begin()] == sorted.front());
  CHECK(z[high - keys.begin()] == sorted.back());

  const ThreadScope threads(1);
  HistogramMatcher<T>().map(sorted.data(), {*low, *high}, alone.data(), n);
  CHECK(alone == z);
}

TEST_CASE("reorder refuses what has no rank") {
  std::vector<double> good = noise<double>(50000), bad = good, out(good.size());
  bad[31234] = NAN;
  CHECK_THROWS_AS(reorder(good.data(), bad.data(), out.size(), out.data()), InputError);
  CHECK_THROWS_AS(reorder(bad.data(), good.data(), out.size(), out.data()), InputError);
}

TEST_CASE("an exception in a task reaches the caller") {
  const ThreadScope threads(3);
  const auto task = [](std::size_t i, std::size_t) {
    if (i == 77) throw InputError("task 77");
  };
  CHECK_THROWS_WITH_AS(parallel_for(100, task), "task 77", InputError);
}
