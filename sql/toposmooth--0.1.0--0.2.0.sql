\echo Use "ALTER EXTENSION toposmooth UPDATE TO '0.2.0'" to load this file. \quit

-- The functions are declared as in 0.1.0. What is new is in the library: its options, and
-- a tolerance that differs from row to row.
