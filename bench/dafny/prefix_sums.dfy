method PrefixSums(xs: seq<int>) returns (sums: seq<int>)
  ensures |sums| == |xs| + 1
  ensures sums[0] == 0
  ensures forall i :: 0 <= i < |xs| ==> sums[i + 1] == sums[i] + xs[i]
{
  sums := [0];
  var total, k := 0, 0;
  while k < |xs|
    invariant 0 <= k <= |xs| && |sums| == k + 1
    invariant sums[0] == 0 && sums[k] == total
    invariant forall i :: 0 <= i < k ==> sums[i + 1] == sums[i] + xs[i]
  {
    total := total + xs[k];
    sums := sums + [total];
    k := k + 1;
  }
}
