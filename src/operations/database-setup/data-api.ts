// Supabase serves the schema `public` on the internet as the roles `anon` and `authenticated`, and its default
// privileges give them every right on each new table, sequence and function there.
import type { QueryRunner } from 'typeorm';

const OUR_TABLES = `
  SELECT oid, relowner, relacl, relrowsecurity FROM pg_class
  WHERE relnamespace = quote_ident(current_schema())::regnamespace AND relkind IN ('r', 'v') AND relname = ANY($1)`;

/**
 * The grants to those roles that nobody chose: all rights, or just the default privileges. A narrower grant is the
 * operator's own, and so is one on a table that has a row-level security policy.
 */
const BLANKET_GRANTS = `
  WITH tables AS (${OUR_TABLES}),
  objects (kind, name, owner, acl, default_type, all_rights) AS (
    SELECT 'TABLE', oid::regclass::text, relowner, relacl, 'r', '{SELECT,INSERT,UPDATE,DELETE,TRUNCATE}'::text[]
    FROM tables WHERE NOT (relrowsecurity AND EXISTS (SELECT FROM pg_policy WHERE polrelid = tables.oid))
    UNION ALL
    SELECT 'SEQUENCE', oid::regclass::text, relowner, relacl, 'S', '{USAGE,SELECT,UPDATE}' FROM pg_class
    WHERE relkind = 'S' AND oid IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass
      AND refclassid = 'pg_class'::regclass AND refobjid IN (SELECT oid FROM tables))
    UNION ALL
    SELECT 'FUNCTION', oid::regprocedure::text, proowner, proacl, 'f', '{EXECUTE}' FROM pg_proc
    WHERE oid IN (SELECT to_regprocedure(quote_ident(current_schema()) || '.' || unnest($2::text[]))))
  SELECT kind, name, rolname::text AS role FROM objects, pg_roles,
    LATERAL (SELECT ARRAY(
      SELECT privilege_type FROM aclexplode(acl) WHERE grantee = pg_roles.oid AND grantor = owner ORDER BY 1
    ) AS rights) held
  WHERE rolname IN ('anon', 'authenticated') AND pg_roles.oid <> owner AND pg_has_role(owner, 'USAGE')
    AND rights <> '{}' AND (rights @> all_rights OR rights = ARRAY(
      SELECT DISTINCT privilege_type FROM pg_default_acl, aclexplode(defaclacl)
      WHERE defaclrole = owner AND defaclobjtype::text = default_type AND grantee = pg_roles.oid
        AND defaclnamespace IN (0, quote_ident(current_schema())::regnamespace) ORDER BY 1))`;

/** Roles that may write to one of the tables. */
const WRITERS = `
  SELECT oid::regrole::text AS role FROM pg_roles WHERE NOT rolsuper AND EXISTS (
    SELECT FROM (${OUR_TABLES}) tables WHERE has_any_column_privilege(pg_roles.oid, tables.oid, 'INSERT, UPDATE'))`;

interface Grant {
  kind: 'TABLE' | 'SEQUENCE' | 'FUNCTION';
  name: string;
  role: string;
}

/**
 * Takes those rights back. It runs at each start, since loading a dump or a later `GRANT ALL ON ALL TABLES` opens the
 * tables again. When nothing is open it only reads the catalog.
 */
export async function closeToDataApi(runner: QueryRunner, tables: string[], functions: string[]): Promise<void> {
  const grants = await runner.manager.query<Grant[]>(BLANKET_GRANTS, [tables, functions]);
  if (grants.length === 0) return;
  const onData = grants.filter(({ kind }) => kind !== 'FUNCTION');
  await runner.query(onData.map(({ kind, name, role }) => `REVOKE ALL ON ${kind} ${name} FROM ${role};`).join(''));

  // Any role may call a function through PUBLIC. Writers must keep that right, as generated columns call functions.
  const writers = (await runner.manager.query<{ role: string }[]>(WRITERS, [tables])).map(({ role }) => role);
  for (const { kind, name, role } of grants) {
    if (kind !== 'FUNCTION' || writers.includes(role)) continue;
    await runner.query(`REVOKE ALL ON FUNCTION ${name} FROM PUBLIC, ${role}`);
    if (writers.length > 0) await runner.query(`GRANT EXECUTE ON FUNCTION ${name} TO ${writers.join(', ')}`);
  }
}
