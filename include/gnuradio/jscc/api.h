// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_jscc_EXPORTS
#define JSCC_API __GR_ATTR_EXPORT
#else
#define JSCC_API __GR_ATTR_IMPORT
#endif
