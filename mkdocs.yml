site_name: npr
site_dir: out/site
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
hooks: [tools/manual/pages.py]
theme:
  name: material
  font: false
  palette: { primary: black }
  features: [content.code.copy, navigation.sections, navigation.footer]
extra_css: [wide.css]
markdown_extensions:
  - attr_list
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }
plugins:
  - search
nav:
  - Home: index.md
  - Start: [conventions.md, notebooks.md, command-line.md, headless.md]
  - Sources: [buffers.md, photographs.md, scenes.md, materials.md, guesses.md, files.md]
  - Styles:
      - styles/comic.md
      - styles/cel.md
      - styles/pixel.md
      - styles/ink.md
      - styles/lines.md
      - styles/media.md
      - styles/example.md
  - Tasks: [parts.md, real-time.md, print.md, layers.md, figures.md, filters-and-text.md, shaders.md, writing-a-style.md, datasets.md, dataset-format.md, performance.md]
  - API reference: [api/styles.md, api/functions.md, api/classes.md, api/modules.md]
  - The project: [contributing.md, architecture.md, built-in-styles.md, credits.md]
