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
  - caption: III. Modelos paramétricos
    numbered: 2
    chapters:
      - file: chapters/08-exponencial
      - file: chapters/09-modelos-de-dois-parametros
      - file: chapters/10-escolha-do-modelo
      - file: chapters/11-verificacao-do-ajuste
  - caption: IV. Tópicos
    numbered: 2
    chapters:
      - file: chapters/12-censura-intervalar
      - file: chapters/13-estimacao-bayesiana
      - file: chapters/14-risco-em-banheira
      - file: chapters/15-risco-multimodal
      - file: chapters/16-eventos-recorrentes
  - caption: V. Regressão
    numbered: 2
    chapters:
      - file: chapters/17-tempo-de-falha-acelerado
      - file: chapters/18-modelo-de-cox
  - caption: Exercícios
    chapters:
      - file: exercises/solutions/lista-1
      - file: exercises/solutions/lista-2
      - file: exercises/solutions/lista-3
      - file: exercises/solutions/lista-4
      - file: exercises/solutions/lista-5
  - caption: Apêndices
    chapters:
      - file: chapters/instalacao
      - file: chapters/seus-dados
      - file: chapters/guia-do-professor
      - file: chapters/diferencas
      - file: chapters/glossario
      - file: chapters/referencia
      - file: chapters/bibliografia
