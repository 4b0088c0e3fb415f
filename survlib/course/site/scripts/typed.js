// From what a student types, or pastes from a cell's output, to numbers and a verdict.
import { check } from "./checker.js";

const PLAIN = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const WITH_THOUSANDS = /^[+-]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})$/;
/** Words that go with numbers and do not change them: "de 6 a 8 meses". */
const SPOKEN =
  /^(e|a|de|até|h|km|kV|mês|meses|(minuto|hora|dia|semana|ano|ciclo|falha|evento)s?)$/i;

function number(word) {
  if (WITH_THOUSANDS.test(word)) return number(word.replaceAll(".", ""));
  const terms = word.split("/");
  if (terms.length > 2 || !terms.every(term => PLAIN.test(term))) return NaN;
  const [above, below = 1] = terms.map(term => Number(term.replace(",", ".")));
  return above / below;
}

/** The ways to read a text, the likeliest first: "1,2" may be a list, and "25%" may be 25. */
function readings(text, size) {
  const words = text
    .replace(/[−–]/g, "-")
    .replace(/(np\.(float|int)\d+|array)\(|[[\]()]|\.\s*$/g, " ")
    .replace(/\s*([/%])/g, "$1")
    .replace(/\/\s+/g, "/")
    .split(/[;\s]+/)
    .map(word => word.replace(/,$/, ""))
    .filter(word => word && !SPOKEN.test(word));
  const read = (list, percent) =>
    list.map(word => (word.endsWith("%") ? number(word.slice(0, -1)) / percent : number(word)));
  const isSound = numbers => numbers.length && numbers.every(Number.isFinite);
  const whole = [read(words, 100), read(words, 1)].filter(isSound);
  // Commas part numbers only where they cannot be decimal marks: "0.5,1.5" or "8,23" for a pair.
  const parted = read(
    words.flatMap(word => word.split(",")),
    100,
  );
  const isList = size > 1 && words.length === 1 && isSound(parted);
  const fits = parted.length === size && !parted.includes(0);
  return isList && (fits || !whole.length) ? [parted] : whole;
}

/** The verdict on a text, with the `numbers` that were read from it. */
export function judge(text, answer) {
  if (!text.trim()) return { status: "missing", message: "Ainda sem resposta. Digite o valor." };
  const verdicts = readings(text, answer.values.length).map(numbers => ({
    ...check(numbers, answer),
    numbers,
  }));
  const isList = answer.values.length > 1;
  const example = isList ? "os números, separados assim: 0,25; 1,5" : "o número, como 0,25 ou 1/4";
  return (
    verdicts.find(verdict => verdict.status === "right") ??
    verdicts[0] ?? {
      status: "missing",
      message: `Não entendi. Faça a conta e escreva só ${example}.`,
    }
  );
}
