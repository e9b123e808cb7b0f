\echo Use "ALTER EXTENSION reach UPDATE" to load this file. \quit

-- The aggregate is variadic, so its new argument needs no new signature, and its grants stay.
COMMENT ON AGGREGATE reach_build(text, VARIADIC "any") IS
  'reach_build(index, from, to [, relation [, options]]) writes the index of its rows';
