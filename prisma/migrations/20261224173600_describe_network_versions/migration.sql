ALTER TABLE network_versions
  ADD COLUMN base_number INTEGER,
  ADD COLUMN was_current BOOLEAN NOT NULL DEFAULT true,
  ADD COLUMN author TEXT,
  ADD COLUMN note TEXT,
  ADD COLUMN renames JSONB NOT NULL DEFAULT '[]';

-- Works out what each stored version was made from: the version of the scenario whose edit made it, or else the
-- network's current one. Only what was made from the current version became current.
DO $$
DECLARE
  version record;
  current_number integer;
  base integer;
BEGIN
  FOR version IN SELECT id, number FROM network_versions ORDER BY network_id, number LOOP
    IF version.number = 1 THEN
      current_number := 1;
      CONTINUE;
    END IF;
    base := coalesce((
      SELECT edited_roads.number
      FROM (SELECT * FROM scenario_versions WHERE network_version_id = version.id ORDER BY id LIMIT 1) made
      JOIN scenario_versions edited ON edited.scenario_id = made.scenario_id AND edited.number = made.number - 1
      JOIN network_versions edited_roads ON edited_roads.id = edited.network_version_id
    ), current_number);
    UPDATE network_versions SET base_number = base, was_current = (base = current_number) WHERE id = version.id;
    IF base = current_number THEN
      current_number := version.number;
    END IF;
  END LOOP;
END $$;

ALTER TABLE scenarios ADD COLUMN picked_schedule_id TEXT;

CREATE TABLE round_patterns (
  network_id TEXT NOT NULL,
  name TEXT NOT NULL,
  content TEXT NOT NULL,
  CONSTRAINT round_patterns_pkey PRIMARY KEY (network_id, name),
  CONSTRAINT round_patterns_network_id_fkey FOREIGN KEY (network_id) REFERENCES networks (id)
    ON DELETE CASCADE ON UPDATE CASCADE
);
