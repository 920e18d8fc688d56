#include "asperity/vti.hpp"

#include <algorithm>
#include <cstdint>
#include <iomanip>
#include <set>

#include "files/atomic_file.hpp"
#include "files/image_data.hpp"
#include "files/quoting.hpp"
#include "files/record.hpp"
#include "kernels/checks.hpp"

namespace asperity {

using detail::exact;
using detail::refuse;
using detail::text;
using detail::xml_attribute;

namespace {

constexpr const char* byte_order =
    __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian";

/// One array of the appended data, where its byte count precedes it.
struct Block {
  const void* bytes;
  std::uint64_t count;
};

Block block_of(const Field& field) {
  const auto view = [&](const auto* first) { return Block{first, field.size * sizeof(*first)}; };
  return std::visit(view, field.values);
}

void require_suffix(const std::filesystem::path& path, const char* suffix) {
  if (path.extension() != suffix)
    refuse(path, " is not usable: give a name that ends in ", suffix, ".");
}

void check_fields(const Grid& grid, const std::vector<Field>& fields) {
  if (fields.empty()) refuse("fields is empty: give at least one.");
  std::set<std::string> names;
  for (const Field& field : fields) {
    const std::string name = detail::json_string(field.name);
    if (!names.insert(field.name).second) refuse("Two fields are named ", name, ": rename one.");
    const std::size_t size = block_of(field).bytes == nullptr ? 0 : field.size;
    if (size != grid.size()) {
      refuse("The field ", name, " has ", size, " values: give ", grid.size(), ", one a point.");
    }
  }
}

/// The XML up to the first byte of the appended data, where the record comes before the fields.
std::string header(const Grid& grid, const std::vector<Field>& fields, const VtiOptions& options,
                   const Block& record) {
  const std::string extent = text("0 ", grid.nx() - 1, " 0 ", grid.ny() - 1, " 0 0");
  const std::string origin =
      text(exact(detail::require_finite("origin_x", options.origin_x)), " ",
           exact(detail::require_finite("origin_y", options.origin_y)), " 0");
  const std::string spacing =
      text(exact(grid.dx()), " ", exact(grid.is_profile() ? grid.dx() : grid.dy()), " 1");
  std::string arrays;
  std::uint64_t offset = sizeof(record.count) + record.count;
  for (const Field& field : fields) {
    const char* type = std::holds_alternative<const float*>(field.values) ? "Float32" : "Float64";
    arrays += text("        <DataArray type=\"", type,
                   "\" Name=", xml_attribute("The field name", field.name),
                   " format=\"appended\" offset=\"", offset, "\"/>\n");
    offset += sizeof(record.count) + block_of(field).count;
  }
  // clang-format off
  return text(
      "<VTKFile type=\"ImageData\" version=\"1.0\" byte_order=\"", byte_order, "\" header_type=\"UInt64\">\n"
      "  <ImageData WholeExtent=\"", extent, "\" Origin=\"", origin, "\" Spacing=\"", spacing, "\">\n"
      "    <FieldData>\n"
      "      <Array type=\"String\" Name=\"asperity\" NumberOfTuples=\"1\" format=\"appended\" offset=\"0\"/>\n"
      "    </FieldData>\n"
      "    <Piece Extent=\"", extent, "\">\n"
      "      <PointData Scalars=", xml_attribute("The field name", fields[0].name), ">\n",
      arrays,
      "      </PointData>\n"
      "    </Piece>\n"
      "  </ImageData>\n"
      "  <AppendedData encoding=\"raw\">\n"
      "   _");
  // clang-format on
}

void write_image(const std::filesystem::path& path, const Grid& grid,
                 const std::vector<Field>& fields, const VtiOptions& options,
                 const Report* report) {
  require_suffix(path, ".vti");
  check_fields(grid, fields);
  const auto named = std::find_if(fields.begin(), fields.end(),
                                  [](const Field& field) { return field.name == "height"; });
  const Field* heights = named == fields.end() ? nullptr : &*named;
  const std::string record = detail::record(grid, options, heights, report);
  detail::AtomicFile file(path);
  detail::write_image_data(grid, fields, options, record,
                           [&](const void* bytes, std::size_t count) { file.write(bytes, count); });
  file.commit();
}

}  // namespace

void detail::write_image_data(const Grid& grid, const std::vector<Field>& fields,
                              const VtiOptions& options, const std::string& record,
                              const ByteSink& write) {
  check_fields(grid, fields);
  std::vector<Block> blocks{{record.c_str(), record.size() + 1}};  // VTK ends a string with a null.
  for (const Field& field : fields) blocks.push_back(block_of(field));
  const std::string start = header(grid, fields, options, blocks[0]);
  const std::string end = "\n  </AppendedData>\n</VTKFile>\n";
  write(start.data(), start.size());
  for (const Block& block : blocks) {
    write(&block.count, sizeof(block.count));
    write(block.bytes, block.count);
  }
  write(end.data(), end.size());
}

void write_vti(const std::filesystem::path& path, const Grid& grid,
               const std::vector<Field>& fields, const VtiOptions& options) {
  write_image(path, grid, fields, options, nullptr);
}

template <class T>
void write_vti(const std::filesystem::path& path, const Surface<T>& surface,
               const std::string& unit, const std::vector<Field>& more) {
  std::vector<Field> fields{{"height", surface.z}};
  fields.insert(fields.end(), more.begin(), more.end());
  const bool was_generated = !surface.report.method.empty();
  write_image(path, surface.grid, fields, {unit, surface.periodic},
              was_generated ? &surface.report : nullptr);
}

template void write_vti(const std::filesystem::path&, const Surface<float>&, const std::string&,
                        const std::vector<Field>&);
template void write_vti(const std::filesystem::path&, const Surface<double>&, const std::string&,
                        const std::vector<Field>&);

VtiSeries::VtiSeries(std::filesystem::path path) : path_(std::move(path)) {
  require_suffix(path_, ".pvd");
  xml_attribute("The file name", path_.filename().string());
  detail::writable_target(path_);
}

void VtiSeries::add(double time, const Grid& grid, const std::vector<Field>& fields,
                    const VtiOptions& options) {
  if (steps_.count(detail::require_finite("time", time)) != 0) {
    refuse("time=", time, " is already in ", path_, ": give each step a time of its own.");
  }
  const std::string name =
      text(path_.stem().string(), "_", std::setfill('0'), std::setw(4), steps_.size(), ".vti");
  write_vti(path_.parent_path() / name, grid, fields, options);
  steps_[time] = text("    <DataSet timestep=\"", exact(time),
                      "\" file=", xml_attribute("The file name", name), "/>\n");

  detail::AtomicFile file(path_);
  file.write("<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n");
  for (const auto& step : steps_) file.write(step.second);
  file.write("  </Collection>\n</VTKFile>\n");
  file.commit();
}

}  // namespace asperity
