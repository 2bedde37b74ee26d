import type { Coupon, Item } from "#mortise/shop/pricing.g.js";
import { Insufficient, pay, type Wallet } from "#mortise/shop/wallet.g.js";

const COUPONS = new Map<string, Coupon>([
  ["TENTH", { kind: "Percent", percent: 10 }],
  ["FIVER", { kind: "Fixed", cents: 500 }],
]);

const dollars = (cents: number): string => `$${(cents / 100).toFixed(2)}`;

export interface Receipt {
  wallet: Wallet;
  lines: string[];
}

export function checkout(wallet: Wallet, items: readonly Item.Input[], code = ""): Receipt {
  const lines: string[] = [];
  try {
    const paid = pay(wallet, items, COUPONS.get(code), {
      Audit: { record: (owner, cents) => lines.push(`${owner} paid ${dollars(cents)}`) },
    });
    return { wallet: paid, lines };
  } catch (error) {
    if (!(error instanceof Insufficient)) throw error;
    return { wallet, lines: [`Top up by ${dollars(error.missing)}`] };
  }
}
