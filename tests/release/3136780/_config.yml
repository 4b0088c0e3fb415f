title: Análise de Sobrevivência
author: ""
copyright: 2026, os autores do survlib
only_build_toc_files: true
exclude_patterns: [".*", "**/.ipynb_checkpoints", _build, benchmarks, data, dist, docs, survlib, tests]

execute:
  execute_notebooks: force  # explorers precompute their frames only while the site is built
  timeout: 300

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  home_page_in_navbar: true
  extra_footer: >-
    <p>Texto sob a licença CC BY 4.0; código sob a licença MIT.
    Os dados mantêm os termos de suas fontes.</p>

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx-mathjax-offline
    - survlib.course.extension
    - survlib.course.publishing
  config:
    language: pt_BR
    locale_dirs: [chapters/_locale]
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_code_prompt_show: Mostrar o código
    nb_code_prompt_hide: Ocultar o código
    html_static_path: [chapters/_static]
    html_context: {default_mode: auto}
    html_css_files: [book.css, icons.css]
    html_js_files: [book.js]
    html_use_index: false
    templates_path: [chapters/_templates]
    mathjax3_config:
      chtml: {matchFontHeight: false, scale: 1.04}  # the same widths whatever the device's fonts
      options: {enableMenu: false}  # it is in English
    html_favicon: chapters/_static/favicon.svg
    html_theme_options:
      navbar_persistent: []  # otherwise the menu does not open on a phone
      search_bar_text: Buscar no livro
      use_fullscreen_button: false
