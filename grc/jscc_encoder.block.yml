# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_encoder
label: JSCC Encoder
category: '[JSCC]/Coding'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
  default: jscc.turbo_code(1024)
- id: packed
  label: Payload
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: [Bits, Packed bytes]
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
  dtype: byte

asserts:
- ${ isinstance(code, jscc.code) }
- ${ packed == 'False' or code.k % 8 == 0 }
- ${ length_tag_key != '' }

templates:
  imports: from gnuradio import jscc
  make: jscc.encoder(${code}, ${packed}, ${length_tag_key})

documentation: |
  Encodes frames of any size. Other tags are carried through. A frame with a bad length
  tag is logged and dropped.

  Input:
      Tagged frames of payload.

  Output:
      Tagged frames of code.n bits.

  Parameters:
      Code: a JSCC code variable.
      Payload: one bit to a byte, or k / 8 bytes with the highest bit first.

file_format: 1
