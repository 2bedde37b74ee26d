predicate IsSorted(xs: seq<int>) {
  forall i, j :: 0 <= i <= j < |xs| ==> xs[i] <= xs[j]
}

method InsertionSort(xs: seq<int>) returns (items: seq<int>)
  ensures IsSorted(items)
  ensures |items| == |xs|
  ensures multiset(items) == multiset(xs)
{
  items := xs;
  var i := 1;
  while i < |items|
    invariant 1 <= i && |items| == |xs| && multiset(items) == multiset(xs)
    invariant forall a, b :: 0 <= a <= b < i && b < |items| ==> items[a] <= items[b]
  {
    var j := i;
    while j > 0 && items[j - 1] > items[j]
      invariant 0 <= j <= i && |items| == |xs| && multiset(items) == multiset(xs)
      invariant forall a, b :: 0 <= a <= b <= i && b != j ==> items[a] <= items[b]
    {
      var moved := items[j];
      items := items[j := items[j - 1]];
      items := items[j - 1 := moved];
      j := j - 1;
    }
    i := i + 1;
  }
}
