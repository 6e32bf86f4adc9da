"""Results over time: seasons, a station's history, and records. They rest on final versions."""
