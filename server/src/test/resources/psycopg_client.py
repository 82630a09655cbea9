import datetime as dt
import decimal
import uuid

import psycopg
from psycopg.types.json import Json, Jsonb

with psycopg.connect(autocommit=True) as db:
    values = [
        True, 1, 70_000, 2**40, 10**30, 1.5, decimal.Decimal("-0.00120"), "Zo\u00eb", b"\0\xff", None,
        dt.date(1999, 12, 31), dt.time(1, 2, 3, 4), dt.datetime(1969, 7, 20, 20, 17),
        dt.datetime(2024, 2, 29, 12, tzinfo=dt.timezone.utc), dt.timedelta(days=2, seconds=3),
        uuid.uuid4(), [1, None, 3], [[1, 2], [3, 4]], [1.5], [dt.date(2000, 1, 1)],
    ]
    for value in values:
        for marker, binary in (("%b", True), ("%b", False), ("%t", True)):
            if value != [[1, 2], [3, 4]] or marker == "%b":
                got = db.execute("SELECT " + marker, [value], binary=binary).fetchone()[0]
                assert got == value, (value, got, marker, binary)

    db.execute("CREATE TABLE t (id int PRIMARY KEY, doc jsonb, tags text[], mood enum('sad', 'glad'))")
    db.execute("INSERT INTO t VALUES (%s, %s, %s, %s)", [1, Json({"a": [1]}), ["a b", None], "glad"])
    db.execute("INSERT INTO t VALUES (%s, %b, %s, %s)", [2, Jsonb("x"), [], "sad"])
    rows = [(1, {"a": [1]}, ["a b", None], "glad"), (2, "x", [], "sad")]
    for binary in (False, True):
        got = db.execute("SELECT * FROM t WHERE id = ANY(%s) ORDER BY id", [[1, 2]], binary=binary).fetchall()
        assert got == rows, got

    db.execute("CREATE TABLE u (id int PRIMARY KEY, doc jsonb, tags text[], mood text)")
    for options in ("text", "csv", "binary"):
        with db.cursor().copy(f"COPY t TO STDOUT (FORMAT {options})") as source:
            data = b"".join(source)
        with db.cursor().copy(f"COPY u FROM STDIN (FORMAT {options})") as target:
            target.write(data)
        assert sorted(db.execute("DELETE FROM u RETURNING *").fetchall()) == rows, options

    db.cursor().executemany("INSERT INTO u (id) VALUES (%s)", [[n] for n in range(100)])
    try:
        with db.pipeline():
            db.execute("DELETE FROM u")
            db.execute("INSERT INTO t (id) VALUES (%s)", [1])
        raise AssertionError("the duplicate was taken")
    except psycopg.errors.UniqueViolation as error:
        assert error.diag.table_name == "t", error.diag.table_name

    with db.transaction():
        with db.transaction():
            db.execute("DELETE FROM u")
            raise psycopg.Rollback()
        with db.cursor(name="each") as cursor:
            cursor.itersize = 30
            cursor.execute("SELECT id FROM u WHERE id >= %s ORDER BY id", [10])
            assert [row[0] for row in cursor] == list(range(10, 100))

    db.execute("""CREATE PROCEDURE halve(IN n INT, OUT half INT) BEGIN ATOMIC SET half = n / 2; END""")
    for n in range(8):
        assert db.execute("CALL halve(%s, NULL)", [2 * n]).fetchone() == (n,)
print("done")
