// How readily the search reaches for each library function. One that isn't listed here has the cost `RARE`, so a new
// function is searched without being added.
import { type Id, shortName } from "../../../tree/types.ts";

const RARE = 6;

const BY_COST: [cost: number, names: string][] = [
  [2, "len is_empty contains min max abs sum map filter count any all find get trim to_upper to_lower words with"],
  [2, "to_float reverse sort keys values starts_with ends_with join without first last zip"],
  [3, "take drop sort_desc unique append product split replace to_string min_by max_by sort_by"],
  [3, "clamp index_of chars lines to_int sqrt is_digit flatten to_set to_list union intersect difference head tail"],
  [3, "sort_by_desc frequencies group_by map_values merge round"],
  [4, "sign pad_start pad_end times prepend flat_map take_while drop_while fold entries to_map unique_by partition"],
  [4, "floor ceil is_letter is_space to_fixed chunks windows"],
  [5, "pow gcd mod slice repeat enumerate step_by"],
  [8, "bit_and bit_or bit_xor shift_left shift_right div_floor code_point from_code_point"],
  [8, "exp log sin cos tan asin acos atan atan2"],
];

const COSTS = new Map(BY_COST.flatMap(([cost, names]) => names.split(" ").map((name) => [name, cost] as const)));
/** These give nothing that another spelling doesn't. */
const LEFT_OUT = new Set(["@string.string_length", "@list.range", "@list.each", "@map.to_list"]);

/** Undefined for a function that is never tried. */
export function libraryCostOf(id: Id): number | undefined {
  if (!/^@(any|int|float|list|map|set|string)\./.test(id) || LEFT_OUT.has(id)) return undefined;
  return COSTS.get(shortName(id)) ?? RARE;
}

/** Their Int argument after the first says how large the result is. */
export const GROWS_WITH_ARGUMENT = /\.(pow|shift_left|shift_right|repeat|times|pad_start|pad_end)$/;
