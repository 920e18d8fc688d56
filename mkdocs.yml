site_name: asperity
theme: readthedocs
validation:
  omitted_files: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            show_source: false
            show_root_heading: true
            show_bases: false
            inherited_members: true
            merge_init_into_class: true
            filters: ["!^_", "^__call__$"]
nav:
  - index.md
  - Tutorials:
      - tutorials/drawing.md
      - tutorials/twin.md
      - tutorials/contact.md
  - Generating:
      - textures.md
      - heights.md
      - drawings.md
      - features.md
      - methods.md
      - fractal-methods.md
      - non-periodic.md
      - pairs.md
      - gallery.md
      - conventions.md
      - limits.md
      - command-line.md
  - Measured surfaces:
      - reading.md
      - preparing.md
      - analysis.md
      - instruments.md
      - twins.md
  - Other tools:
      - writing.md
      - shafts-and-bores.md
      - paraview.md
      - contact.md
      - cpp.md
      - lubrication.md
  - Many or large:
      - ensembles.md
      - beyond-memory.md
      - clusters.md
  - Evidence:
      - performance.md
      - validation.md
      - papers/hybrid.md
      - papers/yang.md
      - papers/wavelet.md
      - papers/wang.md
  - glossary.md
  - reference.md
  - contributing.md
