# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_ccsds_deframer
label: JSCC CCSDS Deframer
category: '[JSCC]/Modem'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
  default: jscc.ccsds_turbo_code(1784, '1/2')
- id: randomizer
  label: Randomiser
  dtype: enum
  default: '255'
  options: ['255', '131071', '0']
  option_labels: [255 bits, 131071 bits, None]
- id: length_tag_key
  label: Length Tag Key
  dtype: string
  default: packet_len
  hide: part

inputs:
- domain: stream
  dtype: float

outputs:
- domain: stream
  dtype: float

asserts:
- ${ isinstance(code, jscc.turbo_code) and code.kind == "ccsds_turbo" }
- ${ length_tag_key != '' }

templates:
  imports: from gnuradio import jscc
  make: jscc.ccsds_deframer(${code}, ${randomizer}, ${length_tag_key})

documentation: |
  Finds CCSDS sync markers in either polarity, and undoes the randomiser.

  Input:
      A demodulator's soft symbols, at any level.

  Output:
      Tagged frames for the decoder, each with an "inverted" tag.

  Parameters:
      Code: a CCSDS turbo code variable.
      Randomiser: by its period. Older missions have the short one.

file_format: 1
