# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_gilbert_elliott_channel
label: JSCC Gilbert-Elliott Channel
category: '[JSCC]/Channels'
flags: [python]

parameters:
- id: model
  label: Model
  dtype: raw
  default: jscc.presets.burst_channel()
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part

inputs:
- domain: stream
  dtype: byte

outputs:
- label: out
  domain: stream
  dtype: byte
- label: state
  domain: stream
  dtype: byte
  optional: true

asserts:
- ${ isinstance(model, jscc.markov_channel) and model.errors.transitions is not None }
- ${ seed >= 0 }

templates:
  imports: from gnuradio import jscc
  make: jscc.gilbert_elliott_channel(${model}, ${seed})

documentation: |
  Flips bits in bursts.

  Input:
      Bits.

  Output:
      out: bits with errors.
      state: the channel's state at each bit.

  Parameters:
      Model: a Gilbert-Elliott or Markov channel model with its parameters given.

file_format: 1
