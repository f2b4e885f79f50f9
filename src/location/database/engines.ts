/** The npm package that speaks to an engine. */
export type DatabaseDriver = 'pg' | 'mysql2' | 'better-sqlite3' | 'mssql' | 'oracledb' | 'mongodb' | 'node-firebird';

export interface Engine {
  readonly canonical: string;
  readonly port: number | undefined;
  readonly driver: DatabaseDriver | undefined;
}

type Row = readonly [canonical: string, port: number | undefined, driver?: DatabaseDriver, aliases?: readonly string[]];

const ROWS: readonly Row[] = [
  ['cassandra', 9160],
  ['cockroach', 26257, 'pg', ['cockroachdb']],
  ['couchdb', 5984, undefined, ['couch']],
  ['cubrid', 33000],
  ['db2', 50000],
  ['derby', 1527],
  ['exasol', 8563],
  ['firebird', 3050, 'node-firebird'],
  ['hive', 10000],
  ['impala', 21000],
  ['informix', 1526],
  ['ingres', 1524],
  ['interbase', 3050],
  ['ldapdb', undefined],
  ['maxdb', 7673, undefined, ['max']],
  ['monetdb', 50000, undefined, ['monet']],
  ['mongodb', 27017, 'mongodb', ['mongo']],
  ['mssql', 1433, 'mssql', ['sqlserver']],
  ['mysql', 3306, 'mysql2', ['maria', 'mariadb']],
  ['oracle', 1521, 'oracledb'],
  ['pg', 5432, 'pg', ['pgsql', 'pgxc', 'postgres', 'postgresql', 'postgresxc', 'redshift']],
  ['snowflake', 443],
  ['sqlite', undefined, 'better-sqlite3', ['sqlite3']],
  ['sybase', 2638],
  ['teradata', 1025],
  ['unify', 27117],
  ['vertica', 5433],
];

/** YugabyteDB is PostgreSQL with another default port. */
const YUGABYTE: Engine = { canonical: 'pg', port: 5433, driver: 'pg' };

export const ENGINES: ReadonlyMap<string, Engine> = new Map([
  ...ROWS.flatMap(([canonical, port, driver, aliases = []]) =>
    [canonical, ...aliases].map((name) => [name, { canonical, port, driver }] as const),
  ),
  ['yugabyte', YUGABYTE],
  ['yugabytedb', YUGABYTE],
]);
