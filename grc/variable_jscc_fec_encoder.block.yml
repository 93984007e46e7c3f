# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_jscc_fec_encoder
label: JSCC FEC Encoder Definition
category: '[JSCC]/FEC API'
flags: [show_id, python]

parameters:
- id: code
  label: Code
  dtype: raw
  default: jscc.turbo_code(1024)
- id: ndim
  label: Parallelism
  dtype: enum
  default: '0'
  options: ['0', '1', '2']
  option_labels: ['0', '1', '2']
  hide: part
- id: dim1
  label: Dimension 1
  dtype: int
  default: '1'
  hide: ${ 'none' if ndim != '0' else 'all' }
- id: dim2
  label: Dimension 2
  dtype: int
  default: '1'
  hide: ${ 'none' if ndim == '2' else 'all' }
- id: mtu
  label: MTU (bytes)
  dtype: int
  default: '1500'
  hide: part

value: ${ jscc.fec_encoder(code, mtu) }

asserts:
- ${ isinstance(code, jscc.code) }
- ${ code.k < 8 * mtu }
- ${ dim1 >= 1 and dim2 >= 1 }

templates:
  imports: from gnuradio import jscc
  var_make: |
    % if ndim == '0':
    self.${id} = ${id} = jscc.fec_encoder(${code}, ${mtu})
    % elif ndim == '1':
    self.${id} = ${id} = [jscc.fec_encoder(${code}, ${mtu}) for _ in range(${dim1})]
    % else:
    self.${id} = ${id} = [[jscc.fec_encoder(${code}, ${mtu}) for _ in range(${dim2})] for _ in range(${dim1})]
    % endif

documentation: |
  Takes the place of an encoder definition in GNU Radio's FEC blocks. The frame size is
  the code's.

  Parameters:
      Parallelism: as in the stock definitions. The BER curve generator needs 1 or 2,
          with one entry for each Es/N0.
      MTU: that of the tagged or async blocks. A frame must be below it.

file_format: 1
