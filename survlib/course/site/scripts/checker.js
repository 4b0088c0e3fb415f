// The verdict of sl.check, without Python. The sentences are its own, and the rules those of
// survlib/practice/hints.py: a test runs both over every key.
import { counted } from "./dom.js";
import sentences from "./sentences.js";

const MASK = 0x5a;
const SCALES = {
  percentage: { scale: 100, mayBe: size => size <= 1 },
  proportion: { scale: 0.01, mayBe: size => size <= 100 },
  thousands: { scale: 0.001, mayBe: size => size >= 1000 },
};

export function fromKey(key) {
  const masked = atob(key.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(masked, character => character.charCodeAt(0) ^ MASK);
  const content = JSON.parse(new TextDecoder().decode(bytes));
  const [tolerance, counts, ...slips] = content[0] === "v2" ? content.slice(1) : content;
  const inUnits = counts => counts.map(count => (tolerance / 100) * count);
  return {
    tolerance,
    values: inUnits(counts),
    slips: slips.map(([slip, ...counts]) => ({
      hint: typeof slip === "string" ? slip : Object.values(sentences.slips)[slip],
      values: inUnits(counts),
    })),
    near: (given, target) => Math.abs(given - target) <= 1.01 * tolerance,
  };
}

/** As Python writes it. */
export function brief(number) {
  const rounded = Number(number.toPrecision(10));
  return rounded < 1e-4 ? rounded.toExponential().replace(/e-(\d)$/, "e-0$1") : String(rounded);
}

export function check(given, answer) {
  const { right, wrong, count } = sentences.verdicts;
  const size = answer.values.length;
  if (given.length === size && allNear(given, answer.values, answer)) {
    return { status: "right", message: fill(right, brief(answer.tolerance)) };
  }
  const verdict =
    given.length === size
      ? fill(wrong, brief(answer.tolerance))
      : fill(count, counted(size, "número", "números"), given.length);
  return { status: "wrong", message: [verdict, ...hintsFor(given, answer)].join(" ") };
}

function hintsFor(given, answer) {
  const { values, near } = answer;
  const { hints } = sentences;
  if (given.length !== values.length) {
    const isAmong = values.every(value => given.some(number => near(number, value)));
    return given.length > values.length && isAmong ? [hints.among] : [];
  }
  const slips = answer.slips.filter(slip => allNear(given, slip.values, answer));
  if (slips.length) return slips.map(slip => slip.hint);

  const explains = rule =>
    given.every((number, i) => near(number, values[i]) || rule(number, values[i]));
  const sorted = numbers => [...numbers].sort((a, b) => a - b);
  if (allNear(sorted(given), sorted(values), answer)) return [hints.order];
  if (explains(roundsFrom)) return [hints.decimals];
  for (const [name, { scale, mayBe }] of Object.entries(SCALES)) {
    const isScaled = (number, value) =>
      (near(number / scale, value) || roundsFrom(number, value * scale)) &&
      mayBe(Math.abs(value)) &&
      Math.abs(value) > 3 * answer.tolerance;
    if (explains(isScaled)) return [hints[name]];
  }
  const positions = given.flatMap((number, i) => (near(number, values[i]) ? [] : [i + 1]));
  return positions.length < given.length ? [fill(hints.positions, positions.join(", "))] : [];
}

function roundsFrom(given, exact) {
  const isRounded = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].some(power =>
    [Math.floor(exact * power + 0.5), Math.trunc(exact * power)].some(
      whole => Math.abs(given * power - whole) < 1e-6,
    ),
  );
  return isRounded && Math.abs(given - exact) <= 0.1 * Math.abs(exact);
}

const allNear = (given, targets, { near }) => given.every((number, i) => near(number, targets[i]));
const fill = (sentence, ...values) => sentence.replace(/\{\}/g, () => values.shift());
