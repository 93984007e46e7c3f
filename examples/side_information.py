#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver holds a noisy copy of the payload, and learns how the two differ."""

from gnuradio import blocks, gr, jscc

code = jscc.turbo_code(16384)
pair = jscc.correlated_source(jscc.presets.strong_correlation(), code.k, frames=20)
channel = jscc.awgn_channel(-2.4, code.rate)
plain = jscc.decoder(code)
joint = jscc.decoder(code, jscc.hmm(), side_input=True)

graph = gr.top_block()
graph.connect((pair, 1), (joint, 1))
graph.connect(pair, jscc.encoder(code), channel, joint, blocks.null_sink(1))
graph.connect(channel, plain, blocks.null_sink(1))
graph.run()

for name, decoder in ("plain", plain), ("joint", joint):
    frames = decoder.frames_ok() + decoder.frames_failed()
    print(f"{name}: {decoder.frames_ok()} of {frames} frames ok")
