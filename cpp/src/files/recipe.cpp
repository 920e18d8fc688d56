#include "files/recipe.hpp"

#include "files/quoting.hpp"
#include "heights/series.hpp"

namespace asperity::detail {
namespace {

std::string json_flag(std::optional<bool> value) {
  return !value ? "null" : *value ? "true" : "false";
}

template <class Integer>
std::string json_integer(std::optional<Integer> value) {
  return value ? std::to_string(*value) : "null";
}

template <class Item, class Write>
std::string json_array(const std::vector<Item>& items, const Write& write) {
  std::string inside;
  for (const Item& item : items) inside += (inside.empty() ? "" : ", ") + write(item);
  return "[" + inside + "]";
}

JsonMembers typed(const char* type, JsonMembers members) {
  members.insert(members.begin(), {"type", json_string(type)});
  return members;
}

template <class Formula>
JsonMembers elliptic(const char* type, const Formula& t) {
  return typed(type, {{"length_x", json_number(t.length_x)},
                      {"length_y", json_number(t.length_y)},
                      {"angle", json_number(t.angle)},
                      {"threshold", json_number(t.threshold)}});
}

JsonMembers arguments(const Exponential& t) { return elliptic("Exponential", t); }
JsonMembers arguments(const Gaussian& t) { return elliptic("Gaussian", t); }

JsonMembers arguments(const Matern& t) {
  JsonMembers members = elliptic("Matern", t);
  members.emplace_back("smoothness", json_number(t.smoothness));
  return members;
}

JsonMembers arguments(const PowerLaw& t) {
  return typed("PowerLaw", {{"hurst", json_number(t.hurst)},
                            {"rolloff", json_number(t.rolloff)},
                            {"short_cutoff", json_number(t.short_cutoff)},
                            {"long_cutoff", json_number(t.long_cutoff)},
                            {"anisotropy", json_number(t.anisotropy)},
                            {"angle", json_number(t.angle)}});
}

JsonMembers arguments(const Autocorrelation& t) {
  return typed("Autocorrelation", {{"f", "null"}, {"threshold", json_number(t.threshold)}});
}

JsonMembers unstored_spectrum(bool absolute) {
  JsonMembers members = typed("Spectrum", {{"f", "null"}});
  if (absolute) members.emplace_back("absolute", "true");
  return members;
}

JsonMembers arguments(const Spectrum& t) { return unstored_spectrum(t.absolute); }
JsonMembers arguments(const SpectrumTable& t) { return unstored_spectrum(t.absolute); }
JsonMembers arguments(const Road& t) { return typed("Road", {{"grade", json_number(t.level)}}); }

JsonMembers arguments(const SurfaceView&) { return typed("Surface", {}); }

JsonMembers arguments(const features::Dimples& f) {
  constexpr const char* shapes[] = {"flat", "cap", "paraboloid", "cone"};
  constexpr const char* layouts[] = {"square", "hexagonal", "random"};
  return typed("Dimples", {{"diameter", json_number(f.diameter)},
                           {"depth", json_number(f.depth)},
                           {"coverage", json_number(f.coverage)},
                           {"shape", json_string(shapes[static_cast<int>(f.shape)])},
                           {"layout", json_string(layouts[static_cast<int>(f.layout)])}});
}

JsonMembers arguments(const features::Scratches& f) {
  return typed("Scratches", {{"angles", json_array(f.angles, json_number)},
                             {"width", json_number(f.width)},
                             {"depth", json_number(f.depth)},
                             {"coverage", json_number(f.coverage)},
                             {"length", json_number(f.length)},
                             {"spread", json_number(f.spread)}});
}

JsonMembers arguments(const features::Turning& f) {
  return typed("Turning", {{"feed", json_number(f.feed)},
                           {"nose_radius", json_number(f.nose_radius)},
                           {"angle", json_number(f.angle)}});
}

template <class Plain>
JsonMembers settings(const Plain&) {
  static_assert(std::is_empty_v<Plain>, "A method with options needs its own overload.");
  return {};
}

JsonMembers settings(const methods::FftFilter& m) {
  return {{"amplitude_seed", json_integer(m.amplitude_seed)},
          {"normalize", json_flag(m.normalize)}};
}

JsonMembers settings(const methods::Hybrid& m) {
  return {{"shuffles", std::to_string(m.shuffles)}};
}

JsonMembers settings(const methods::HuTonder& m) {
  const bool classical = m.relations == methods::HuTonder::Relations::classical;
  return {{"relations", json_string(classical ? "classical" : "centered")},
          {"whiten", json_flag(m.whiten)},
          {"exact_noise", json_flag(m.exact_noise)}};
}

JsonMembers settings(const methods::Yang& m) {
  return {{"gaussian_tolerance", json_number(m.gaussian_tolerance)},
          {"moment_tolerance", json_number(m.moment_tolerance)}};
}

JsonMembers settings(const methods::Translation& m) {
  return {{"exact_moments", json_flag(m.exact_moments)}};
}

JsonMembers settings(const methods::Wang& m) {
  return {{"exponent", json_number(m.exponent)}, {"exact_moments", json_flag(m.exact_moments)}};
}

JsonMembers settings(const methods::Wavelet& m) { return {{"taps", std::to_string(m.taps)}}; }

JsonMembers settings(const methods::Weierstrass& m) {
  return {{"gamma", json_number(m.gamma)}, {"ridges", json_integer(m.ridges)}};
}

std::string json_heights(std::monostate) { return "null"; }
std::string json_heights(MomentsOnly) { return json_string("moments"); }
std::string json_heights(const MeasuredHeights&) { return json_string("own"); }
std::string json_heights(const Quantiles&) { return json_string("own"); }

std::string json_heights(const BearingCurve& h) {
  return json_object(typed("BearingCurve", {{"sk", json_number(h.sk)},
                                            {"spk", json_number(h.spk)},
                                            {"svk", json_number(h.svk)},
                                            {"smr1", json_number(h.smr1)},
                                            {"smr2", json_number(h.smr2)}}));
}

std::string json_heights(const TwoProcess& h) {
  return json_object(typed(
      "TwoProcess",
      {{"spq", json_number(h.spq)}, {"svq", json_number(h.svq)}, {"smq", json_number(h.smq)}}));
}

std::string json_heights(Family family) { return json_string(name_of(family)); }

}  // namespace

std::string recipe_of(const Texture& texture, const Options& options, Seed seed, bool single) {
  const auto of_method = [](const auto& method) {
    JsonMembers members = settings(method);
    members.insert(members.begin(), {"name", json_string(method.name)});
    return members;
  };
  return json_object({
      {"texture", json_object(std::visit([](const auto& t) { return arguments(t); }, texture))},
      {"method", json_object(std::visit(of_method, options.method))},
      {"options",
       json_object({
           {"sq", json_number(options.sq)},
           {"sdq", json_number(options.sdq)},
           {"sa", json_number(options.sa)},
           {"ssk", json_number(options.ssk)},
           {"sku", json_number(options.sku)},
           {"heights", std::visit([](const auto& h) { return json_heights(h); }, options.heights)},
           {"mean", json_number(options.mean)},
           {"periodic", json_flag(options.periodic)},
           {"tolerance", json_number(options.tolerance)},
           {"max_iterations", json_integer(options.max_iterations)},
           {"dtype", json_string(single ? "float32" : "float64")},
           {"seed", std::to_string(seed)},
       })},
  });
}

std::string recipe_with(const std::string& ground, const std::vector<Layer>& layers,
                        const Heights& heights, Seed seed) {
  const auto of_layer = [](const Layer& layer) {
    return json_object(std::visit([](const auto& given) { return arguments(given); }, layer));
  };
  const std::string step =
      json_object({{"layers", json_array(layers, of_layer)},
                   {"heights", std::visit([](const auto& h) { return json_heights(h); }, heights)},
                   {"seed", std::to_string(seed)}});
  if (ground.size() <= 2) return "{\"compose\": [" + step + "]}";
  // Only the list of earlier steps ends a recipe with a bracket.
  const bool has_steps = ground[ground.size() - 2] == ']';
  return ground.substr(0, ground.size() - (has_steps ? 2 : 1)) +
         (has_steps ? ", " : ", \"compose\": [") + step + "]}";
}

}  // namespace asperity::detail
