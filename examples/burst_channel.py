#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""18% of the bits are wrong, in bursts that the joint decoder learns."""

from gnuradio import blocks, gr, jscc

code = jscc.turbo_code(16384)
coin_flips = jscc.hmm_source(jscc.hmm([[1]], [[0.5, 0.5]]), code.k, frames=20)
channel = jscc.gilbert_elliott_channel(jscc.presets.burst_channel())
plain = jscc.decoder(code, channel=jscc.markov_channel(states=1), hard_input=True)
joint = jscc.decoder(code, channel=jscc.gilbert_elliott(), hard_input=True)

graph = gr.top_block()
graph.connect(coin_flips, jscc.encoder(code), channel, plain, blocks.null_sink(1))
graph.connect(channel, joint, blocks.null_sink(1))
graph.run()

for name, decoder in ("plain", plain), ("joint", joint):
    frames = decoder.frames_ok() + decoder.frames_failed()
    print(f"{name}: {decoder.frames_ok()} of {frames} frames ok")
