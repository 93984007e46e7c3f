# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_llr_demapper
label: JSCC LLR Demapper
category: '[JSCC]/Modem'
flags: [python]

parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: '''bpsk'''
  options: ['''bpsk''', '''qpsk''']
  option_labels: [BPSK, QPSK]
- id: noise_power
  label: Noise Power
  dtype: real
  default: '1.0'
- id: amplitude
  label: Symbol Amplitude
  dtype: real
  default: '1.0'
- id: length_tag_key
  label: Length Tag Key
  dtype: string
  default: packet_len
  hide: part

inputs:
- domain: stream
  dtype: complex

outputs:
- domain: stream
  dtype: float

asserts:
- ${ noise_power > 0 }
- ${ amplitude > 0 }

templates:
  imports: from gnuradio import jscc
  make: jscc.llr_demapper(${modulation}, ${noise_power}, ${amplitude}, ${length_tag_key})
  callbacks:
  - set_noise_power(${noise_power})

documentation: |
  Exact LLRs, with the mappings of gr-digital's BPSK and QPSK constellations. Length
  tags are rescaled from symbols to bits.

  Input:
      Symbols.

  Output:
      LLRs; positive means 1.

  Parameters:
      Noise Power: the complex noise's variance. If you do not know it, leave it, and
          let the decoder estimate the level.
      Symbol Amplitude: a symbol's magnitude.

file_format: 1
