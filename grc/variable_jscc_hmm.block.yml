# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_jscc_hmm
label: JSCC Hidden Markov Model
category: '[JSCC]/Source Models'
flags: [show_id, python]

parameters:
- id: knowledge
  label: Parameters
  dtype: enum
  default: unknown
  options: [unknown, known, start]
  option_labels: [Learn them, Known, 'Start from these, and learn']
- id: states
  label: States
  dtype: int
  default: '2'
  hide: ${ 'none' if knowledge == 'unknown' else 'all' }
- id: transitions
  label: Transitions
  dtype: raw
  default: '[[0.1, 0.9], [0.85, 0.15]]'
  hide: ${ 'none' if knowledge != 'unknown' else 'all' }
- id: emissions
  label: Emissions
  dtype: raw
  default: '[[0.95, 0.05], [0.075, 0.925]]'
  hide: ${ 'none' if knowledge != 'unknown' else 'all' }

value: ${ jscc.hmm(states=states) if knowledge == 'unknown' else jscc.hmm(transitions, emissions) if knowledge == 'known' else jscc.hmm(transitions, emissions, learn=True) }

asserts:
- ${ 1 <= states <= 64 }

templates:
  imports: from gnuradio import jscc
  var_make: |
    % if knowledge == 'unknown':
    self.${id} = ${id} = jscc.hmm(states=${states})
    % elif knowledge == 'known':
    self.${id} = ${id} = jscc.hmm(${transitions}, ${emissions})
    % else:
    self.${id} = ${id} = jscc.hmm(${transitions}, ${emissions}, learn=True)
    % endif

documentation: |
  A hidden Markov model of bits, for a source or for payload XOR side information.

  Parameters:
      Parameters: a source or channel block needs them given.
      States: 1 to 64.
      Transitions: a row of probabilities for each state.
      Emissions: [P(0), P(1)] for each state.

file_format: 1
