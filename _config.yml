title: Causal discovery from extremes
author: the lsemlib developers, after a paper by Mario Krali
copyright: "2026"
logo: chapters/_static/mark.svg
only_build_toc_files: true
exclude_patterns: [.venv, .ci, .pytest_cache, _build, notebooks, student-notebooks, "**.ipynb"]
bibtex_bibfiles: [chapters/references.bib]

# Set this to switch on the Binder and Colab buttons, and an install cell in each notebook.
repository:
  url: ""

execute:
  execute_notebooks: "off"  # lsemlib's extension runs them, several at a time
  stderr_output: warn

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]

html:
  favicon: chapters/_static/mark.svg
  extra_footer: Text and figures under CC BY 4.0; code under the MIT licence.

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false  # lsemlib's extension arranges the parts
  latex_documents:
    targetname: book.tex

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.autosummary
    - sphinx.ext.napoleon
    - sphinx_proof
    - sphinx_exercise
    - sphinx_reredirects
    - sphinx-mathjax-offline
    - lsemlib.book.site.extension
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    autosummary_generate: false
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    numfig_format: {figure: Figure %s}
    numfig_secnum_depth: 1
    default_role: code
    html_static_path: [chapters/_static]
    templates_path: [chapters/_templates]
    html_theme_options:
      logo: {text: Causal discovery from extremes, alt_text: ""}
      navbar_persistent: []
    html_css_files: [fonts/fonts.css, book.css, boxes.css, outputs.css]
    latex_additional_files: [chapters/_static/print.sty]
    latex_domain_indices: false
    latex_use_xindy: false
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany
      figure_align: H  # the prose announces a figure and then reads it
      babel: \usepackage[british]{babel}
      fncychap: ""
      fontpkg: ""
      maketitle: \booktitle
      preamble: \usepackage{print}
      sphinxsetup: >-
        hmargin=3cm, vmargin=2.6cm, TitleColor={rgb}{0,0,0}, verbatimforcewraps,
        inlineliteralwraps=false,
        VerbatimColor={HTML}{F6F7F8}, pre_border-radius=0pt, pre_border-width=0pt
    latex_show_urls: footnote
    latex_table_style: [booktabs]
    mathjax3_config:
      chtml: {matchFontHeight: false, scale: 1.05}
      options: {menuOptions: {settings: {inTabOrder: false}}}
      tex:
        # Without this package, an unknown command is an error that the page test can see.
        packages: {"[-]": [noundefined]}
    napoleon_use_ivar: true
    napoleon_use_param: false
    redirects:
      chapters/trusting-an-order: own-data.html
    nb_code_prompt_hide: Hide code
    nb_code_prompt_show: Code
    nb_custom_formats:
      .md: [lsemlib.book.site.extension.read_page, {}]
    togglebutton_hint: Show
    togglebutton_hint_hide: Hide
    nb_merge_streams: true
    nb_mime_priority_overrides: [[latex, image/svg+xml, 15], [latex, text/html, 25]]
