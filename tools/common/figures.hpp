// Formats numbers for people to read.
#pragma once

#include <cstdint>
#include <string>

namespace reach::tool {

/// "1,234,567"
std::string grouped(std::uint64_t number);

/// "1 edge", "1,000 edges"
std::string counted(std::uint64_t number, const std::string& one, const std::string& many);

/// "12.3"
std::string fixed(double number, int decimals);

/// "12.3%"
std::string percent(std::uint64_t part, std::uint64_t whole);

}  // namespace reach::tool
