# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_correlated_source
label: JSCC Correlated Source
category: '[JSCC]/Sources'
flags: [python]

parameters:
- id: correlation
  label: Correlation
  dtype: raw
  default: jscc.presets.strong_correlation()
- id: source
  label: Payload Model
  dtype: raw
  default: None
  hide: part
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
- label: out
  domain: stream
  dtype: byte
- label: side
  domain: stream
  dtype: byte

asserts:
- ${ isinstance(correlation, jscc.hmm) and correlation.transitions is not None }
- ${ source is None or isinstance(source, jscc.hmm) }
- ${ 1 <= frame_len <= 2**24 }
- ${ seed >= 0 }
- ${ frames >= 0 }
- ${ length_tag_key != '' }

templates:
  imports: from gnuradio import jscc
  make: jscc.correlated_source(${correlation}, ${frame_len}, ${seed}, ${source}, ${frames}, ${length_tag_key})

documentation: |
  A payload, and side information that the receiver already holds.

  Output:
      out: tagged frames of payload bits.
      side: the same frames XOR a hidden Markov process. Both carry frame_number tags,
          by which the decoder pairs them.

  Parameters:
      Correlation: the known hmm of out XOR side.
      Payload Model: a known hmm, or None for random bits.
      Frame Length: the code's k, such as code.k.

file_format: 1
