"""The compiled engine. `driver.Engine` is its only door; docs/architecture.md has the map."""
