-- An entry's columns become one JSON value. This keeps every digit of its numbers.
SET LOCAL extra_float_digits = 3;

ALTER TABLE nodes ADD COLUMN fields JSON;
UPDATE nodes SET fields = json_strip_nulls(json_build_object(
  'id', id,
  'kind', kind,
  'x', x,
  'y', y,
  'capacity', capacity,
  'wide', wide,
  'bottleneck', bottleneck,
  'readers', readers
));
ALTER TABLE nodes ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN kind, DROP COLUMN x, DROP COLUMN y, DROP COLUMN capacity, DROP COLUMN wide, DROP COLUMN bottleneck, DROP COLUMN readers;

ALTER TABLE segments ADD COLUMN fields JSON;
UPDATE segments SET fields = json_strip_nulls(json_build_object(
  'from', from_node,
  'to', to_node,
  'lengthMeters', length_meters,
  'lanes', lanes,
  'oneWay', one_way,
  'capacity', capacity,
  'speedLimitKph', speed_limit_kph,
  'bends', bends
));
ALTER TABLE segments ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN length_meters, DROP COLUMN lanes, DROP COLUMN one_way, DROP COLUMN capacity, DROP COLUMN speed_limit_kph, DROP COLUMN bends;

ALTER TABLE vehicles ADD COLUMN fields JSON;
UPDATE vehicles SET fields = json_strip_nulls(json_build_object(
  'id', id,
  'kind', kind,
  'speedKph', speed_kph,
  'loadedSpeedKph', loaded_speed_kph,
  'capacity', capacity,
  'home', home_node
));
ALTER TABLE vehicles ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN kind, DROP COLUMN speed_kph, DROP COLUMN loaded_speed_kph, DROP COLUMN capacity;

ALTER TABLE trips ADD COLUMN fields JSON;
UPDATE trips SET fields = json_strip_nulls(json_build_object(
  'id', id,
  'vehicle', vehicle,
  'from', from_node,
  'site', site_node,
  'to', to_node,
  'dwellSeconds', dwell_seconds,
  'earliestStartSeconds', earliest_start_seconds,
  'turnaroundSeconds', turnaround_seconds,
  'loadedLeg', loaded_leg
));
ALTER TABLE trips ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN site_node, DROP COLUMN dwell_seconds, DROP COLUMN earliest_start_seconds, DROP COLUMN turnaround_seconds, DROP COLUMN loaded_leg;

ALTER TABLE demands ADD COLUMN fields JSON;
UPDATE demands SET fields = json_strip_nulls(json_build_object(
  'id', id,
  'site', site_node,
  'kind', kind,
  'quantity', quantity,
  'dwellSeconds', dwell_seconds,
  'earliestStartSeconds', earliest_start_seconds,
  'turnaroundSeconds', turnaround_seconds,
  'loadedLeg', loaded_leg
));
ALTER TABLE demands ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN kind, DROP COLUMN quantity, DROP COLUMN dwell_seconds, DROP COLUMN earliest_start_seconds, DROP COLUMN turnaround_seconds, DROP COLUMN loaded_leg;

ALTER TABLE network_versions ADD COLUMN fields JSON;
UPDATE network_versions SET fields = json_strip_nulls(json_build_object(
  'timeZone', time_zone,
  'geoReference', CASE WHEN latitude IS NOT NULL THEN json_build_object(
    'latitude', latitude,
    'longitude', longitude,
    'rotationDegrees', rotation_degrees
  ) END
));
ALTER TABLE network_versions ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN time_zone, DROP COLUMN latitude, DROP COLUMN longitude, DROP COLUMN rotation_degrees;

ALTER TABLE scenario_versions ADD COLUMN fields JSON;
UPDATE scenario_versions SET fields = json_strip_nulls(json_build_object(
  'name', name,
  'rules', json_build_object(
    'timeStepSeconds', time_step_seconds,
    'junctionClearanceSeconds', junction_clearance_seconds,
    'opposingClearanceSeconds', opposing_clearance_seconds,
    'followingGapSeconds', following_gap_seconds,
    'minDepartureGapSeconds', min_departure_gap_seconds,
    'maxDepartureGapSeconds', max_departure_gap_seconds,
    'fixedDepartureOrder', fixed_departure_order,
    'holding', holding,
    'horizonSeconds', horizon_seconds,
    'maxConflicts', max_conflicts
  )
));
ALTER TABLE scenario_versions ALTER COLUMN fields SET NOT NULL,
  DROP COLUMN name, DROP COLUMN time_step_seconds, DROP COLUMN junction_clearance_seconds, DROP COLUMN opposing_clearance_seconds, DROP COLUMN following_gap_seconds, DROP COLUMN min_departure_gap_seconds, DROP COLUMN max_departure_gap_seconds, DROP COLUMN fixed_departure_order, DROP COLUMN holding, DROP COLUMN horizon_seconds, DROP COLUMN max_conflicts;

DROP TYPE node_kind, vehicle_kind, holding, leg;

ALTER TABLE schedules ADD COLUMN late_seconds DOUBLE PRECISION NOT NULL DEFAULT 0, ADD COLUMN activities JSONB;
