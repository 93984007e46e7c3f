#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The burst modem at Es/N0 = -7 dB, with a frequency and a clock offset."""

from gnuradio import blocks, channels, gr, jscc

model = jscc.presets.strong_correlation()
code = jscc.turbo_code(16384)
amplitude, sps, esn0_db = 0.5, 4, -7  # the first two are the modem's defaults
noise = amplitude * (sps / 10 ** (esn0_db / 10)) ** 0.5
receiver = jscc.burst_receiver(code.n)
plain = jscc.decoder(code, channel=jscc.llr())
joint = jscc.decoder(code, jscc.hmm(), jscc.llr())

graph = gr.top_block()
graph.connect(
    jscc.hmm_source(model, code.k, frames=10),
    jscc.encoder(code),
    jscc.burst_transmitter(code.n),
    channels.channel_model(noise, frequency_offset=0.003, epsilon=1.00003, noise_seed=1),
    receiver,
)
graph.connect(receiver, plain, blocks.null_sink(1))
graph.connect(receiver, joint, blocks.null_sink(1))
graph.run()

for name, decoder in ("plain", plain), ("joint", joint):
    frames = decoder.frames_ok() + decoder.frames_failed()
    print(f"{name}: {decoder.frames_ok()} of {frames} frames ok")
