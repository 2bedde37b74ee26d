"""The algorithms of workloads.mort, as one would write them in Python. Usage: workloads.py NAME SIZE"""

import json
import math
import sys
import time
from dataclasses import dataclass


def next_random(seed):
    return seed * 48271 % 2147483647


def random_list(n):
    xs = []
    seed = 1
    for _ in range(n):
        seed = next_random(seed)
        xs.append(seed % 1000000)
    return xs


def checksum(xs):
    total = 0
    for x in xs:
        total = (total * 31 + x) % 1000003
    return total


def recursion(n):
    return n if n < 2 else recursion(n - 1) + recursion(n - 2)


def integers(n):
    longest = 0
    for x in range(1, n):
        length = 1
        while x != 1:
            x = x // 2 if x % 2 == 0 else 3 * x + 1
            length += 1
        if length > longest:
            longest = length
    return longest


def floats(n):
    inside = 0
    for row in range(n):
        for column in range(n):
            cr = 2.0 * column / n - 1.5
            ci = 2.0 * row / n - 1.0
            zr = zi = 0.0
            rounds = 0
            while rounds < 100 and zr * zr + zi * zi <= 4.0:
                zr, zi = zr * zr - zi * zi + cr, 2.0 * zr * zi + ci
                rounds += 1
            if rounds == 100:
                inside += 1
    return inside


def sieve(n):
    is_prime = [True] * (n + 1)
    count = 0
    for i in range(2, n + 1):
        if is_prime[i]:
            count += 1
            for multiple in range(i * i, n + 1, i):
                is_prime[multiple] = False
    return count


def merge_sort(xs):
    if len(xs) < 2:
        return xs
    left = merge_sort(xs[: len(xs) // 2])
    right = merge_sort(xs[len(xs) // 2 :])
    merged = []
    i = j = 0
    while i < len(left) or j < len(right):
        if j == len(right) or (i < len(left) and left[i] <= right[j]):
            merged.append(left[i])
            i += 1
        else:
            merged.append(right[j])
            j += 1
    return merged


def sort(n):
    return checksum(merge_sort(random_list(n)))


def counting(n):
    words = [f"word{i}" for i in range(5000)]
    counts = {}
    seed = 1
    for _ in range(n):
        seed = next_random(seed)
        word = words[seed % 5000]
        counts[word] = counts.get(word, 0) + 1
    return sum(count * count for count in counts.values())


def strings(n):
    letters = []
    seed = 1
    for _ in range(n):
        seed = next_random(seed)
        letters.append("abc"[seed % 3])
    text = "".join(letters)
    runs = []
    start = 0
    for i in range(1, len(text) + 1):
        if i == len(text) or text[i] != text[start]:
            runs.append(f"{i - start}{text[start]} ")
            start = i
    encoded = "".join(runs)
    return sum(run.startswith("3") for run in encoded.split(" ")) + len(encoded)


def with_key(tree, key):
    if tree is None:
        return (None, key, None)
    left, here, right = tree
    if key < here:
        return (with_key(left, key), here, right)
    if key > here:
        return (left, here, with_key(right, key))
    return tree


def depths(tree, depth):
    return 0 if tree is None else depth + depths(tree[0], depth + 1) + depths(tree[2], depth + 1)


def trees(n):
    tree = None
    for key in random_list(n):
        tree = with_key(tree, key)
    return depths(tree, 1)


def table(n):
    digits = [x % 10 for x in random_list(2 * n)]
    best = [[0] * (n + 1) for _ in range(n + 1)]
    for i in range(n):
        for j in range(n):
            best[i + 1][j + 1] = best[i][j] + 1 if digits[i] == digits[n + j] else max(best[i][j + 1], best[i + 1][j])
    return best[n][n]


@dataclass(slots=True)
class Particle:
    x: float
    y: float
    vx: float
    vy: float


def structs(n):
    particles = [Particle(1.0 + i / 1000.0, 0.0, 0.0, 1.0) for i in range(1000)]
    for _ in range(n):
        for particle in particles:
            squared = particle.x * particle.x + particle.y * particle.y
            pull = 0.01 / (squared * math.sqrt(squared))
            particle.vx -= particle.x * pull
            particle.vy -= particle.y * pull
            particle.x += particle.vx * 0.01
            particle.y += particle.vy * 0.01
    return sum(particle.x > 0.0 for particle in particles)


def pipeline(n):
    xs = random_list(10000)
    total = 0
    for offset in range(n):
        folded = 0
        for x in [x // 2 + offset for x in xs if x % 3 != 0]:
            folded = (folded + x) % 1000003
        total += folded
    return total


workload = globals()[sys.argv[1]]
began = time.perf_counter()
answer = workload(int(sys.argv[2]))
print(json.dumps({"answer": answer, "ms": (time.perf_counter() - began) * 1000}))
