datatype Tree = Leaf | Node(Tree, int, Tree)

function Keys(tree: Tree): set<int> {
  match tree
  case Leaf => {}
  case Node(left, key, right) => Keys(left) + Keys(right) + {key}
}

predicate IsOrdered(tree: Tree) {
  match tree
  case Leaf => true
  case Node(left, key, right) => IsOrdered(left) && IsOrdered(right)
    && (forall k :: k in Keys(left) ==> k < key)
    && (forall k :: k in Keys(right) ==> k > key)
}

function method Put(tree: Tree, added: int): Tree
  requires IsOrdered(tree)
  ensures IsOrdered(Put(tree, added))
  ensures Keys(Put(tree, added)) == Keys(tree) + {added}
{
  match tree
  case Leaf => Node(Leaf, added, Leaf)
  case Node(left, key, right) =>
    if added < key then Node(Put(left, added), key, right)
    else if added > key then Node(left, key, Put(right, added))
    else tree
}

function method Has(tree: Tree, wanted: int): bool
  requires IsOrdered(tree)
  ensures Has(tree, wanted) == (wanted in Keys(tree))
{
  match tree
  case Leaf => false
  case Node(left, key, right) => if wanted < key then Has(left, wanted) else wanted == key || Has(right, wanted)
}
