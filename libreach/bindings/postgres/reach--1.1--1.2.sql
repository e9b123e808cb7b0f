\echo Use "ALTER EXTENSION reach UPDATE" to load this file. \quit

-- The aggregate is variadic, so its new argument needs no new signature, and its grants stay.
COMMENT ON AGGREGATE reach_build(text, VARIADIC "any") IS
  'reach_build(index, from, to [, relation [, options]]) writes the index of its rows';

-- Each question exists for vertices as text and as bigint, and with each number of its optional
-- arguments. Every function that this script calls is qualified, as in the script of version 1.1.
DO $$
DECLARE
  definition text;
BEGIN
  FOR definition IN
    SELECT DISTINCT pg_catalog.format(
             'CREATE FUNCTION reach_%s(%s) RETURNS %s %s STRICT PARALLEL SAFE
              LANGUAGE c AS ''MODULE_PATHNAME'', %L',
             name, pg_catalog.array_to_string(arguments[:given], ', '), result,
             CASE name WHEN 'quote' THEN 'IMMUTABLE' ELSE 'STABLE' END,
             pg_catalog.concat('reach_sql_', name))
    FROM pg_catalog.unnest(ARRAY['text', 'bigint']) AS one,
         pg_catalog.unnest(ARRAY['text', 'bigint']) AS two,
         pg_catalog.concat('index text,vertex ', one) AS vertex,
         pg_catalog.concat(vertex, ',other ', two) AS pair,
         pg_catalog.concat(',reverse boolean,via text') AS options,
         pg_catalog.format('TABLE (vertex %s) COST 100 ROWS 10', one) AS vertices,
         LATERAL (VALUES
           ('quote', 'name ' || one, 1, 'text COST 5'),
           ('resolve', vertex, 2, 'text COST 5'),
           ('label', vertex, 2, 'text COST 5'),
           ('in', vertex || ',expression text,via text', 3, 'boolean COST 5'),
           ('count', vertex || options, 2, 'bigint COST 100'),
           ('ahead', pair || options, 3, 'bigint COST 100'),
           ('nearest', vertex || ',among text' || options, 3, vertices),
           ('expand', vertex || ',among text' || options, 2, vertices),
           ('common', pair || options, 3, vertices),
           ('common_of', 'index text,vertices ' || one || '[]' || options, 2, vertices)
         ) AS question(name, parameters, required, result),
         pg_catalog.string_to_array(parameters, ',') AS arguments,
         pg_catalog.generate_series(required, pg_catalog.cardinality(arguments)) AS given
  LOOP
    EXECUTE definition;
  END LOOP;
END
$$;

-- The server stores all rows of a function in FROM before it reads the first. It replaces a call of
-- reach_select by the function's body, where the rows are made as they are read.
CREATE FUNCTION reach_select_rows(text, text) RETURNS SETOF text
  STABLE STRICT PARALLEL SAFE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'reach_sql_select';
CREATE FUNCTION reach_select_rows(text, text, text) RETURNS SETOF text
  STABLE STRICT PARALLEL SAFE COST 100 LANGUAGE c AS 'MODULE_PATHNAME', 'reach_sql_select';
CREATE FUNCTION reach_select(index text, expression text) RETURNS TABLE (vertex text)
  STABLE PARALLEL SAFE BEGIN ATOMIC SELECT reach_select_rows($1, $2); END;
CREATE FUNCTION reach_select(index text, expression text, via text) RETURNS TABLE (vertex text)
  STABLE PARALLEL SAFE BEGIN ATOMIC SELECT reach_select_rows($1, $2, $3); END;
