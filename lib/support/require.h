// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <fmt/core.h>
#include <stdexcept>
#include <utility>

namespace gr::jscc {

//! Refuses a bad argument. The message names the value and what is allowed.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args)
{
    throw std::invalid_argument(fmt::format(message, std::forward<Args>(args)...));
}

template <class... Args>
void require(bool holds, fmt::format_string<Args...> message, Args&&... args)
{
    if (!holds)
        refuse(message, std::forward<Args>(args)...);
}

template <class Value, class Bound>
void require_range(const char* name, Value value, Bound lowest, Bound highest)
{
    const auto number = static_cast<double>(value);
    require(number >= static_cast<double>(lowest) &&
                number <= static_cast<double>(highest),
            "{} is {}; it must be from {} to {}",
            name,
            value,
            lowest,
            highest);
}

} // namespace gr::jscc
