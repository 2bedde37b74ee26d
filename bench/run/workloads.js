// The algorithms of workloads.mort, as one would write them in JavaScript.

const nextRandom = (seed) => (seed * 48271) % 2147483647;

function randomList(n) {
  const xs = [];
  let seed = 1;
  for (let i = 0; i < n; i++) {
    seed = nextRandom(seed);
    xs.push(seed % 1000000);
  }
  return xs;
}

function checksum(xs) {
  let total = 0;
  for (const x of xs) total = (total * 31 + x) % 1000003;
  return total;
}

export function recursion(n) {
  return n < 2 ? n : recursion(n - 1) + recursion(n - 2);
}

export function integers(n) {
  let longest = 0;
  for (let start = 1; start < n; start++) {
    let x = start;
    let length = 1;
    while (x !== 1) {
      x = x % 2 === 0 ? x / 2 : 3 * x + 1;
      length++;
    }
    if (length > longest) longest = length;
  }
  return longest;
}

export function floats(n) {
  let inside = 0;
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const cr = (2 * column) / n - 1.5;
      const ci = (2 * row) / n - 1;
      let zr = 0;
      let zi = 0;
      let round = 0;
      while (round < 100 && zr * zr + zi * zi <= 4) {
        const next = zr * zr - zi * zi + cr;
        zi = 2 * zr * zi + ci;
        zr = next;
        round++;
      }
      if (round === 100) inside++;
    }
  }
  return inside;
}

export function sieve(n) {
  const isPrime = new Array(n + 1).fill(true);
  let count = 0;
  for (let i = 2; i <= n; i++) {
    if (!isPrime[i]) continue;
    count++;
    for (let multiple = i * i; multiple <= n; multiple += i) isPrime[multiple] = false;
  }
  return count;
}

function mergeSort(xs) {
  if (xs.length < 2) return xs;
  const left = mergeSort(xs.slice(0, xs.length >> 1));
  const right = mergeSort(xs.slice(xs.length >> 1));
  const merged = [];
  let i = 0;
  let j = 0;
  while (i < left.length || j < right.length) {
    if (j === right.length || (i < left.length && left[i] <= right[j])) merged.push(left[i++]);
    else merged.push(right[j++]);
  }
  return merged;
}

export const sort = (n) => checksum(mergeSort(randomList(n)));

export function counting(n) {
  const words = Array.from({ length: 5000 }, (_, i) => `word${i}`);
  const counts = new Map();
  let seed = 1;
  for (let i = 0; i < n; i++) {
    seed = nextRandom(seed);
    const word = words[seed % 5000];
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  let squares = 0;
  for (const count of counts.values()) squares += count * count;
  return squares;
}

export function strings(n) {
  let text = "";
  let seed = 1;
  for (let i = 0; i < n; i++) {
    seed = nextRandom(seed);
    text += "abc"[seed % 3];
  }
  let encoded = "";
  let start = 0;
  for (let i = 1; i <= text.length; i++) {
    if (i === text.length || text[i] !== text[start]) {
      encoded += `${i - start}${text[start]} `;
      start = i;
    }
  }
  return encoded.split(" ").filter((run) => run.startsWith("3")).length + encoded.length;
}

function withKey(tree, key) {
  if (tree === null) return { left: null, key, right: null };
  if (key < tree.key) return { left: withKey(tree.left, key), key: tree.key, right: tree.right };
  if (key > tree.key) return { left: tree.left, key: tree.key, right: withKey(tree.right, key) };
  return tree;
}

const depths = (tree, depth) =>
  tree === null ? 0 : depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1);

export function trees(n) {
  let tree = null;
  for (const key of randomList(n)) tree = withKey(tree, key);
  return depths(tree, 1);
}

export function table(n) {
  const digits = randomList(2 * n).map((x) => x % 10);
  const best = Array.from({ length: n + 1 }, () => new Array(n + 1).fill(0));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      best[i + 1][j + 1] = digits[i] === digits[n + j] ? best[i][j] + 1 : Math.max(best[i][j + 1], best[i + 1][j]);
    }
  }
  return best[n][n];
}

export function structs(n) {
  const particles = Array.from({ length: 1000 }, (_, i) => ({ x: 1 + i / 1000, y: 0, vx: 0, vy: 1 }));
  for (let tick = 0; tick < n; tick++) {
    for (const particle of particles) {
      const squared = particle.x * particle.x + particle.y * particle.y;
      const pull = 0.01 / (squared * Math.sqrt(squared));
      particle.vx -= particle.x * pull;
      particle.vy -= particle.y * pull;
      particle.x += particle.vx * 0.01;
      particle.y += particle.vy * 0.01;
    }
  }
  return particles.filter((particle) => particle.x > 0).length;
}

export function pipeline(n) {
  const xs = randomList(10000);
  let total = 0;
  for (let round = 0; round < n; round++) {
    total += xs
      .filter((x) => x % 3 !== 0)
      .map((x) => Math.trunc(x / 2) + round)
      .reduce((sum, x) => (sum + x) % 1000003, 0);
  }
  return total;
}
