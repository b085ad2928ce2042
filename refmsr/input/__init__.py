"""Everything that turns a user's data into a metric or into labels."""
