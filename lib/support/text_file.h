// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

namespace gr::jscc {

//! A file's bytes. Refuses more than `limit` of them without reading on.
std::string read_file(const std::string& path, size_t limit);

//! Text as editors save it, turned into UTF-8 with '\n' line ends and no byte-order mark.
std::string decode_text(const std::string& bytes);

//! Either the whole new file is there afterwards, or the old one is untouched.
void write_file_atomically(const std::string& path, const std::string& contents);

} // namespace gr::jscc
