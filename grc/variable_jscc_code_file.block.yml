# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_jscc_code_file
label: JSCC Code File
category: '[JSCC]/Codes'
flags: [show_id, python]

parameters:
- id: path
  label: Code File
  dtype: file_open
  default: ''''''

value: ${ jscc.load_code(path) if path else jscc.turbo_code(1024) }

templates:
  imports: from gnuradio import jscc
  var_make: |
    % if path():
    self.${id} = ${id} = jscc.load_code(${path})
    % else:
    self.${id} = ${id} = jscc.turbo_code(1024)
    % endif

documentation: |
  A code saved by "jscc design" or by code.save(). Load the same file at both ends.

  Parameters:
      Code File: while it is empty, the variable is turbo_code(1024).

file_format: 1
