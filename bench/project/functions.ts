// The shapes of the generated program's functions. Each is written in both languages, in as many lines.

export interface Twin {
  mortise: string;
  typescript: string;
}

export interface Choices {
  /** The module's struct, enum and error. */
  item: string;
  stage: string;
  failure: string;
  /** The struct's two Int fields. */
  amount: string;
  size: string;
  number(): number;
  pick<T>(options: readonly T[]): T;
  /** Some function from Int to Int, most often another module's. */
  helper(): string;
  /** A name that no other function has. */
  name(verb: string): string;
}

const COMPARISONS = ["<", "<=", ">", ">="];

function total({ item, amount, size, number, pick, helper, name }: Choices): Twin {
  const [fn, test, adjust] = [name("total"), `item.${size} ${pick(COMPARISONS)} ${number()}`, helper()];
  return {
    mortise: `/// Adds up the ${amount} of the items that count.
pub fn ${fn}(items: List[${item}]) -> Int {
  var sum = 0
  for item in items {
    if ${test} {
      sum += ${adjust}(item.${amount}) * item.${size}
    }
  }
  sum
}
`,
    typescript: `/** Adds up the ${amount} of the items that count. */
export function ${fn}(items: ${item}[]): number {
  let sum = 0;
  for (const item of items) {
    if (${test}) {
      sum += ${adjust}(item.${amount}) * item.${size};
    }
  }
  return sum;
}
`,
  };
}

function search({ item, amount, size, pick, name }: Choices): Twin {
  const [fn, field] = [name("locate"), pick([amount, size])];
  return {
    mortise: `pub fn ${fn}(items: List[${item}], wanted: Int) -> Int? {
  var low = 0
  var high = items.len()
  while low < high {
    let middle = low + (high - low) / 2
    let found = items[middle].${field}
    if found == wanted { return middle }
    if found < wanted {
      low = middle + 1
    } else {
      high = middle
    }
  }
  none
}
`,
    typescript: `export function ${fn}(items: ${item}[], wanted: number): number | undefined {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = low + Math.trunc((high - low) / 2);
    const found = items[middle]!.${field};
    if (found === wanted) { return middle; }
    if (found < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return undefined;
}
`,
  };
}

function pipeline({ item, amount, size, number, pick, helper, name }: Choices): Twin {
  const [fn, adjust, count] = [name("list"), helper(), number()];
  const test = `${adjust}(item.${amount}) ${pick(COMPARISONS)} floor ${pick(["&&", "||"])} item.${size} > ${number()}`;
  return {
    mortise: `pub fn ${fn}(items: List[${item}], floor: Int) -> List[String] {
  items
    .filter(item => ${test})
    .sort_by(item => item.${size})
    .map(item => item.label.to_upper())
    .take(${count})
}
`,
    typescript: `export function ${fn}(items: ${item}[], floor: number): string[] {
  return items
    .filter((item) => ${test})
    .toSorted((a, b) => a.${size} - b.${size})
    .map((item) => item.label.toUpperCase())
    .slice(0, ${count});
}
`,
  };
}

function describe({ item, stage, number, pick, helper, name }: Choices): Twin {
  const [fn, limit, adjust, word] = [name("describe"), number(), helper(), pick(["overdue", "stalled", "at risk"])];
  return {
    mortise: `pub fn ${fn}(stage: ${stage}) -> String {
  match stage {
    Waiting${item} => "waiting"
    Active${item}(days) => if days > ${limit} { "${word}" } else { "active for \${days} days" }
    Closed${item}(reason, days) => "closed after \${${adjust}(days)} days: \${reason}"
  }
}
`,
    typescript: `export function ${fn}(stage: ${stage}): string {
  switch (stage.kind) {
    case "waiting": return "waiting";
    case "active": return stage.days > ${limit} ? "${word}" : \`active for \${stage.days} days\`;
    case "closed": return \`closed after \${${adjust}(stage.days)} days: \${stage.reason}\`;
  }
}
`,
  };
}

function withdraw({ item, failure, amount, number, name }: Choices): Twin {
  const [fn, safe, limit] = [name("take"), name("try_take"), number()];
  return {
    mortise: `pub fn ${fn}(item: ${item}, wanted: Int) -> ${item} ! [${failure}]
  requires 0 < wanted <= ${limit}
  ensures result.${amount} == item.${amount} - wanted
{
  if wanted > item.${amount} {
    throw ${failure} { missing: wanted - item.${amount} }
  }
  ${item} { ..item, ${amount}: item.${amount} - wanted }
}

pub fn ${safe}(item: ${item}) -> Int {
  try {
    ${fn}(item, ${limit})?.${amount}
  } catch short: ${failure} {
    -short.missing
  }
}
`,
    typescript: `export function ${fn}(item: ${item}, wanted: number): ${item} {
  if (!(0 < wanted && wanted <= ${limit})) throw new RangeError("wanted");
  if (wanted > item.${amount}) {
    throw new ${failure}(wanted - item.${amount});
  }
  const result = { ...item, ${amount}: item.${amount} - wanted };
  if (result.${amount} !== item.${amount} - wanted) throw new RangeError("result");
  return result;
}

export function ${safe}(item: ${item}): number {
  try {
    return ${fn}(item, ${limit}).${amount};
  } catch (short) {
    if (short instanceof ${failure}) return -short.missing; else throw short;
  }
}
`,
  };
}

