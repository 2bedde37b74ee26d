"""Uses the module built from bank.mort as a Python programmer would. interface.test.ts runs this."""
import datetime
import pickle
import sys
import threading
import tracemalloc
import typing
import unittest

import bank
from bank import Account, Fault, Insufficient, Leaf, Node, Some


class Interface(unittest.TestCase):
    def fault(self, call, *args):
        with self.assertRaises(Fault) as raised:
            call(*args)
        return raised.exception

    def test_values_are_ordinary(self):
        self.assertEqual(bank.withdraw(Account("a", 5, opened=None), amount=2), Account("a", 3, ["new"], None))
        self.assertEqual(bank.insert(bank.insert(Leaf(), "b"), "a"), Node(Node(Leaf(), "a", Leaf()), "b", Leaf()))
        self.assertEqual([bank.sum([4]), bank.sum(list=(4,), from_=range(3))], [7, 7])
        self.assertEqual(list(bank.index({(2, 1): {1, 2.5}}).items()), [((0,), set()), ((2, 1), {1.0, 2.5})])
        self.assertEqual([bank.front([]), bank.front([None]), bank.front([1])], [None, Some(None), 1])
        self.assertEqual(bank.greet({"name": "Ada", "age": 1}).text, "hello Ada")
        epoch = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
        self.assertEqual(bank.later(epoch, datetime.timedelta(seconds=1)), 1000)
        self.assertEqual({type(row) for row in bank.rows(list(range(500)))}, {list})

    def test_hints_and_docs(self):
        self.assertEqual(typing.get_type_hints(bank.withdraw), {"account": Account, "amount": int, "return": Account})
        self.assertRegex(bank.withdraw.__doc__, r"(?s)^Takes `amount`.*Requires:\s+amount > 0.*Raises:\s+Insufficient")
        self.assertEqual([name for name in bank.__all__ if not hasattr(bank, name)], [])

    def test_nothing_is_shared_with_the_caller(self):
        row = [1]
        rows, add = bank.rows(row), bank.adder(row)
        rows[0].append(9)
        row.append(2)
        bank.fees().clear()
        Account("a", opened=None).tags.clear()
        bank.or_missing(lambda fees: fees.pop())
        self.assertEqual([row, rows[1], add(5), bank.fees()], [[1, 2], [1, 0], [1, 5], [1, 2]])
        self.assertEqual(Account("a", opened=None).tags, ["new"])

    def test_arguments_are_checked(self):
        for call, message in [
            (lambda: bank.sum([1, True]), "list[1]: expected an int, found bool True"),
            (lambda: bank.sum("12"), "list: expected a list, found str '12'"),
            (lambda: bank.withdraw(Account("\ud800", opened=None), 1), "account.owner: expected a str without surrogates"),
            (lambda: bank.insert(None, 1), "tree: expected Leaf or Node, found NoneType"),
            (lambda: bank.greet({}), "who.name: expected a str, found nothing"),
            (lambda: bank.later(datetime.datetime(2000, 1, 1), 0), "time: expected a datetime with a time zone"),
            (lambda: bank.adder([])("x"), "argument 1: expected an int"),
            (lambda: bank.or_missing(lambda _: "x"), "attempt(...): expected an int"),
            (lambda: Account("a"), "the field opened is missing"),
        ]:
            with self.assertRaises(TypeError) as raised:
                call()
            self.assertIn(message, str(raised.exception))
        self.assertEqual(self.fault(bank.withdraw, Account("a", -1, opened=None), 1).kind, "invariant")
        broken = self.fault(bank.withdraw, Account("a", opened=None), 0)
        self.assertEqual(str(broken), "This call breaks what `withdraw` requires: `amount > 0` is false with amount = 0.")
        self.assertEqual([self.fault(bank.item, [1], at).kind for at in (-1, 1)], ["index", "index"])

    def test_errors(self):
        with self.assertRaises(Insufficient) as raised:
            bank.withdraw(Account("a", opened=None), 2)
        self.assertEqual(str(raised.exception), "Insufficient { missing: 2 }")
        self.assertEqual(pickle.loads(pickle.dumps(raised.exception)).missing, 2)
        self.assertEqual(bank.or_missing(lambda _: bank.withdraw(Account("a", opened=None), 3)), 3)
        with self.assertRaises(KeyError):
            bank.or_missing(lambda _: {}["own"])

    def test_effects(self):
        self.assertEqual(self.fault(bank.approved, 1).kind, "denied")

        def refuse(url, headers, timeout):
            raise bank.Timeout()

        with bank.handling({"Audit.approve": lambda amount: amount + threading.active_count() - 1, "Http.get": refuse}):
            self.assertEqual([bank.approved(4), self.fault(bank.approved, 0).kind], [4, "ensures"])
            self.assertEqual(bank.fetched("x"), "failed")
        with self.assertRaisesRegex(ValueError, "Audit.approve"):
            bank.handling({"Audit.typo": print})

    def test_deep_recursion_leaves_the_limit_as_it_was(self):
        limit = sys.getrecursionlimit()
        self.assertEqual([bank.depth(50_000), sys.getrecursionlimit()], [50_000, limit])

    def test_loops_copy_no_long_list(self):
        """A copy shows as a peak of memory that is gone again by the next round."""
        peaks, item = [], bank._item

        def watch(xs, at):
            now, peak = tracemalloc.get_traced_memory()
            peaks.append(peak - now)
            tracemalloc.reset_peak()
            return item(xs, at)

        bank._item = watch
        tracemalloc.start()
        try:
            self.assertEqual(bank.churn(2000), 4000)
        finally:
            tracemalloc.stop()
            bank._item = item
        self.assertLess(len([peak for peak in peaks if peak > 4000]), 20)


unittest.main()
