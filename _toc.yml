format: jb-book
root: chapters/index
parts:
  - caption: I. Fundamentos
    numbered: 2
    chapters:
      - file: chapters/01-tempo-e-censura
      - file: chapters/02-tempo-continuo
      - file: chapters/03-tempo-discreto
  - caption: II. Métodos não paramétricos
    numbered: 2
    chapters:
      - file: chapters/04-kaplan-meier
      - file: chapters/05-nelson-aalen
      - file: chapters/06-quantis-e-medias
      - file: chapters/07-comparacao-de-curvas
  - caption: Apêndices
    chapters:
      - file: chapters/bibliografia
