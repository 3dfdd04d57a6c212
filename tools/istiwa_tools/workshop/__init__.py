"""A workshop's batch: from a sheet of orders to builds, handover sheets and installed boards."""
