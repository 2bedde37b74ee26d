predicate IsSorted(xs: seq<int>) {
  forall i, j :: 0 <= i <= j < |xs| ==> xs[i] <= xs[j]
}

method HasPair(xs: seq<int>, target: int) returns (result: bool)
  requires IsSorted(xs)
  ensures result == exists i, j :: 0 <= i < j < |xs| && xs[i] + xs[j] == target
{
  var low, high := 0, |xs| - 1;
  while low < high
    invariant 0 <= low && high < |xs|
    invariant forall i, j :: 0 <= i < j < |xs| && xs[i] + xs[j] == target ==> low <= i && j <= high
  {
    var total := xs[low] + xs[high];
    if total == target { return true; }
    if total < target { low := low + 1; } else { high := high - 1; }
  }
  return false;
}