function tally({ item, amount, size, number, pick, name }: Choices): Twin {
  const [fn, field, shortest] = [name("tally"), pick([amount, size]), number() % 6];
  return {
    mortise: `pub fn ${fn}(items: List[${item}]) -> Map[String, Int] {
  var totals: Map[String, Int] = {}
  for item in items {
    for tag in item.tags {
      if tag.len() <= ${shortest} { continue }
      totals[tag] = (totals.get(tag) ?? 0) + item.${field}
    }
  }
  totals
}
`,
    typescript: `export function ${fn}(items: ${item}[]): Map<string, number> {
  const totals: Map<string, number> = new Map();
  for (const item of items) {
    for (const tag of item.tags) {
      if (tag.length <= ${shortest}) { continue; }
      totals.set(tag, (totals.get(tag) ?? 0) + item.${field});
    }
  }
  return totals;
}
`,
  };
}

function report({ item, amount, number, pick, helper, name }: Choices): Twin {
  const [fn, width, adjust, separator] = [name("print"), number() % 40, helper(), pick([", ", " / ", " "])];
  return {
    mortise: `pub fn ${fn}(item: ${item}) uses [Console] {
  let title = item.label.trim().pad_end(${width})
  let tags = item.tags.join("${separator}")
  println("\${title} \${${adjust}(item.${amount})} (\${tags})")
  if item.note != none {
    println("  " + item.note.to_lower())
  }
}
`,
    typescript: `export function ${fn}(item: ${item}): void {
  const title = item.label.trim().padEnd(${width});
  const tags = item.tags.join("${separator}");
  console.log(\`\${title} \${${adjust}(item.${amount})} (\${tags})\`);
  if (item.note !== undefined) {
    console.log("  " + item.note.toLowerCase());
  }
}
`,
  };
}

function best({ pick, name }: Choices): Twin {
  const [fn, comparison] = [name("best"), pick(COMPARISONS)];
  return {
    mortise: `pub fn ${fn}[T](options: List[T], start: T, rate: fn(T) -> Int) -> (T, Int) {
  var chosen = start
  for option in options {
    if rate(option) ${comparison} rate(chosen) { chosen = option }
  }
  (chosen, rate(chosen))
}
`,
    typescript: `export function ${fn}<T>(options: T[], start: T, rate: (option: T) => number): [T, number] {
  let chosen = start;
  for (const option of options) {
    if (rate(option) ${comparison} rate(chosen)) { chosen = option; }
  }
  return [chosen, rate(chosen)];
}
`,
  };
}

function create({ item, amount, size, number, pick, helper, name }: Choices): Twin {
  const [fn, separator, adjust, fallback] = [name("read"), pick([",", ";", "|"]), helper(), number()];
  return {
    mortise: `// Unreadable numbers fall back to ${fallback}.
pub fn ${fn}(line: String) -> ${item}? {
  let cells = line.split("${separator}").map(cell => cell.trim())
  if cells.len() < 3 { return none }
  ${item} {
    label: cells[0],
    ${amount}: ${adjust}(cells[1].to_int() ?? ${fallback}),
    ${size}: cells[2].len(),
    tags: cells.drop(3),
    note: cells.last(),
  }
}
`,
    typescript: `// Unreadable numbers fall back to ${fallback}.
export function ${fn}(line: string): ${item} | undefined {
  const cells = line.split("${separator}").map((cell) => cell.trim());
  if (cells.length < 3) { return undefined; }
  return {
    label: cells[0]!,
    ${amount}: ${adjust}(Number.parseInt(cells[1]!) || ${fallback}),
    ${size}: cells[2]!.length,
    tags: cells.slice(3),
    note: cells.at(-1),
  };
}
`,
  };
}

/** Straight-line arithmetic, of a different length and shape each time. */
function formula({ number, pick, helper, name }: Choices): Twin {
  const fn = name("estimate");
  const known = ["base", "rate"];
  const term = () =>
    pick([pick(known), `${number()}`, `${helper()}(${pick(known)})`, `(${pick(known)} - ${number()})`]);
  const steps = ["scaled", "shifted", "spread", "margin", "buffer", "rounded"]
    .slice(0, 2 + (number() % 5))
    .map((local) => {
      const step = `${local} = ${known.at(-1)} ${pick(["+", "-", "*"])} ${term()} ${pick(["+", "-", "*"])} ${term()}`;
      known.push(local);
      return step;
    });
  return {
    mortise: `pub fn ${fn}(base: Int, rate: Int) -> Int {
${steps.map((step) => `  let ${step}`).join("\n")}
  max(base, ${known.at(-1)})
}
`,
    typescript: `export function ${fn}(base: number, rate: number): number {
${steps.map((step) => `  const ${step};`).join("\n")}
  return Math.max(base, ${known.at(-1)});
}
`,
  };
}

export const SHAPES = [total, search, pipeline, describe, withdraw, tally, report, best, create, formula];
