# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_pdu_encoder
label: JSCC PDU Encoder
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

inputs:
- domain: message
  id: in
  optional: false

outputs:
- domain: message
  id: out
  optional: true

asserts:
- ${ isinstance(code, jscc.code) }
- ${ packed == 'False' or code.k % 8 == 0 }

templates:
  imports: from gnuradio import jscc
  make: jscc.pdu_encoder(${code}, ${packed})

documentation: |
  Encodes PDUs. Metadata is carried through.

  Input:
      PDUs of one payload each.

  Output:
      PDUs of code.n bits.

  Parameters:
      Code: a JSCC code variable.
      Payload: one bit to a byte, or k / 8 bytes with the highest bit first.

file_format: 1
