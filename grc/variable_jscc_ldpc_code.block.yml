# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_jscc_ldpc_code
label: JSCC LDPC Code (Matrix File)
category: '[JSCC]/Codes'
flags: [show_id, python]

parameters:
- id: file
  label: Matrix File
  dtype: file_open
  default: gr.prefix() + "/share/gnuradio/fec/ldpc/n_1800_k_0902_gap_28.alist"
- id: crc
  label: CRC
  dtype: enum
  default: None
  options: [None, '''crc16''', '''crc24a''', '''crc24b''', '''crc32''']
  option_labels: [None, CRC-16 (CCSDS), CRC-24A (LTE), CRC-24B (LTE), CRC-32]
- id: payload_columns
  label: Payload Columns
  dtype: raw
  default: None
  hide: part

value: ${ jscc.ldpc_code(file, eval(crc), payload_columns) }

templates:
  imports: from gnuradio import gr, jscc
  var_make: self.${id} = ${id} = jscc.ldpc_code(${file}, ${crc}, ${payload_columns})

documentation: |
  An LDPC code from a parity-check matrix. Give this one variable to the encoder and the
  decoder.

  Parameters:
      Matrix File: .alist or .qc.
      CRC: lets the decoder be sure of a frame. Recommended for real data.
      Payload Columns: counted from 0, to match another encoder. None takes the first
          columns, as far as the matrix allows.

file_format: 1
