\echo Use "CREATE EXTENSION toposmooth CASCADE" to load this file. \quit

-- Each function takes its tolerance as a number, or as text, which may have a unit or be left out.
-- In the window functions it may differ from row to row.
-- They are IMMUTABLE although they read spatial_ref_sys, as ST_Transform is.

CREATE FUNCTION ST_TopoSmooth(geom geometry, tolerance float8,
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS geometry AS 'MODULE_PATHNAME', 'toposmooth_window'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmooth(geometry, float8, text, boolean)
    IS 'Smooths the rows of a window partition as one layer, keeping its topology.';

CREATE FUNCTION ST_TopoSmooth(geom geometry, tolerance text DEFAULT '',
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS geometry AS 'MODULE_PATHNAME', 'toposmooth_window'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmooth(geometry, text, text, boolean)
    IS 'Smooths the rows of a window partition as one layer, keeping its topology.';

CREATE FUNCTION ST_TopoSmoothGeometry(geom geometry, tolerance float8,
        options text DEFAULT '', barriers geometry DEFAULT NULL)
    RETURNS geometry AS 'MODULE_PATHNAME', 'toposmooth_geometry'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothGeometry(geometry, float8, text, geometry)
    IS 'Smooths one geometry or collection, keeping its topology.';

CREATE FUNCTION ST_TopoSmoothGeometry(geom geometry, tolerance text DEFAULT '',
        options text DEFAULT '', barriers geometry DEFAULT NULL)
    RETURNS geometry AS 'MODULE_PATHNAME', 'toposmooth_geometry'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothGeometry(geometry, text, text, geometry)
    IS 'Smooths one geometry or collection, keeping its topology.';

CREATE FUNCTION ST_TopoSmoothSplines(geom geometry, tolerance float8,
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS json AS 'MODULE_PATHNAME', 'toposmooth_splines'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothSplines(geometry, float8, text, boolean)
    IS 'The exact B-splines of each row of a smoothed window partition.';

CREATE FUNCTION ST_TopoSmoothSplines(geom geometry, tolerance text DEFAULT '',
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS json AS 'MODULE_PATHNAME', 'toposmooth_splines'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothSplines(geometry, text, text, boolean)
    IS 'The exact B-splines of each row of a smoothed window partition.';

CREATE FUNCTION ST_TopoSmoothReport(geom geometry, tolerance float8,
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS json AS 'MODULE_PATHNAME', 'toposmooth_report'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothReport(geometry, float8, text, boolean)
    IS 'The figures of a smoothed window partition, and the stretches left in each row.';

CREATE FUNCTION ST_TopoSmoothReport(geom geometry, tolerance text DEFAULT '',
        options text DEFAULT '', locked boolean DEFAULT false)
    RETURNS json AS 'MODULE_PATHNAME', 'toposmooth_report'
    LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION ST_TopoSmoothReport(geometry, text, text, boolean)
    IS 'The figures of a smoothed window partition, and the stretches left in each row.';
