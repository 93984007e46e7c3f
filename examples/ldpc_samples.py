#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Slowly changing samples on an LDPC code. The joint decoder learns how they change."""

from gnuradio import blocks, gr, jscc

code = jscc.regular_ldpc_code(1024, 4, 8)
walk = jscc.markov(4, jscc.presets.random_walk(4, 0.05))
channel = jscc.awgn_channel(-0.3, code.rate)
plain, joint = jscc.decoder(code), jscc.decoder(code, jscc.markov(4))

graph = gr.top_block()
graph.connect(jscc.markov_source(walk, code.k, frames=50), jscc.encoder(code), channel)
for each in plain, joint:
    graph.connect(channel, each, blocks.null_sink(1))
graph.run()

for name, decoder in ("plain", plain), ("joint", joint):
    frames = decoder.frames_ok() + decoder.frames_failed()
    print(f"{name}: {decoder.frames_ok()} of {frames} frames ok")
