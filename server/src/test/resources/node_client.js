const assert = require('node:assert');
const { Pool } = require('pg');

async function main() {
  const pool = new Pool({ max: 4 });
  const made = await pool.query(`
    CREATE TABLE t (id serial PRIMARY KEY, name text UNIQUE, n int, at timestamptz, data bytea, tags text[], doc jsonb, ok bool);
    SELECT 1 AS one`);
  assert.deepStrictEqual(made.map(result => result.command), ['CREATE', 'SELECT']);

  const row = {
    id: 1, name: "O'Zo\u00eb", n: 0, at: new Date('2024-02-29T12:00:00.123Z'), data: Buffer.from([0, 255]),
    tags: ['a,b', null], doc: { a: [1] }, ok: true,
  };
  const inserted = await pool.query(
    'INSERT INTO t (name, n, at, data, tags, doc, ok) VALUES ($1, $2, $3, $4, $5, $6, $7) RETURNING *',
    Object.values(row).slice(1));
  assert.deepStrictEqual([inserted.rowCount, inserted.rows], [1, [row]]);
  await assert.rejects(pool.query('INSERT INTO t (name) VALUES ($1)', [row.name]), { code: '23505', table: 't' });

  const add = { name: 'add', text: 'UPDATE t SET n = n + $1 WHERE id = ANY($2)', values: [1, [1, 2]] };
  await Promise.all(Array.from({ length: 40 }, () => pool.query(add)));
  const client = await pool.connect();
  await client.query('BEGIN');
  await client.query(add);
  await client.query('ROLLBACK');
  client.release();
  assert.deepStrictEqual((await pool.query('SELECT n FROM t LIMIT $1', [1])).rows, [{ n: 40 }]);
  await pool.end();
  console.log('done');
}

main().catch(error => {
  console.error(error);
  process.exit(1);
});
