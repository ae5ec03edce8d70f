"""What outlives a browser tab: site settings, scenarios, published plans and ticks."""
