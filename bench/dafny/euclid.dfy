function CommonDivisor(a: int, b: int): int
  requires a > 0 && b > 0
{
  if a == b then a else if a > b then CommonDivisor(a - b, b) else CommonDivisor(a, b - a)
}

method Euclid(a: int, b: int) returns (result: int)
  requires a > 0 && b > 0
  ensures result == CommonDivisor(a, b)
  ensures 0 < result <= a && result <= b
{
  var x, y := a, b;
  while x != y
    invariant 0 < x <= a && 0 < y <= b
    invariant CommonDivisor(x, y) == CommonDivisor(a, b)
    decreases x + y
  {
    if x > y { x := x - y; } else { y := y - x; }
  }
  return x;
}
