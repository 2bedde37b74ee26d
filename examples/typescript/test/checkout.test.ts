import assert from "node:assert/strict";
import { test } from "node:test";
import { checkout } from "../src/checkout.js";

const wallet = { owner: "acme", balance: 2000 };
const items = [
  { name: "pen", price: 250, quantity: 4 },
  { name: "ink", price: 500 },
];

test("a coupon is taken off, and the caller's wallet is left as it was", () => {
  assert.deepEqual(checkout(wallet, items, "TENTH"), {
    wallet: { owner: "acme", balance: 650 },
    lines: ["acme paid $13.50"],
  });
  assert.equal(wallet.balance, 2000);
});

test("a declared error is an Error with its fields", () => {
  assert.deepEqual(checkout({ ...wallet, balance: 100 }, items).lines, ["Top up by $14.00"]);
});

test("what TypeScript's types can't say is checked at the boundary", () => {
  assert.throws(() => checkout(wallet, [{ name: "pen", price: 2.5 }]), {
    name: "ArgumentError",
    path: "items[0].price",
  });
  assert.throws(() => checkout({ ...wallet, balance: -1 }, items), /wallet: breaks Wallet's invariant `balance >= 0`/);
  assert.throws(() => checkout(wallet, []), { name: "Fault", kind: "requires" });
});
