function Sum(xs: seq<int>): int {
  if xs == [] then 0 else Sum(xs[..|xs| - 1]) + xs[|xs| - 1]
}

method SplitBill(cents: int, people: int) returns (shares: seq<int>)
  requires cents >= 0 && people > 0
  ensures |shares| == people
  ensures Sum(shares) == cents
  ensures forall share :: share in shares ==> cents / people <= share <= cents / people + 1
{
  var base, extra := cents / people, cents % people;
  shares := [];
  var person := 0;
  while person < people
    invariant |shares| == person <= people
    invariant Sum(shares) == person * base + if person < extra then person else extra
    invariant forall share :: share in shares ==> base <= share <= base + 1
  {
    shares := shares + [if person < extra then base + 1 else base];
    person := person + 1;
  }
}
