# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_markov_source
label: JSCC Sample Source
category: '[JSCC]/Sources'
flags: [python]

parameters:
- id: model
  label: Model
  dtype: raw
  default: jscc.markov(4, jscc.presets.random_walk(4, 0.1))
- id: frame_len
  label: Frame Length (bits)
  dtype: int
  default: '1024'
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: frames
  label: 'Frames (0: endless)'
  dtype: int
  default: '0'
  hide: part
- id: length_tag_key
  label: Length Tag Key
  dtype: string
  default: packet_len
  hide: part

outputs:
- domain: stream
  dtype: byte

asserts:
- ${ isinstance(model, jscc.markov) and model.transitions is not None }
- ${ 1 <= frame_len <= 2**24 }
- ${ seed >= 0 }
- ${ frames >= 0 }
- ${ length_tag_key != '' }

templates:
  imports: from gnuradio import jscc
  make: jscc.markov_source(${model}, ${frame_len}, ${seed}, ${frames}, ${length_tag_key})

documentation: |
  Draws samples from a Markov chain, as bits. Each frame begins with a whole sample.

  Output:
      Tagged frames of bits.

  Parameters:
      Model: with its parameters given.
      Frame Length: the code's k, such as code.k.

file_format: 1
