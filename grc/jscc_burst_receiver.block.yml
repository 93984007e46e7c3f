# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_burst_receiver
label: JSCC Burst Receiver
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
- ${ 1 <= n <= 2**18 }
- ${ 2 <= sps <= 64 }
- ${ length_tag_key != '' }

templates:
  imports: from gnuradio import jscc
  make: jscc.burst_receiver(${n}, ${sps}, ${length_tag_key})

documentation: |
  Finds bursts at any level, with frequency offsets up to 2% of the symbol rate and
  clock offsets up to 150 ppm. Not yet tried on hardware.

  Input:
      Samples.

  Output:
      Tagged frames of LLRs, with the tags snr_db, frequency_offset, clock_offset_ppm
          and burst_start.

  Parameters:
      Sent Bits: the code's n, such as code.n.
      Samples per Symbol: 2 to 64.

file_format: 1
