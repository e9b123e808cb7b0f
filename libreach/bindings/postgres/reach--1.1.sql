\echo Use "CREATE EXTENSION reach" to load this file. \quit

-- Each question exists for vertices as text and as bigint, and with and without relations.
-- This script runs as a superuser with the target schema on its search path. Every function is
-- qualified, because an overload in that schema, such as concat(text, text), would be preferred.
DO $$
DECLARE
  definition text;
BEGIN
  FOR definition IN
    SELECT DISTINCT pg_catalog.format(
             'CREATE FUNCTION %s(index text, %s) RETURNS %s STABLE STRICT PARALLEL SAFE
              LANGUAGE c AS ''MODULE_PATHNAME'', %L',
             name, arguments, result, symbol)
    FROM pg_catalog.unnest(ARRAY['text', 'bigint']) AS one,
         pg_catalog.unnest(ARRAY['text', 'bigint']) AS other,
         pg_catalog.unnest(ARRAY['', ', via text']) AS via,
         pg_catalog.concat('vertex ', one) AS vertex,
         pg_catalog.concat('source ', one, ', target ', other) AS ends,
         pg_catalog.concat('vertex ', CASE one WHEN other THEN one ELSE 'text' END) AS on_path,
         LATERAL (VALUES
           ('reach_has', vertex, 'boolean COST 5', 'reach_sql_has'),
           ('reaches', ends || via, 'boolean COST 5', 'reach_sql_reaches'),
           ('reach_descendants', vertex || via, pg_catalog.format('TABLE (%s) COST 100', vertex),
            'reach_sql_descendants'),
           ('reach_ancestors', vertex || via, pg_catalog.format('TABLE (%s) COST 100', vertex),
            'reach_sql_ancestors'),
           ('reach_path', ends || via,
            pg_catalog.format('TABLE (step bigint, %s) COST 100 ROWS 10', on_path), 'reach_sql_path')
         ) AS question(name, arguments, result, symbol)
  LOOP
    EXECUTE definition;
  END LOOP;
END
$$;

CREATE FUNCTION reach_build_step(internal, text, VARIADIC "any") RETURNS internal
  LANGUAGE c AS 'MODULE_PATHNAME', 'reach_sql_build_step';
CREATE FUNCTION reach_build_finish(internal) RETURNS bigint
  STRICT LANGUAGE c AS 'MODULE_PATHNAME', 'reach_sql_build_finish';

-- SSPACE is the least memory of a build, and so keeps the planner from starting many at once.
-- READ_WRITE keeps the server from finishing a build twice.
CREATE AGGREGATE reach_build(index text, VARIADIC edge "any") (
  SFUNC = reach_build_step, STYPE = internal, SSPACE = 67108864,
  FINALFUNC = reach_build_finish, FINALFUNC_MODIFY = READ_WRITE);

REVOKE ALL ON FUNCTION reach_build(text, "any"), reach_build_step(internal, text, "any"),
  reach_build_finish(internal) FROM PUBLIC;
