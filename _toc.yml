format: jb-book
root: chapters/index
parts:
  - caption: In half an hour
    chapters:
      - file: chapters/the-paper
  - caption: The theory
    numbered: 1
    chapters:
      - file: chapters/why-extremes
      - file: chapters/path-weights
      - file: chapters/heavy-tails
      - file: chapters/angular-measure
      - file: chapters/scalings
      - file: chapters/theorem-1
      - file: chapters/theorem-2
      - file: chapters/check-it-yourself
  - caption: The method
    numbered: 1
    chapters:
      - file: chapters/estimating-scalings
      - file: chapters/estimation-error
      - file: chapters/algorithm-1
      - file: chapters/ease-and-sid
  - caption: The evidence
    numbered: 1
    chapters:
      - file: chapters/simulation-study
      - file: chapters/danube
      - file: chapters/rhine
      - file: chapters/when-assumptions-fail
      - file: chapters/what-reproduces
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: chapters/better-order
      - file: chapters/uphill
      - file: chapters/who-moves-first
      - file: chapters/order-to-graph
      - file: chapters/other-rivers
      - file: chapters/own-data
      - file: chapters/outlook
  - caption: Reference
    chapters:
      - file: chapters/instructors
      - file: chapters/results
      - file: chapters/verdicts
      - file: chapters/glossary
      - file: chapters/notation
      - file: chapters/recipes
      - file: chapters/speed
      - file: chapters/files
      - file: data/README
      - file: chapters/api
      - file: chapters/how-it-is-made
      - file: chapters/changes
      - file: chapters/bibliography
