predicate IsSorted(xs: seq<int>) {
  forall i, j :: 0 <= i <= j < |xs| ==> xs[i] <= xs[j]
}

method MergeSorted(left: seq<int>, right: seq<int>) returns (merged: seq<int>)
  requires IsSorted(left) && IsSorted(right)
  ensures IsSorted(merged)
  ensures |merged| == |left| + |right|
  ensures multiset(merged) == multiset(left) + multiset(right)
{
  merged := [];
  var i, j := 0, 0;
  while i < |left| || j < |right|
    invariant 0 <= i <= |left| && 0 <= j <= |right| && |merged| == i + j
    invariant IsSorted(merged)
    invariant |merged| > 0 && i < |left| ==> merged[|merged| - 1] <= left[i]
    invariant |merged| > 0 && j < |right| ==> merged[|merged| - 1] <= right[j]
    invariant multiset(merged) == multiset(left[..i]) + multiset(right[..j])
    decreases |left| - i + |right| - j
  {
    if j == |right| || (i < |left| && left[i] <= right[j]) {
      assert left[..i + 1] == left[..i] + [left[i]];
      merged := merged + [left[i]];
      i := i + 1;
    } else {
      assert right[..j + 1] == right[..j] + [right[j]];
      merged := merged + [right[j]];
      j := j + 1;
    }
  }
  assert left[..i] == left && right[..j] == right;
}

method MergeSort(xs: seq<int>) returns (result: seq<int>)
  ensures IsSorted(result)
  ensures |result| == |xs|
  ensures multiset(result) == multiset(xs)
  decreases |xs|
{
  if |xs| <= 1 { return xs; }
  var half := |xs| / 2;
  assert xs == xs[..half] + xs[half..];
  var left := MergeSort(xs[..half]);
  var right := MergeSort(xs[half..]);
  result := MergeSorted(left, right);
}
