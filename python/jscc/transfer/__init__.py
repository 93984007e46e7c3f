# SPDX-License-Identifier: GPL-3.0-or-later
"""Sending a file over the burst modem: what `jscc tx` and `jscc rx` are made of."""
