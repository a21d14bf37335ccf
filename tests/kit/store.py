"""Making stores and snapshots, and asking any source the same questions."""
import contextlib
import sqlite3

from kit import run, run_json


def ingest(path, *words, **options):
    return run_json("ospf-pcap", "--db", path, *words, **options)


def query(path, sql):
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        return db.execute(sql).fetchall()


def snapshot(path, *words):
    path.write_text(run("ospf-lsdb", "--json", *words).stdout)
    return path


def answers(*words):
    """The database with its ages and completeness, and every router's table."""
    return run_json("ospf-lsdb", *words), run_json("ospf-spf", "--root", "all", *words)


def log(*words):
    return run("ospf-lsdb", "--log", "--json", *words).stdout.splitlines()
