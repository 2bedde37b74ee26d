method LinearSearch(xs: seq<int>, wanted: int) returns (result: int)
  ensures 0 <= result <= |xs|
  ensures result < |xs| ==> xs[result] == wanted
  ensures forall j :: 0 <= j < result ==> xs[j] != wanted
{
  var i := 0;
  while i < |xs| && xs[i] != wanted
    invariant 0 <= i <= |xs|
    invariant forall j :: 0 <= j < i ==> xs[j] != wanted
  {
    i := i + 1;
  }
  return i;
}
