# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_jscc_markov
label: JSCC Sample Model
category: '[JSCC]/Source Models'
flags: [show_id, python]

parameters:
- id: bits
  label: Bits per Sample
  dtype: int
  default: '4'
- id: knowledge
  label: Parameters
  dtype: enum
  default: unknown
  options: [unknown, known, start]
  option_labels: [Learn them, Known, 'Start from these, and learn']
- id: transitions
  label: Transitions
  dtype: raw
  default: jscc.presets.random_walk(4, 0.1)
  hide: ${ 'none' if knowledge != 'unknown' else 'all' }
- id: per_bit
  label: One Chain per Bit
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: gray
  label: Gray Labels
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part

value: ${ jscc.markov(bits, None, per_bit, gray) if knowledge == 'unknown' else jscc.markov(bits, transitions, per_bit, gray) if knowledge == 'known' else jscc.markov(bits, transitions, per_bit, gray, learn=True) }

asserts:
- ${ 1 <= bits <= 8 }

templates:
  imports: from gnuradio import jscc
  var_make: |
    % if knowledge == 'unknown':
    self.${id} = ${id} = jscc.markov(${bits}, None, ${per_bit}, ${gray})
    % elif knowledge == 'known':
    self.${id} = ${id} = jscc.markov(${bits}, ${transitions}, ${per_bit}, ${gray})
    % else:
    self.${id} = ${id} = jscc.markov(${bits}, ${transitions}, ${per_bit}, ${gray}, learn=True)
    % endif

documentation: |
  A Markov chain of samples, each sent highest bit first.

  Parameters:
      Bits per Sample: 1 to 8.
      Parameters: a source or channel block needs them given.
      Transitions: a row of probabilities for each level.
      One Chain per Bit: cheaper, and gains less.
      Gray Labels: the payload holds the levels' Gray codes.

file_format: 1
