predicate IsSorted(xs: seq<int>) {
  forall i, j :: 0 <= i <= j < |xs| ==> xs[i] <= xs[j]
}

method BinarySearch(xs: seq<int>, wanted: int) returns (result: int)
  requires IsSorted(xs)
  ensures -1 <= result < |xs|
  ensures result >= 0 ==> xs[result] == wanted
  ensures result == -1 ==> forall x :: x in xs ==> x != wanted
{
  var low, high := 0, |xs| - 1;
  while low <= high
    invariant 0 <= low <= high + 1 <= |xs|
    invariant forall i :: 0 <= i < |xs| && !(low <= i <= high) ==> xs[i] != wanted
  {
    var middle := (low + high) / 2;
    if xs[middle] == wanted { return middle; }
    if xs[middle] < wanted { low := middle + 1; } else { high := middle - 1; }
  }
  return -1;
}
