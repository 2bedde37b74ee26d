method Divide(dividend: int, divisor: int) returns (quotient: int, rest: int)
  requires dividend >= 0 && divisor > 0
  ensures quotient * divisor + rest == dividend
  ensures 0 <= rest < divisor
{
  quotient, rest := 0, dividend;
  while rest >= divisor
    invariant rest >= 0 && quotient * divisor + rest == dividend
  {
    rest := rest - divisor;
    quotient := quotient + 1;
  }
}
