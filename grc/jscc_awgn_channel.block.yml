# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_awgn_channel
label: JSCC BPSK/AWGN Channel
category: '[JSCC]/Channels'
flags: [python]

parameters:
- id: ebn0_db
  label: Eb/N0 (dB)
  dtype: real
  default: '0'
- id: rate
  label: Code Rate
  dtype: real
  default: 1/3
- id: gain
  label: Gain
  dtype: real
  default: '1.0'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part

inputs:
- domain: stream
  dtype: byte

outputs:
- domain: stream
  dtype: float

asserts:
- ${ -100 <= ebn0_db <= 300 }
- ${ rate > 0 }
- ${ seed >= 0 }

templates:
  imports: from gnuradio import jscc
  make: jscc.awgn_channel(${ebn0_db}, ${rate}, ${seed}, ${gain})
  callbacks:
  - set_ebn0_db(${ebn0_db})

documentation: |
  Maps bits to BPSK and adds white Gaussian noise.

  Input:
      Bits.

  Output:
      Samples: +1 for 1 and -1 for 0, plus noise, times the gain.

  Parameters:
      Eb/N0: per payload bit. It can change while running.
      Code Rate: the code's, such as code.rate.

file_format: 1
