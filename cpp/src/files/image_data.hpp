// The bytes of a .vti file, for the writers of C++ and of Python alike.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "asperity/vti.hpp"

namespace asperity::detail {

using ByteSink = std::function<void(const void* bytes, std::size_t count)>;

/// Hands the file to `write` piece by piece. `record` is the JSON of docs/writing.md.
void write_image_data(const Grid& grid, const std::vector<Field>& fields, const VtiOptions& options,
                      const std::string& record, const ByteSink& write);

}  // namespace asperity::detail
