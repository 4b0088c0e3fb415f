"""A line in Portuguese for a newcomer's usual mistakes, some of which Python takes in silence."""

import re

_STRINGS_AND_COMMENTS = re.compile(r"""(?s:'''.*?'''|\"\"\".*?\"\"\")|'[^'\n]*'|"[^"\n]*"|#.*""")
_DECIMAL_COMMA = re.compile(r"(?<![\w.,])\d+,\d+(?![.,\w])")
_INNERMOST_BRACKETS = re.compile(r"[(\[{][^()\[\]{}]*[)\]}]")
_POWER = re.compile(r"\d\s*\^|\^\s*[-(]*\d")
_IN_NUMPY = {name: name for name in ("e", "exp", "log", "mean", "pi", "sqrt")}
_IN_NUMPY |= {"ln": "log", "raiz": "sqrt"}


def on_code(source: str, failed: bool) -> list[str]:
    """Inside brackets, 1,5 is usually two numbers, and is suspected only after an error."""
    code = bare = _STRINGS_AND_COMMENTS.sub("''", source)
    while not failed and _INNERMOST_BRACKETS.search(bare):
        bare = _INNERMOST_BRACKETS.sub("_", bare)
    bare = re.sub(r"(?m)^.*\w\s*,\s*\w+\s*=.*", "", bare)  # a, b = 1,2
    advice = []
    if number := _DECIMAL_COMMA.search(bare):
        point = number[0].replace(",", ".")
        advice.append(
            f"Para o Python, {number[0]} são dois números. Se era um só, escreva {point}."
        )
    if _POWER.search(code):
        advice.append("A potência se escreve com **, como em 2**3. O sinal ^ faz outra conta.")
    return advice


def on_error(error: BaseException, earlier: set[str]) -> list[str]:
    """`earlier` has the names that this cell's last run left."""
    if isinstance(error, NameError) and error.name in _IN_NUMPY:
        return [f"Com o NumPy importado, escreva np.{_IN_NUMPY[error.name]}."]
    if isinstance(error, NameError) and error.name in earlier:
        return [
            f"{error.name} vinha de uma linha que saiu desta célula. Cada execução recomeça só "
            "com os nomes das células de cima: mantenha aqui a linha que o define."
        ]
    if isinstance(error, NameError) and error.name:
        return [f"O nome {error.name} não foi definido nesta célula nem acima. Confira a grafia."]
    if not isinstance(error, SyntaxError):
        return []
    line = (error.text or "").lstrip()
    if line.startswith(("%", "!")):
        return ["Comandos com % ou ! só existem no Jupyter. Aqui, basta o import."]
    if re.search("[“”‘’]", line):
        return ['Troque as aspas curvas, que o teclado pôs, por aspas retas: "assim".']
    if isinstance(error, IndentationError):
        return ["Confira os espaços no começo da linha: só se recua depois de dois-pontos."]
    return ["Confira os parênteses, as aspas e os dois-pontos, e se não falta um * no produto."]
