// The variables of one Python function. Python has no block scope, so a variable that would hide another gets a
// suffix. Once its block has ended, a name can be given again to a variable of the same type.
import type { Local } from "../../../tree/expr.ts";
import { typeKey } from "../../../tree/types.ts";
import { firstFree, identifier } from "../text/identifiers.ts";

export class Variables {
  /** The type of each name that this function has assigned. */
  private readonly types = new Map<string, string>();
  private readonly names = new Map<number, string>();
  private readonly live = new Set<string>();
  private readonly blocks: string[][] = [];
  /** Assigned once in a call, so that a closure can read them where they are. */
  private readonly settled = new Set<number>();
  /** The function's statements can run more than once in a call. */
  repeats = false;

  constructor(
    private readonly reserved: ReadonlySet<string>,
    /** Every name given out, here and in the functions inside. */
    readonly given = new Set<string>(),
    private readonly outer?: Variables,
  ) {}

  nested(): Variables {
    const inner = new Variables(this.reserved, this.given, this);
    inner.repeats = true;
    return inner;
  }

  private isLive(name: string): boolean {
    return this.live.has(name) || (this.outer?.isLive(name) ?? this.reserved.has(name));
  }

  private take(wish: string, type: string, isReusable: boolean): string {
    const isTaken = (name: string) =>
      this.isLive(name) || (this.types.has(name) && (!isReusable || this.types.get(name) !== type));
    const name = firstFree(this.reserved.has(wish) ? `${wish}_` : wish, isTaken);
    this.types.set(name, type);
    this.live.add(name);
    this.given.add(name);
    return name;
  }

  /** `isNew` where this function has had no variable of that name yet. */
  declare(local: Local): { name: string; isNew: boolean } {
    const before = this.types.size;
    const name = this.take(identifier(local.name), typeKey(local.type), true);
    this.names.set(local.id, name);
    this.blocks.at(-1)?.push(name);
    if (this.blocks.length === 0 && !this.repeats && !local.mutable) this.settled.add(local.id);
    return { name, isNew: this.types.size > before };
  }

  /** Its name is never shared, because its assignment may be put in front of code that is written already. */
  temporary(wish: string): string {
    return this.take(wish, "", false);
  }

  /** What is declared during `write` is out of scope afterwards. */
  scoped<T>(write: () => T): T {
    this.blocks.push([]);
    const result = write();
    for (const name of this.blocks.pop() ?? []) this.live.delete(name);
    return result;
  }

  nameOf(local: Local): string {
    const name = this.names.get(local.id) ?? this.outer?.nameOf(local);
    if (name === undefined) throw new Error(`${local.name} isn't declared`);
    return name;
  }

  isSettled(local: Local): boolean {
    return this.names.has(local.id) ? this.settled.has(local.id) : (this.outer?.isSettled(local) ?? false);
  }
}
