# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_burst_transmitter
label: JSCC Burst Transmitter
category: '[JSCC]/Modem'
flags: [python]

parameters:
- id: n
  label: Sent Bits
  dtype: int
  default: '3084'
- id: sps
  label: Samples per Symbol
  dtype: int
  default: '4'
- id: amplitude
  label: RMS Amplitude
  dtype: real
  default: '0.5'
  hide: part
- id: length_tag_key
  label: Length Tag Key
  dtype: string
  default: packet_len
  hide: part

inputs:
- domain: stream
  dtype: byte

outputs:
- domain: stream
  dtype: complex

asserts:
- ${ 1 <= n <= 2**18 }
- ${ 2 <= sps <= 64 }
- ${ length_tag_key != '' }
- ${ amplitude > 0 }

templates:
  imports: from gnuradio import jscc
  make: jscc.burst_transmitter(${n}, ${sps}, ${amplitude}, ${length_tag_key})

documentation: |
  Pulse-shaped BPSK bursts with a preamble and pilots. Not yet tried on hardware.

  Input:
      Tagged codewords.

  Output:
      Tagged bursts. Give the length tag's key to a USRP sink as its TSB tag name.

  Parameters:
      Sent Bits: the code's n, such as code.n.
      Samples per Symbol: 2 to 64.
      RMS Amplitude: peaks reach 1.6 times this.

file_format: 1
