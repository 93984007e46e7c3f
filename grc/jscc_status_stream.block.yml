# SPDX-License-Identifier: GPL-3.0-or-later
id: jscc_status_stream
label: JSCC Status to Stream
category: '[JSCC]/Displays'
flags: [python]

parameters:
- id: keys
  label: Keys
  dtype: raw
  default: '[''loss'']'
- id: window
  label: Loss Window (frames)
  dtype: int
  default: '20'
  hide: part

inputs:
- domain: message
  id: status
  optional: false

outputs:
- domain: stream
  dtype: float
  multiplicity: ${ len(keys) }

asserts:
- ${ isinstance(keys, (list, tuple)) and len(keys) > 0 }
- ${ window >= 1 }

templates:
  imports: from gnuradio import jscc
  make: jscc.status_stream(${keys}, ${window})

documentation: |
  Turns a decoder's status messages into streams for Qt sinks.

  Input:
      The decoder's status port.

  Output:
      One stream for each key, with one item for each frame.

  Parameters:
      Keys: "loss" for the share of frames that failed, or a path into the message such
          as "ebn0_db", "channel.p_bad" or "source.emissions.0.1".

file_format: 1
