# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_text_view
label: JSCC QT GUI Text View
category: '[JSCC]/Displays'
flags: [python]

parameters:
- id: title
  label: Title
  dtype: string
  default: Received
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  default: ''
  hide: part

inputs:
- domain: stream
  dtype: byte

templates:
  imports: from gnuradio import jscc
  make: |-
    <% win = 'self._%s_win' % id %>\
    jscc.text_view(${title})
    ${win} = self.${id}.qwidget()
    ${gui_hint() % win}

documentation: |
  Shows the latest bytes of a stream as text.

  Input:
      Packed bytes.

  Parameters:
      Title: above the text.

file_format: 1
